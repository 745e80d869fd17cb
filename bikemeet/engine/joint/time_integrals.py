"""Integrate a decaying function over all time by the trapezoid rule in log t.

On that scale a sum of exponentials is smooth, whatever its rates, and the rule converges
geometrically. Its points are taken in *strands* t, 2t, 4t, ..., which squaring can follow. Each
strand is a coarse rule of its own, and evenly staggered strands average to a fine one. Their
number is doubled until the result stands still, which takes longer the more the function rings.
"""

import math
from collections.abc import Callable

import numpy as np

from bikemeet.engine.arrays import Floats
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.single.route import Doublings

_FEWEST_STRANDS, _MOST_STRANDS = 4, 2**15
_SETTLED = 1e-11
_EXTRAPOLATED_FROM = 7


def integrate(
    weighted_sum: Callable[[Doublings, Floats], Floats], first: float, last: float
) -> Floats:
    """Return the integral of a function that is a polynomial before ``first``, 0 after ``last``.

    ``weighted_sum(times, weights)`` gives values and their rounding errors, stacked; the last two
    axes are sources and targets. Each target is judged by its largest source.
    """
    count = max(math.ceil(math.log2(last / first)) + 1, _EXTRAPOLATED_FROM)
    shares = _strand_shares(count)

    def average(strands: int, offset: float) -> Floats:
        staggered = (
            Doublings(first * 2 ** ((n + offset) / strands), count) for n in range(strands)
        )
        sums = (weighted_sum(times, shares * times.values) for times in staggered)
        return sum(sums, start=np.zeros(1)) / strands

    strands, known = _FEWEST_STRANDS, average(_FEWEST_STRANDS, 0)
    while strands < _MOST_STRANDS:
        between = average(strands, 0.5)
        change = abs(between[0] - known[0]) / 2
        strands, known = 2 * strands, (known + between) / 2
        allowed = (_SETTLED * abs(known[0]) + known[1]).max(axis=-2, keepdims=True)
        if (change <= allowed).all():
            return known
    raise PrecisionError("these walkers keep oscillating for too long to be integrated")


def _strand_shares(count: int) -> Floats:
    """Return each point's weight as a share of its time.

    A strand runs on for ever toward zero. There the function is the polynomial through its first
    few points, and the missing terms of each power form a geometric series.
    """
    powers = np.arange(_EXTRAPOLATED_FROM)
    missing = 1 / (2.0 ** (powers + 1) - 1)
    shares = np.ones(count)
    shares[powers] += np.linalg.solve(2.0 ** np.outer(powers + 1, powers), missing)
    return math.log(2) * shares
