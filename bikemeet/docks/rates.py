"""Hourly rates that a few trips cannot throw about.

Chance gives a thin sample a drift and peaks that next month will not have. So its rates lean on
those of the hours around and of the stations nearby, less and less as its own trips grow in number.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from bikemeet.docks.chain import Floats
from bikemeet.docks.demand import Demand

NEIGHBOURS = 8
NEAR_KM = 0.6
NEIGHBOURS_WORTH = 150
"""With this many trip ends of its own, a station takes half its pattern from its neighbours."""
NEXT_HOURS_WORTH = 1000


def neighbours_pattern(demand: Demand, places: Floats, working: NDArray[np.bool_]) -> Floats:
    """Return the rates around each station, as shares of a day's events.

    They add up to less than 1 where the neighbours are too far to tell much.
    """
    pattern = np.zeros_like(demand.rates)
    rows = np.flatnonzero(working & ~np.isnan(places[:, 0]))
    if len(rows) < 2:
        return pattern
    km, nearest = KDTree(places[rows]).query(places[rows], min(NEIGHBOURS + 1, len(rows)))
    others = rows[nearest]
    # The last bit of NumPy's exp varies with the processor's features, and would void a memo.
    closeness = np.vectorize(math.exp)(-((np.asarray(km) / NEAR_KM) ** 2))
    closeness[others == rows[:, None]] = 0
    pattern[rows] = np.einsum("sn,snkhw->skhw", closeness, demand.rates[others])
    trust = np.zeros(len(pattern))
    trust[rows] = np.minimum(closeness.sum(axis=1), 1)
    return _scaled(pattern, trust / np.maximum(_per_day(pattern, demand), 1e-12))


def steadied_rates(demand: Demand, pattern: Floats) -> Floats:
    """Return riders an hour, [station, kind of day, hour, way], with the same total a day."""
    events = demand.by_hour.sum(axis=(1, 2, 3))
    lean = NEIGHBOURS_WORTH / (NEIGHBOURS_WORTH + events)
    rates = _scaled(demand.rates, 1 - lean * _per_day(pattern, demand))
    rates += _scaled(pattern, lean * _per_day(demand.rates, demand))
    blur = NEXT_HOURS_WORTH / (NEXT_HOURS_WORTH + events)
    return _scaled(rates, 1 - blur) + _scaled(over_three_hours(rates, axis=2), blur)


def over_three_hours(values: Floats, axis: int) -> Floats:
    """Give each hour half its own value, and a quarter of those before and after."""
    return values / 2 + (np.roll(values, 1, axis) + np.roll(values, -1, axis)) / 4


def _per_day(rates: Floats, demand: Demand) -> Floats:
    return np.asarray(np.average(rates.sum(axis=(2, 3)), axis=1, weights=demand.days))


def _scaled(rates: Floats, factors: Floats) -> Floats:
    return rates * factors[:, None, None, None]
