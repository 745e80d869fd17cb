"""Differences between products of probabilities, formed without cancellation.

Two products with nearly equal factors are never subtracted. Changing one factor at a time,

    a1 a2 a3 - b1 b2 b3 = (a1 - b1) a2 a3 + b1 (a2 - b2) a3 + b1 b2 (a3 - b3),

leaves only differences of single walkers' transients, at a cost linear in their number. Each
walker's rounding error is carried through the same recurrence.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bikemeet.engine.arrays import Floats, Numbers

_CACHED_FLOATS = 2**17


@dataclass(frozen=True, eq=False)
class Factor:
    """One walker's probabilities from two starts. Arrays have the axes time, source, target."""

    limit: Floats
    first: Floats
    second: Floats
    """``first`` and ``second`` are the transients, to which the limit is added."""
    same_start: tuple[Numbers, ...]
    """Where the two are one and the same number, whose error cannot show in the difference."""
    noise: float
    drift: Floats
    floor: Floats
    """The rounding error is noise * (|first| + |second|) + drift * |difference| + floor."""

    def at(self, times: slice) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the two probabilities, their difference and its error."""
        first, second, limit = self.first[times], self.second[times], self.limit[times]
        difference = first - second
        error = abs(difference)
        error *= self.drift[times]
        error += self.noise * abs(first)
        error += self.noise * abs(second) + self.floor[times]
        sources, targets = self.same_start
        difference[:, sources, targets] = error[:, sources, targets] = 0
        return limit + first, limit + second, difference, error


def weighted_difference(factors: Sequence[Factor], weights: Floats) -> Floats:
    """Sum the difference of the products over time, with each row of weights.

    The result is stacked on its error. Times are taken a few at once, to stay in the cache.
    """
    count, *shape = np.broadcast_shapes(factors[0].first.shape, factors[0].second.shape)
    sums = np.zeros((2, len(weights), math.prod(shape)))
    few = max(1, _CACHED_FLOATS // math.prod(shape))
    for done in range(0, count, few):
        times = slice(done, done + few)
        total, error = _telescope(factors, times)
        sums[0] += np.dot(weights[:, times], total.reshape(len(total), -1))
        sums[1] += np.dot(abs(weights[:, times]), error.reshape(len(error), -1))
    sums[1] = abs(sums[1])
    return sums.reshape(2, len(weights), *shape)


def _telescope(factors: Sequence[Factor], times: slice) -> tuple[Floats, Floats]:
    evaluated = {factor: factor.at(times) for factor in set(factors)}
    _, changed, total, error = evaluated[factors[0]]
    for first, second, difference, slip in (evaluated[factor] for factor in factors[1:]):
        total, error = total * first, error * first
        total += changed * difference
        error += changed * slip
        changed = changed * second
    return total, error
