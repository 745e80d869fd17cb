"""Gaussian elimination on a Markov chain without a single subtraction.

Removing nodes from a chain leaves the chain as seen on the other nodes. The only difference that
elimination needs, one minus the chance of staying, is also the sum of the chances of leaving
(Grassmann, Taksar and Heyman, 1985). All terms are then positive, and every result keeps its
relative accuracy, however small it is and however weakly the chain hangs together. Halving the
matrix recursively turns the work into matrix products.
"""

import numpy as np

from bikemeet.engine.arrays import Floats
from bikemeet.engine.errors import PrecisionError


def stationary_distribution(matrix: Floats) -> Floats:
    """Return the long-run share of time at each node, in about N^3 operations.

    >>> stationary_distribution(np.array([[0.5, 0.5], [1e-30, 1.0]])).tolist()
    [2e-30, 1.0]
    """
    with np.errstate(all="ignore"):
        shares = _stationary(matrix)
    if not (shares >= np.finfo(np.float64).tiny).all():
        raise PrecisionError("some nodes are visited less than once in 1e308 steps")
    return shares


def _stationary(matrix: Floats) -> Floats:
    if len(matrix) == 1:
        return np.ones(1)
    half = len(matrix) // 2
    outward, inward = matrix[:half, half:], matrix[half:, :half]
    detours = inward @ expected_visits(matrix[:half, :half], outward.sum(axis=1))
    kept = _stationary(matrix[half:, half:] + detours @ outward)
    shares: Floats = np.concatenate([kept @ detours, kept])
    return shares / shares.sum()


def expected_visits(moves: Floats, leak: Floats) -> Floats:
    """Return the inverse of I - moves: the mean visits to each node of a set before leaving it.

    ``leak`` is the chance of leaving the set from each node. The diagonal of ``moves`` is implied
    by the rest, and never read.
    """
    if len(moves) == 1:
        return 1 / leak[:, None]
    half = len(moves) // 2
    outward, inward = moves[:half, half:], moves[half:, :half]
    first = expected_visits(moves[:half, :half], leak[:half] + outward.sum(axis=1))
    detours, exits = inward @ first, first @ outward
    second = expected_visits(
        moves[half:, half:] + detours @ outward, leak[half:] + detours @ leak[:half]
    )
    visits = np.empty_like(moves)
    visits[half:, half:] = second
    visits[half:, :half] = second @ detours
    visits[:half, half:] = exits @ second
    visits[:half, :half] = first + exits @ visits[half:, :half]
    return visits
