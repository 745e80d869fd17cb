"""Put an archive together: its ids, then its reports, then its clock, and say what is amiss."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from bikemeet_ingest.database import literal_path, sql
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.status.clock import (
    FOLLOWS,
    Clock,
    Steps,
    check_clock,
    fixed_zone,
    some_steps,
    zone_named,
)
from bikemeet_ingest.status.levels import Status
from bikemeet_ingest.status.spells import (
    OUT_OF_SERVICE,
    STALE,
    TIME_MASK,
    UNKNOWN,
    Spells,
    spells_of,
)
from bikemeet_ingest.status.survey import Survey
from bikemeet_ingest.status.tying import tie_ids
from bikemeet_ingest.times import DAY
from bikemeet_ingest.times.zones import timezone_at

if TYPE_CHECKING:
    from bikemeet_ingest.trips.trip_data import TripData

REASONS = ("bad_row", "no_station", "duplicate", "stale", "out_of_service", "other_dates")

_BATCH_ROWS = 4_000_000
_STEPS = 60_000
_QUARTER_HOUR = 900
# Status this near the trips is kept, since a month of trips may be scored by the next one's status.
_MARGIN_DAYS = 62
_NO_SPELLS = Spells(np.array([TIME_MASK << 30]), *np.full((2, 1), UNKNOWN, np.int16))


def assemble_status(
    survey: Survey, data: "TripData", *, zone_was_given: bool, any_dates: bool = False
) -> tuple[Status, Clock]:
    """Return the status, and the clock passed over: the expected one, or that of the trips."""
    ties = tie_ids(survey.reporters, data.stations, data.listed)
    zone = data.timezone or (timezone_at(data.stations) if survey.total("zoned") else None)
    expected = _expected_clock(survey, zone, zone_was_given)
    data = replace(data, timezone=zone)
    reading = _Reading(survey, ties, data, any_dates)
    expected, best = check_clock(expected, reading.steps, data)
    # Few ids in common, and no sign of the trips in their levels: the ids are equal by chance.
    is_few = 2 * len(ties) < min(len(survey.ids), len(data.stations))
    if ties and is_few and (best.agreement or 0) < FOLLOWS:
        ties, best = {}, expected
        reading = _Reading(survey, ties, data, any_dates)
    clock = expected if expected.source == "option" else best
    quarters = np.array(list(reading.used), np.int64) * _QUARTER_HOUR
    used = pd.Series(list(reading.used.values()), clock.to_local(quarters) // DAY, np.int64)
    span = None
    if len(survey.ids):
        ends = clock.to_local(
            np.array([survey.ids["first"].min(), survey.ids["last"].max()], np.int64)
        )
        span = int(ends[0]), int(ends[1])
    status = Status(
        name=survey.name,
        files=len(survey.files),
        rows_read=survey.parts.rows.total(),
        used_by_day=used.groupby(level=0).sum(),
        dropped={reason: reading.dropped[reason] for reason in REASONS},
        skipped=tuple(sorted(survey.parts.skipped)),
        span=span,
        clock=clock,
        ids=pd.Index(data.stations["id"]),
        tied=frozenset(data.stations["id"].iloc[list(ties.values())]),
        strangers=len(survey.ids) - len(ties),
        spells=Spells(*map(np.concatenate, zip(*reading.spells, _NO_SPELLS, strict=True))),
    )
    return status, expected if clock is best else best


def _expected_clock(survey: Survey, name: str | None, zone_was_given: bool) -> Clock:
    zone, zoned = zone_named(name), survey.total("zoned")
    if not zoned:
        return Clock(UTC, "status")
    if zone:
        return Clock(zone, "option" if zone_was_given else "places")
    if zoned < survey.total("rows"):
        raise InputError(
            f"{survey.name}: some times of the status state their zone and some do not. "
            "Pass --timezone, as in Europe/Oslo."
        )
    east = int(survey.ids["east"].median())
    return Clock(fixed_zone(east), "status") if 0 < abs(east) < 24 * 60 else Clock(UTC, "none")


class _Reading:
    """One pass over the reports of the tied ids, in batches of whole stations."""

    def __init__(
        self, survey: Survey, ties: dict[str, int], data: "TripData", any_dates: bool
    ) -> None:
        self.spells: list[Spells] = []
        self.steps: list[Steps] = []
        self.used: Counter[int] = Counter()
        self.dropped = Counter(bad_row=survey.parts.rows.total() - survey.total("rows"))
        self.dropped["no_station"] = survey.total("rows")
        if not ties:
            return
        tied = survey.ids[survey.ids["id"].isin(list(ties))]
        tied = tied.assign(station=tied["id"].map(ties))
        rows = int(tied["rows"].sum())
        self.dropped.update(no_station=-rows, other_dates=rows)
        for reports in _batches(survey, tied, data, any_dates):
            self._add(reports, int(survey.ids["last"].max()), _STEPS * len(reports.key) // rows + 1)

    def _add(self, batch: Spells, end: int, steps: int) -> None:
        reports = batch.where(np.diff(batch.key, prepend=-1) != 0)
        self.dropped.update(
            other_dates=-len(batch.key),
            duplicate=len(batch.key) - len(reports.key),
            stale=int((reports.bikes == STALE).sum()),
            out_of_service=int((reports.bikes == OUT_OF_SERVICE).sum()),
        )
        quarters = (reports.key[reports.bikes >= 0] & TIME_MASK) // _QUARTER_HOUR
        rows = pd.Series(quarters).value_counts(sort=False)
        self.used.update(dict(zip(rows.index, rows, strict=True)))
        self.steps.append(some_steps(reports, steps))
        self.spells.append(spells_of(reports, end))


def _batches(
    survey: Survey, tied: pd.DataFrame, data: "TripData", any_dates: bool
) -> Iterator[Spells]:
    database = survey.parts.database
    database.load("status_ties", tied[["id", "station"]])
    since, until = 0, TIME_MASK
    if not any_dates and len(days := data.calendar["day"]):
        since, until = int(days.min() - _MARGIN_DAYS) * DAY, int(days.max() + _MARGIN_DAYS) * DAY
    is_mixed = 0 < survey.total("zoned") < survey.total("rows")
    rows = tied.groupby("station")["rows"].sum()
    for _, batch in rows.groupby(rows.cumsum() // _BATCH_ROWS):
        found = database.run(
            sql("status_reports", stale=STALE, out_of_service=OUT_OF_SERVICE),
            parts=list(map(literal_path, survey.parts.paths)),
            first=int(batch.index[0]),
            last=int(batch.index[-1]),
            since=since,
            until=until,
            zone=data.timezone if is_mixed else None,
            # Some feeds never move ``last_reported``.
            heed_stale=2 * survey.total("stale") < survey.total("open"),
        ).fetchnumpy()
        yield Spells(*(np.asarray(found[name]) for name in Spells._fields))
