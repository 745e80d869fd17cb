"""Tie an archive's clock to that of the trips, and check that its levels follow them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, timedelta, timezone, tzinfo
from typing import TYPE_CHECKING, NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

import numpy as np
import pandas as pd

from bikemeet_ingest.status.spells import STATION_SHIFT, TIME_MASK, Integers, Spells
from bikemeet_ingest.times import DAY

if TYPE_CHECKING:
    from bikemeet_ingest.trips.trip_data import TripData

FOLLOWS = 0.4
"""Real archives agree in 0.7 or more with the right clock, and in about 0.2 an hour off."""

_CLEARLY_BETTER = 1.5
_FEWEST_STEPS = 50
_LONGEST_STEP = 2 * 3600
_OFFSETS = [*range(-12 * 60, 14 * 60 + 1, 30), 5 * 60 + 45]
# One zone for each way of changing the clocks, for archives that span a change.
_SUMMER_TIMES = (
    *("America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles"),
    *("America/Halifax", "America/Mexico_City", "America/Santiago", "Europe/London"),
    *("Europe/Paris", "Europe/Helsinki", "Asia/Jerusalem", "Australia/Sydney"),
    *("Australia/Adelaide", "Pacific/Auckland"),
)


class Steps(NamedTuple):
    """Pairs of successive reports of a station, as keys, and the change in bikes between them."""

    before: Integers
    after: Integers
    change: Integers


@dataclass(frozen=True)
class Clock:
    """The zone that turns an archive's times into the trips', and what told it.

    ``source`` is option, places, trips, status or none. ``agreement`` is the share of the steps in
    which anything happened whose change in bikes equals the net trips.
    """

    zone: tzinfo
    source: str
    agreement: float | None = None

    def to_local(self, seconds: Integers) -> Integers:
        moments = pd.DatetimeIndex(seconds.astype("M8[s]"), tz=UTC).tz_convert(self.zone)
        return moments.tz_localize(None).to_numpy().astype(np.int64)

    def from_local(self, seconds: Integers) -> Integers:
        """Of an hour that comes twice take the first; one that never came gets the time 0."""
        moments = pd.DatetimeIndex(seconds.astype("M8[s]")).tz_localize(
            self.zone, ambiguous=np.ones(len(seconds), bool), nonexistent="NaT"
        )
        return np.maximum(moments.tz_convert(None).to_numpy().astype(np.int64), 0)


def zone_named(name: str | None) -> ZoneInfo | None:
    """Return the zone of a name in any case, or None."""
    if name is None:
        return None
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError):
        known = (zone for zone in available_timezones() if zone.lower() == name.lower())
        return next(map(ZoneInfo, known), None)


def fixed_zone(minutes_east: int) -> tzinfo:
    return timezone(timedelta(minutes=minutes_east))


def some_steps(reports: Spells, most: int) -> Steps:
    """Return about ``most`` of the short steps in the reports, spread over stations and time."""
    known = reports.bikes >= 0
    short = np.flatnonzero((np.diff(reports.key) <= _LONGEST_STEP) & known[1:] & known[:-1])
    if len(short) > most:
        short = np.unique(np.random.default_rng(0).choice(short, most))
    change = reports.bikes[short + 1] - reports.bikes[short]
    return Steps(reports.key[short], reports.key[short + 1], change.astype(np.int64))


def check_clock(expected: Clock, steps: Sequence[Steps], data: "TripData") -> tuple[Clock, Clock]:
    """Return the expected clock with its agreement, and the clock that the trips bear out.

    The second is the first unless another follows the trips and is clearly better.
    """
    if not (steps and data.has_times):
        return expected, expected
    ledger = _Ledger(Steps(*map(np.concatenate, zip(*steps, strict=True))), data)
    expected = ledger.scored(expected)
    if (expected.agreement or 0) * _CLEARLY_BETTER > 1 and expected.source != "none":
        return expected, expected
    zones = [*map(fixed_zone, _OFFSETS), *filter(None, map(zone_named, _SUMMER_TIMES))]
    best = max((ledger.scored(Clock(zone, "trips")) for zone in zones), key=_agreement)
    margin = 1 if expected.source == "none" else _CLEARLY_BETTER
    is_better = _agreement(best) >= max(FOLLOWS, margin * _agreement(expected))
    return expected, best if is_better else expected


def _agreement(clock: Clock) -> float:
    return clock.agreement or 0


class _Ledger:
    """The steps beside each station's running total of returns less departures."""

    def __init__(self, steps: Steps, data: "TripData") -> None:
        # Where trips only arrive or only leave, the files lack most of the station's trips.
        ends = data.stations[["all_departures", "all_arrivals"]].to_numpy()
        is_whole = (4 * ends.min(axis=1) > ends.max(axis=1))[steps.before >> STATION_SHIFT]
        self._steps = Steps(*(column[is_whole] for column in steps))
        self._days = data.calendar["day"].to_numpy()
        times = np.append(steps.before, steps.after) & TIME_MASK
        first, last = times.min(initial=TIME_MASK) - DAY, times.max(initial=0) + DAY
        keys, changes = [np.zeros(0, np.int64)], [np.zeros(1, np.int8)]
        for events in data.dock_events() if len(times) else ():
            near = events[events["time"].between(first, last)]
            station = near["station"].to_numpy(dtype=np.int64)
            keys.append((station << STATION_SHIFT) + near["time"].to_numpy())
            changes.append(near["change"].to_numpy())
        self._keys = np.concatenate(keys)
        self._total = np.concatenate(changes).cumsum(dtype=np.int32)

    def scored(self, clock: Clock) -> Clock:
        before, after, change = self._steps
        time = before & TIME_MASK
        local = clock.to_local(time)
        start, end = (
            np.searchsorted(self._keys, k + local - time, "right") for k in (before, after)
        )
        net = self._total[end] - self._total[start]
        eventful = ((net != 0) | (change != 0)) & np.isin(local // DAY, self._days)
        if eventful.sum() < _FEWEST_STEPS:
            return clock
        return Clock(clock.zone, clock.source, float((net == change)[eventful].mean()))
