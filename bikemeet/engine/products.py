"""Differences between products of probabilities, formed without cancellation.

Two products with nearly equal factors are never subtracted. Changing one factor at a time,

    a1 a2 a3 - b1 b2 b3 = (a1 - b1) a2 a3 + b1 (a2 - b2) a3 + b1 b2 (a3 - b3),

leaves only differences of single walkers' transients, at a cost linear in their number.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from bikemeet.engine.arrays import Floats


@dataclass(frozen=True, eq=False)
class Factor:
    """One walker's probabilities from two starts, their difference, and its rounding error."""

    first: Floats
    second: Floats
    difference: Floats
    error: Floats


def product_difference(factors: Sequence[Factor]) -> tuple[Floats, Floats]:
    """Return the product of the firsts minus that of the seconds, and its rounding error."""
    total, error, changed = factors[0].difference, factors[0].error, factors[0].second
    for factor in factors[1:]:
        total = total * factor.first + changed * factor.difference
        error = error * abs(factor.first) + abs(changed) * factor.error
        changed = changed * factor.second
    return total, error
