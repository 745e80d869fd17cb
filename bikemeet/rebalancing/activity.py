"""What happened at each station, by day and by hour, in one pass over the trips."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.city.period import HOUR_SECONDS, Period
from bikemeet.rebalancing.replay import Replay
from bikemeet_ingest import TripData

Floats = NDArray[np.float64]

SLACK_MULTIPLES = (1.0, 1.5, 2.0)
"""Replayed dock sizes, in square roots of a typical station's daily departures and returns."""
MIN_DEPARTURES = 5


@dataclass(frozen=True, eq=False)
class Tally:
    """Stations in rows, days or hours in columns. Only trips that pass the filters are counted."""

    departures: Floats
    arrivals: Floats
    lacking: Floats
    """Departures that the replayed dock had no bike for."""
    excess: Floats
    """Returns that it had no room for."""


@dataclass(frozen=True, eq=False)
class Activity:
    by_day: Tally
    by_hour: Tally
    hidden_net_flow: Floats
    """Each station's arrivals minus departures among the trips that the filters hide."""


def tally_activity(data: TripData, period: Period, system: pd.DataFrame) -> Activity:
    """Replay every dock with all trips, because it feels those that a filter hides too."""
    stations = len(data.stations)
    sizes = _dock_sizes(data.stations["docks"], system, period)
    by_day = np.zeros((2, stations, len(period.days), 2))
    by_hour = np.zeros((2, stations, 24, 2))
    hidden = np.zeros(stations)
    for events in data.dock_events():
        station, time, change, counted = (
            events[name].to_numpy() for name in ("station", "time", "change", "counted")
        )
        hidden += np.bincount(station[~counted], change[~counted], stations)
        refused = np.abs(Replay(station, change).refusals(*sizes))
        for sums, column in (
            (by_day, period.column_of(time)),
            (by_hour, time // HOUR_SECONDS % 24),
        ):
            cell = (station * sums.shape[2] + column) * 2 + (change > 0)
            for total, amount in zip(sums, (counted, refused * counted), strict=True):
                total += np.bincount(cell, amount, total.size).reshape(total.shape)
    return Activity(_tally(by_day), _tally(by_hour), hidden)


def _tally(sums: Floats) -> Tally:
    events, refused = sums
    return Tally(events[..., 0], events[..., 1], refused[..., 0], refused[..., 1])


def _dock_sizes(docks: pd.Series, system: pd.DataFrame, period: Period) -> list[Floats]:
    """Return the swings in stock that an operator lets pass, at each station.

    Trucks come well before a dock is truly empty or full, and a busy system puts up with wider
    swings than a quiet one. A larger dock gets more room, but never more than it has.
    """
    ends = (system["departures"] + system["arrivals"]).to_numpy(dtype=float)
    # Stations beyond the system's edge, which only receive a bike now and then, do not count.
    working = max(
        1, (system["departures"] >= MIN_DEPARTURES).sum(), ends.sum() ** 2 / (ends**2).sum()
    )
    slack = np.sqrt(2 * period.all_trips_per_day / working)
    known = docks.astype(float).where(docks > 0)
    usual = system.loc[system["docks"] > 0, "docks"].median()
    share = (known / usual).fillna(1).to_numpy() ** 0.5
    limit = known.fillna(np.inf).to_numpy()
    return [np.minimum(multiple * slack * share, limit) for multiple in SLACK_MULTIPLES]
