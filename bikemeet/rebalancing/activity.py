"""What happened at each station on each day, and what a replay of its dock refused."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.city.period import Period
from bikemeet.docks.chain import Floats
from bikemeet.docks.demand import Demand, add_up, count_demand
from bikemeet.docks.sizes import USUAL_DOCKS
from bikemeet.rebalancing.replay import Replay
from bikemeet_ingest import TripData
from bikemeet_ingest.progress import Advance, unwatched

SLACK_MULTIPLES = (1.0, 1.5, 2.0)
"""Replayed dock sizes, in square roots of a typical station's daily departures and returns."""
MIN_DEPARTURES = 5


@dataclass(frozen=True, eq=False)
class Room:
    """The swings in stock that an operator lets pass, at each station.

    Trucks come well before a dock is truly empty or full, and a busy system puts up with wider
    swings than a quiet one. A larger dock gets more room, but never more than it has.
    """

    slack: float
    share: Floats
    """Of the room at a station of the usual size, as which one of unknown size counts."""
    limit: Floats

    @classmethod
    def of(cls, data: TripData, period: Period, docks: pd.Series) -> Self:
        departures = data.stations["departures"]
        ends = (departures + data.stations["arrivals"]).to_numpy(dtype=float)
        # Stations beyond the system's edge, which only receive a bike now and then, do not count.
        working = max(1, (departures >= MIN_DEPARTURES).sum(), ends.sum() ** 2 / (ends**2).sum())
        return cls(
            float(np.sqrt(2 * period.all_trips_per_day / working)),
            np.sqrt(docks.fillna(USUAL_DOCKS).to_numpy() / USUAL_DOCKS),
            docks.fillna(np.inf).to_numpy(),
        )

    def resized(self, old: Floats, new: Floats, rows: NDArray[np.intp]) -> Self:
        """Return the room at these rows, had their docks gone from ``old`` to ``new``."""
        limit = np.where(new < old, new, np.maximum(new, self.limit))
        return type(self)(self.slack, (self.share * np.sqrt(new / old))[rows], limit[rows])

    def sizes(self) -> list[Floats]:
        return [
            np.minimum(times * self.slack * self.share, self.limit) for times in SLACK_MULTIPLES
        ]


@dataclass(frozen=True, eq=False)
class Activity:
    demand: Demand
    room: Room
    refusals: Floats
    """The chosen departures and returns that the replayed dock refused: [station, covered day]."""

    @classmethod
    def of(cls, data: TripData, period: Period, room: Room, advance: Advance = unwatched) -> Self:
        """Replay every dock with all trips, because it feels those that a filter hides too."""
        sizes, refusals = room.sizes(), np.zeros((len(data.stations), len(period.covered)))

        def replay(events: pd.DataFrame, day: NDArray[np.intp]) -> None:
            station, change, counted = (
                events[name].to_numpy() for name in ("station", "change", "counted")
            )
            refused = Replay(station, change).refusals(*sizes)
            if len(felt := np.flatnonzero((refused != 0) & counted)):
                add_up(refusals, station[felt], day[felt], np.abs(refused[felt]))
            advance((station[-1] + 1) / len(refusals))

        return cls(count_demand(data, period, replay), room, refusals)
