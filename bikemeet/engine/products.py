"""Differences between products of probabilities, formed without cancellation.

Two products with nearly equal factors are never subtracted. Changing one factor at a time,

    a1 a2 a3 - b1 b2 b3 = (a1 - b1) a2 a3 + b1 (a2 - b2) a3 + b1 b2 (a3 - b3),

leaves only differences of single walkers' transients, at a cost linear in their number. Each
walker's rounding error is carried through the same recurrence.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bikemeet.engine.arrays import Booleans, Floats

_CACHED_FLOATS = 2**15


@dataclass(frozen=True, eq=False)
class Factor:
    """One walker's probabilities from two starts. Arrays have the axes time, source, target."""

    limit: Floats
    first: Floats
    second: Floats
    """``first`` and ``second`` are the transients, to which the limit is added."""
    same_start: Booleans
    """Where the two are one and the same number, whose error cannot show in the difference."""
    noise: float
    drift: Floats
    floor: Floats
    """The rounding error is noise * (|first| + |second|) + drift * |difference| + floor."""

    def at(self, times: slice) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the two probabilities, their difference and its error."""
        first, second, limit = self.first[times], self.second[times], self.limit[times]
        difference = first - second
        error = self.noise * abs(first) + (self.noise * abs(second) + self.floor[times])
        error += self.drift[times] * abs(difference)
        np.copyto(difference, 0, where=self.same_start)
        np.copyto(error, 0, where=self.same_start)
        return limit + first, limit + second, difference, error


def weighted_difference(factors: Sequence[Factor], weights: Floats) -> Floats:
    """Sum the difference of the products over time, with each row of weights.

    The result is stacked on its error. Times are taken a few at once, to stay in the cache.
    """
    shape = np.broadcast_shapes(factors[0].first.shape, factors[0].second.shape)
    total, error = np.empty(shape), np.empty(shape)
    few = max(1, _CACHED_FLOATS // total[0].size)
    for done in range(0, len(total), few):
        times = slice(done, done + few)
        total[times], error[times] = _telescope(factors, times)
    return np.stack([np.tensordot(weights, total, 1), np.tensordot(abs(weights), abs(error), 1)])


def _telescope(factors: Sequence[Factor], times: slice) -> tuple[Floats, Floats]:
    evaluated = {factor: factor.at(times) for factor in set(factors)}
    _, changed, total, error = evaluated[factors[0]]
    for first, second, difference, slip in (evaluated[factor] for factor in factors[1:]):
        total = total * first + changed * difference
        error = error * first + changed * slip
        changed = changed * second
    return total, error
