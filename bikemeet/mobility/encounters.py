"""When bikes meet at each station."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from numbers import Real
from typing import get_args

import numpy as np
import pandas as pd

from bikemeet.city.inputs import listed
from bikemeet.city.ranking import ranks
from bikemeet.engine import Mode
from bikemeet.engine.arrays import Floats
from bikemeet.engine.inputs import MAX_WALKERS
from bikemeet.mobility.chains import BikeChain
from bikemeet.mobility.intervals import log_interval
from bikemeet.mobility.rates import MONTH_DAYS, Rates
from bikemeet_ingest import OptionError
from bikemeet_ingest.options import check_type

DEFAULT_BIKES = (2, 3)
_TYPES = {
    "id": str,
    "name": str,
    "network": int,
    "bikes": int,
    "mode": str,
    "rank": int,
    "mean_time": float,
    "unit": str,
    "sd_time": float,
    "low": float,
    "high": float,
    "few_trips": bool,
    "mean_days": float,
    "month_chance": float,
}


@dataclass(frozen=True)
class Motion:
    """How bikes move: the mode, and how often if the user knows."""

    mode: Mode
    trips_per_bike: float | None

    def __post_init__(self) -> None:
        if self.mode not in get_args(Mode):
            raise OptionError(f"--mode {self.mode}: choose from {', '.join(get_args(Mode))}.")
        if self.trips_per_bike is None:
            return
        check_type("trips_per_bike", self.trips_per_bike, Real, "a number")
        if not 0 < self.trips_per_bike < math.inf:
            raise OptionError(f"--trips-per-bike {self.trips_per_bike:g}: give a number above 0.")

    @property
    def unit(self) -> str:
        return "hours" if self.mode == "continuous" else "steps"

    def in_a_day(self, bikes: int, rates: Rates) -> float:
        """Return how many of the mode's units of time make a day.

        A synchronous step is a trip of every bike, and an asynchronous one a trip of just one.
        """
        if self.mode == "continuous":
            return 24.0
        return rates.trips_per_bike * (bikes if self.mode == "async" else 1)

    def in_a_month(self, bikes: int, rates: Rates) -> float:
        """Rounded, so that 30 days of 4.1 trips are 123 steps and not a hair less."""
        return round(MONTH_DAYS * self.in_a_day(bikes, rates), 9)


def bike_counts(bikes: int | str | Iterable[int] | None, starts: int) -> list[int]:
    """Return the rising bike counts; by default, those of 2 and 3 that the starts are enough for.

    >>> bike_counts("3,2", starts=0), bike_counts(None, starts=2)
    ([2, 3], [2])
    """
    if bikes is None:
        return [count for count in DEFAULT_BIKES if starts < 2 or count <= starts]
    pieces = bikes.split(",") if isinstance(bikes, str) else listed(bikes)
    texts = [str(piece).strip() for piece in pieces]
    counts = sorted({int(text) if text.isdecimal() else 0 for text in texts})
    if not counts or counts[0] < 1 or counts[-1] > MAX_WALKERS:
        raise OptionError(
            f"--bikes {','.join(texts)}: give whole numbers from 1 to the limit of {MAX_WALKERS}, "
            "such as 2,3."
        )
    if 1 < starts < counts[-1]:
        raise OptionError(
            f"{counts[-1]} bikes need {counts[-1]} --start stations, or one for all; got {starts}. "
            "Add some, or lower --bikes."
        )
    return counts


@dataclass(frozen=True, eq=False)
class Encounters:
    """The engine's answers for some number of bikes, at each station of a network."""

    chain: BikeChain
    bikes: int
    mean: Floats
    sd: Floats
    month_chance: Floats


def find_encounters(
    chains: list[BikeChain], *, counts: list[int], motion: Motion, rates: Rates, starts: list[int]
) -> list[Encounters]:
    """Networks that do not hold the ``starts`` use stationary ones."""
    found = []
    for chain, count in product(chains, counts):
        start = (starts * count)[:count] if starts and starts[0] in chain.rows else None
        bikes = chain.bikes(count, motion.mode, rates)
        mean = np.asarray(bikes.encounter_times(start), dtype=np.float64)
        sd = bikes.encounter_sd(start).to_numpy()
        chance = bikes.encounter_cdf(motion.in_a_month(count, rates), start).to_numpy()
        found.append(Encounters(chain, count, mean, sd, chance))
    return found


def encounter_table(
    stations: pd.DataFrame, found: Iterable[Encounters], motion: Motion, rates: Rates
) -> pd.DataFrame:
    """Return a row for each network, bike count and station, shortest time first."""
    tables, timed = [], motion.mode == "continuous"
    for times in found:
        chain, count, mean = times.chain, times.bikes, times.mean
        rate_error = rates.log_error[chain.rows] if timed else 0
        # The time is nearly proportional to rate^(R - 1) / od_rank^R.
        log_error = np.hypot(count * chain.od_rank_log_error, (count - 1) * rate_error)
        low, high = log_interval(mean, log_error)
        table = stations.iloc[chain.rows].assign(
            bikes=count,
            mode=motion.mode,
            rank=ranks(mean),
            mean_time=mean,
            unit=motion.unit,
            sd_time=times.sd,
            low=low if timed else np.minimum(np.maximum(low, 1), mean),
            high=high,
            mean_days=mean / motion.in_a_day(count, rates),
            month_chance=times.month_chance,
        )
        tables.append(table[list(_TYPES)].sort_values("rank"))
    return pd.concat(tables or [pd.DataFrame(columns=list(_TYPES))], ignore_index=True).astype(
        _TYPES
    )
