"""The riders that each station sees, by day and by hour, from one pass over the trips."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.city.period import HOUR_SECONDS, Period
from bikemeet.docks.chain import Floats, Integers
from bikemeet.docks.service import service_days
from bikemeet.docks.swings import DAYS, STEPS_A_DAY, record_swings, step_of
from bikemeet_ingest import TripData

WEEKDAY, WEEKEND = 0, 1
DAWN = 5
DAY_FROM_DAWN = [(DAWN + hour) % 24 for hour in range(24)]
Listener = Callable[[pd.DataFrame, NDArray[np.intp]], None]
"""Is shown each batch of ``dock_events``, and each event's position among the covered days."""


def kind_of(days: Integers) -> Integers:
    """Return ``WEEKDAY`` or ``WEEKEND`` for days counted from 1970, which began on a Thursday."""
    return ((days + 3) % 7 >= 5).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Demand:
    """Counts of events with stations first, and last the departures and then the arrivals.

    A dock feels every trip, so all are counted; those that the filters choose also stand apart.
    """

    period: Period
    by_day: Floats
    """[station, covered day, way]"""
    by_hour: Floats
    """[station, kind of day, hour, way]"""
    chosen_by_day: Floats
    chosen_by_hour: Floats
    swings: NDArray[np.int16]
    """[station, step of the latest days, (net, deepest, highest)]"""
    events_by_step: Floats
    in_service: NDArray[np.bool_]
    """[station, covered day]"""
    status: NDArray[np.str_]

    @cached_property
    def days(self) -> Floats:
        """The weekdays and the weekend days on which each station was in service."""
        return np.asarray(self.in_service @ np.eye(2)[kind_of(self.period.covered)])

    @cached_property
    def chosen_days(self) -> Floats:
        """Those of ``days`` that the filters allow."""
        allowed = np.isin(self.period.covered, self.period.days)
        return np.asarray((self.in_service & allowed) @ np.eye(2)[kind_of(self.period.covered)])

    @property
    def days_open(self) -> Floats:
        """What a station's figures "a day" are divided by."""
        return np.asarray(np.maximum(self.chosen_days.sum(axis=1), 1))

    @cached_property
    def mean_rates(self) -> Floats:
        """Riders an hour on the average day: [station, hour, way]."""
        return np.asarray(self.by_hour.sum(axis=1) / self.days.sum(axis=1)[:, None, None])

    @cached_property
    def rates(self) -> Floats:
        """Riders an hour: [station, kind of day, hour, way]. An unseen kind is like the other."""
        days = self.days[:, :, None, None]
        return np.where(days > 0, self.by_hour / np.maximum(days, 1), self.mean_rates[:, None])


def add_up(
    sums: Floats,
    station: NDArray[np.integer],
    cell: NDArray[np.integer],
    weights: NDArray[np.floating] | None = None,
) -> None:
    """Add events, sorted by station, to the cells of their stations' flattened rows."""
    rows = sums[station[0] : station[-1] + 1]
    cell = (station - station[0]) * np.int64(rows[0].size) + cell
    rows += np.bincount(cell, weights, rows.size).reshape(rows.shape)


def count_demand(data: TripData, period: Period, listener: Listener | None = None) -> Demand:
    """Count every known end of a trip. A ``listener`` shares the pass, which is the costly part."""
    stations, every_day = len(data.stations), replace(period, days=period.covered)
    kinds = kind_of(period.covered)
    by_day = np.zeros((stations, len(period.covered), 2, 2))
    by_hour = np.zeros((stations, 2, 24, 2, 2))
    latest = period.covered[-DAYS:]
    by_step = np.zeros(len(latest) * STEPS_A_DAY)
    swings = np.zeros((stations, len(by_step), 3), dtype=np.int16)
    for events in data.dock_events():
        station, time, change, counted = (
            events[name].to_numpy() for name in ("station", "time", "change", "counted")
        )
        # The calendar is worked out for each hour, of which there are far fewer than events.
        hours = np.arange(time.min() // HOUR_SECONDS, time.max() // HOUR_SECONDS + 1)
        hour, flags = time // HOUR_SECONDS - hours[0], 1 + change + counted
        day, step = every_day.column_of(hours * HOUR_SECONDS), step_of(hours * HOUR_SECONDS, latest)
        add_up(by_day, station, (4 * day).take(hour) + flags)
        add_up(by_hour, station, (4 * (24 * kinds[day] + hours % 24)).take(hour) + flags)
        record_swings(swings, station, step.take(hour), change)
        by_step += np.bincount(step + 1, np.bincount(hour), len(by_step) + 1)[1:]
        if listener:
            listener(events, day.take(hour))
    traffic = data.calendar.set_index("day").loc[period.covered, "trips"].to_numpy(dtype=float)
    return Demand(
        period,
        by_day.sum(axis=-1),
        by_hour.sum(axis=-1),
        by_day[..., 1],
        by_hour[..., 1],
        swings,
        by_step,
        *service_days(by_day.sum(axis=(2, 3)), traffic),
    )
