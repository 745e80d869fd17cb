"""How the trips moved each station's level, step by step through the latest days."""

import numpy as np
from numpy.typing import NDArray

from bikemeet.city.period import HOUR_SECONDS

DAYS = 21
STEP_HOURS = 2
STEPS_A_DAY = 24 // STEP_HOURS
_MOST = 10_000  # far beyond any dock, and safe to add to one in 16 bits


def step_of(time: NDArray[np.int64], days: NDArray[np.int64]) -> NDArray[np.int64]:
    """Number the steps of these days from 0; other times get -1."""
    every_day = np.arange(days[0] - 1, days[-1] + 2)
    steps = np.searchsorted(days, every_day)[:, None] * STEPS_A_DAY + np.arange(STEPS_A_DAY)
    steps[~np.isin(every_day, days)] = -1
    since = time // (STEP_HOURS * HOUR_SECONDS) - every_day[0] * STEPS_A_DAY
    return np.asarray(steps.take(since, mode="clip"))


def record_swings(
    swings: NDArray[np.int16],
    station: NDArray[np.integer],
    step: NDArray[np.int64],
    change: NDArray[np.integer],
) -> None:
    """Fill [station, step, (net, deepest, highest)] from events sorted by station and time.

    >>> swings = np.zeros((1, 2, 3), dtype=np.int16)
    >>> record_swings(swings, np.zeros(4, int), np.array([0, 0, 0, 1]), np.array([1, -1, -1, 1]))
    >>> swings.tolist()
    [[[-1, -1, 1], [1, 0, 1]]]
    """
    first = np.flatnonzero(np.r_[True, (step[1:] != step[:-1]) | (station[1:] != station[:-1])])
    level = np.cumsum(change, dtype=np.int32)
    start = level[first] - change[first]
    net = level[np.r_[first[1:], len(level)] - 1] - start
    deepest, highest = (
        extreme(extreme.reduceat(level, first) - start, 0) for extreme in (np.minimum, np.maximum)
    )
    kept = step[first] >= 0
    found = np.column_stack([net, deepest, highest])[kept]
    swings[station[first[kept]], step[first[kept]]] = np.clip(found, -_MOST, _MOST)
