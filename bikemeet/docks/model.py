"""A city's stations as the chain sees them."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.city.geography import positions
from bikemeet.docks.answers import chain_answers
from bikemeet.docks.chain import Floats, Integers
from bikemeet.docks.chances import BIKES, FULL, RESTOCKED_FILL
from bikemeet.docks.demand import DAY_FROM_DAWN, WEEKDAY, Demand
from bikemeet.docks.first_outage import steady_hours
from bikemeet.docks.rates import neighbours_pattern, steadied_rates
from bikemeet.docks.sizes import with_estimates
from bikemeet_ingest import TripData
from bikemeet_ingest.store.station_memo import memo_folder

MOST_LEVELS = 1000
"""Docks beyond this many are taken to stand still, half of them with a bike."""
ZONE_HEADROOM = 4


@dataclass(frozen=True, eq=False)
class Model:
    stations: pd.DataFrame
    """id, name, docks, docks_source and in_system."""
    demand: Demand
    neighbours: Floats
    """The pattern of the stations around, which a what-if leaves as it was."""
    memo_folder: Path | None

    @classmethod
    def of(cls, data: TripData, demand: Demand, known: pd.DataFrame) -> Self:
        """Take the stations from ``known_sizes``."""
        around = neighbours_pattern(demand, positions(data.stations), known["in_system"].to_numpy())
        return cls(with_estimates(known, demand), demand, around, memo_folder(data))

    @cached_property
    def working(self) -> NDArray[np.bool_]:
        """The stations that get a forecast."""
        return at_work(self.stations, self.demand)

    @cached_property
    def can_fill(self) -> NDArray[np.bool_]:
        return np.asarray(self.stations["docks_source"] != "zone")

    @cached_property
    def docks(self) -> Integers:
        return np.where(self.working, self.stations["docks"], 0).astype(np.int64)

    @cached_property
    def sizes(self) -> Integers:
        """The top level of each chain. A zone's is far above the bikes that it usually holds."""
        return np.minimum(self.docks * np.where(self.can_fill, 1, ZONE_HEADROOM), MOST_LEVELS)

    @cached_property
    def idle_bikes(self) -> Integers:
        return np.asarray(np.maximum(self.docks - self.sizes, 0) // 2)

    @cached_property
    def rates(self) -> Floats:
        """Riders an hour: [station, kind of day, hour, way]."""
        return steadied_rates(self.demand, self.neighbours)

    @cached_property
    def ordinary_days(self) -> Floats:
        """[station, kind of day, hour, (empty, full, bikes)]"""
        hours = self._answers["days"].copy()
        hours[~self.can_fill, ..., FULL] = 0
        hours[..., BIKES] += self.idle_bikes[:, None, None]
        return hours

    @property
    def targets(self) -> NDArray[np.void]:
        """A ``TARGET`` for each station and kind of day, for the 24 hours from dawn."""
        return self._answers["targets"]

    def hours_to_outage(self) -> Floats:
        """Return the mean time from the weekday target, over a run of weekdays."""
        start, rates = self.targets["bikes"][:, WEEKDAY], self.rates[:, WEEKDAY][:, DAY_FROM_DAWN]
        vast = steady_hours(self.docks, start + self.idle_bikes, rates.mean(axis=1))
        hours = self._answers["outage"]
        return np.select([~self.can_fill, self.idle_bikes > 0], [np.nan, vast], hours)

    @cached_property
    def _answers(self) -> NDArray[np.void]:
        return self.solve()

    def solve(self) -> NDArray[np.void]:
        """Return each station's answers, which a large store then keeps."""
        stock = RESTOCKED_FILL * np.minimum(self.docks, self.sizes)
        mean_rates = mean_over(self.demand.days, self.rates)
        return chain_answers(
            self.sizes, self.can_fill, stock, self.rates, mean_rates, store=self.memo_folder
        )


def at_work(stations: pd.DataFrame, demand: Demand) -> NDArray[np.bool_]:
    return np.asarray(stations["in_system"] & (demand.status != "closed"))


def mean_over(days: Floats, by_kind: NDArray[np.number]) -> Floats:
    """Average [station, kind of day, ...] over each station's number of days of each kind."""
    weights = np.where(days.any(axis=1, keepdims=True), days, 1)
    shares = weights / weights.sum(axis=1, keepdims=True)
    shares = shares.reshape(shares.shape + (1,) * (by_kind.ndim - 2))
    return np.asarray((by_kind * shares).sum(axis=1))
