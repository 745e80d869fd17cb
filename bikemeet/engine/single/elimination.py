"""Gaussian elimination on a Markov chain without a single subtraction.

Removing nodes from a chain leaves the chain as seen on the other nodes. The only difference that
elimination needs, one minus the chance of staying, is also the sum of the chances of leaving
(Grassmann, Taksar and Heyman, 1985). All terms are then positive, and every result keeps its
relative accuracy, however small it is and however weakly the chain hangs together. Halving the
matrix recursively turns the work into matrix products.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from bikemeet.engine.arrays import EPSILON, Floats, Integers
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.precision import TOO_RARE


def stationary_distribution(matrix: Floats) -> Floats:
    """Return the long-run share of time at each node, in about N^3 operations.

    A share too small for a float becomes the smallest float, whose inverse overflows as it should.

    >>> stationary_distribution(np.array([[0.5, 0.5], [1e-30, 1.0]])).tolist()
    [2e-30, 1.0]
    """
    with np.errstate(all="ignore"):
        shares = _stationary(matrix)
        if not np.isfinite(shares).all():
            order = _rarest_first(matrix)
            shares[order] = _stationary(matrix[np.ix_(order, order)])
    if not np.isfinite(shares).all():
        raise PrecisionError(TOO_RARE)
    return np.maximum(shares, np.finfo(np.float64).smallest_subnormal)


def _rarest_first(matrix: Floats) -> Integers:
    """Order the nodes by their likeliest path from a busy one, so that no detour overflows."""
    moves, crowd = sparse.csr_array(matrix), np.ones(len(matrix))
    for _ in matrix:
        crowd = (crowd + crowd @ moves) / 2
    moves.data = EPSILON - np.log(np.minimum(moves.data, 1))
    return np.argsort(-dijkstra(moves, indices=[int(crowd.argmax())])[0], kind="stable")


def _stationary(matrix: Floats) -> Floats:
    if len(matrix) == 1:
        return np.ones(1)
    half = len(matrix) // 2
    outward, inward = matrix[:half, half:], matrix[half:, :half]
    detours = inward @ expected_visits(matrix[:half, :half], outward.sum(axis=1))
    kept = _stationary(matrix[half:, half:] + detours @ outward)
    shares: Floats = np.concatenate([kept @ detours, kept])
    shares /= shares.sum()
    return shares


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


def costs_to_reach(moves: Floats, costs: Floats) -> Floats:
    """Return the mean total cost from i until the first arrival at j, for all i and j.

    Each move from node k costs ``costs[k, j]``. All targets in one half of the nodes share the
    removal of the other half, so that the whole table takes a few times N^3 operations.

    >>> costs_to_reach(np.array([[0.75, 0.25], [0.5, 0.5]]), np.ones((2, 2))).tolist()
    [[1.5, 4.0], [2.0, 3.0]]
    """
    if len(moves) == 1:
        return costs
    totals = np.empty_like(moves)
    halves = slice(len(moves) // 2), slice(len(moves) // 2, None)
    for kept, gone in (halves, halves[::-1]):
        visits = expected_visits(moves[gone, gone], moves[gone, kept].sum(axis=1))
        detours = moves[kept, gone] @ visits
        totals[kept, kept] = costs_to_reach(
            moves[kept, kept] + detours @ moves[gone, kept],
            costs[kept, kept] + detours @ costs[gone, kept],
        )
        onward = totals[kept, kept].copy()
        np.fill_diagonal(onward, 0)
        totals[gone, kept] = visits @ (costs[gone, kept] + moves[gone, kept] @ onward)
    return totals
