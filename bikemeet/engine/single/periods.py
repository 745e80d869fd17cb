"""Where a chain settles, periodic or not, and when periodic walkers can coincide.

A chain of period d moves through d classes of nodes in turn. Its t-th power tends not to one
matrix but to a cycle of them: d times the stationary probability in the class that is t steps
on, and zero elsewhere. Periods and classes are found from the graph, in integers.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import dijkstra

from bikemeet.engine.arrays import Booleans, Floats, Integers, Numbers, possible_moves


def cyclic_classes(matrix: Floats) -> Integers:
    """Number each node's class, so that every move leads from class c to class c + 1.

    The period divides the amount by which any move departs from breadth-first order.

    >>> cyclic_classes(np.roll(np.eye(3), 1, axis=1)).tolist()
    [0, 1, 2]
    """
    if matrix.diagonal().any():
        return np.zeros(len(matrix), dtype=np.int64)
    moves = possible_moves(matrix)
    depth = dijkstra(moves, indices=[0], unweighted=True)[0].astype(np.int64)
    origins, ends = moves.nonzero()
    classes: Integers = depth % np.gcd.reduce(depth[origins] + 1 - depth[ends])
    return classes


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """What remains of a chain's powers once every transient has died."""

    stationary: Floats
    classes: Integers

    @property
    def period(self) -> int:
        return int(self.classes.max()) + 1

    @property
    def lasting_modes(self) -> int:
        """The number of eigenvalues on the unit circle, with a conjugate pair counted once."""
        return self.period // 2 + 1

    def lag(self, sources: Integers, targets: Integers) -> Integers:
        """Return the times, modulo the period, at which a source can lead to a target."""
        return (self.classes[targets] - self.classes[sources]) % self.period

    def limit(self, sources: Integers, targets: Integers, steps: Integers) -> Floats:
        """Return the limiting probabilities, broadcast over the three arguments."""
        if self.period == 1:
            return self.stationary[targets]
        on_time = self.lag(sources, targets) == steps % self.period
        limit: Floats = on_time * (self.period * self.stationary[targets])
        return limit

    def transient(self, rows: Floats) -> Floats:
        """Return the part of each row, a distribution over nodes, that will die away."""
        if self.period == 1:
            mass = rows.sum(axis=1, keepdims=True)
        else:
            mass = (rows @ np.eye(self.period)[self.classes])[:, self.classes]
        transient: Floats = rows - mass * (self.period * self.stationary)
        return transient


def long_run(
    equilibria: Sequence[Equilibrium], moves: Sequence[tuple[Integers, Integers]]
) -> tuple[Floats, Floats]:
    """Return a configuration's long-run share of the time, and the first step that can show it.

    ``moves`` holds each walker's sources and targets. The share is zero where their rhythms keep
    the walkers from ever standing on their targets together.
    """
    periods = [equilibrium.period for equilibrium in equilibria]
    pairs = list(zip(equilibria, moves, strict=True))
    possible, first = common_lag([equilibrium.lag(*move) for equilibrium, move in pairs], periods)
    share = np.full(1, float(degeneracy(periods)))
    for equilibrium, (_, targets) in pairs:
        share = share * equilibrium.stationary[targets]
    # A share too small for a float must not pass for an impossibility.
    return possible * np.maximum(share, np.finfo(np.float64).smallest_subnormal), first


def degeneracy(periods: Sequence[int]) -> int:
    """Count the classes of configurations that never lead to one another.

    >>> degeneracy([2, 2, 2]), degeneracy([2, 3])
    (4, 1)
    """
    return math.prod(periods) // math.lcm(*periods)


def common_lag(lags: Sequence[Integers], periods: Sequence[int]) -> tuple[Booleans, Floats]:
    """Say whether some time has each walker's lag modulo its period, and give the first one.

    This is the Chinese remainder theorem, for moduli that may share factors.

    >>> possible, first = common_lag([np.array([1, 1]), np.array([5, 2])], [4, 6])
    >>> possible.tolist(), float(first[0])
    ([True, False], 5.0)
    """
    shape = np.broadcast_shapes(*(lag.shape for lag in lags))
    first: Numbers = np.zeros(shape, dtype=np.int64 if math.lcm(*periods) < 2**40 else object)
    possible = np.ones(shape, dtype=bool)
    cycle = 1
    for lag, period in zip(lags, periods, strict=True):
        shared = math.gcd(cycle, period)
        fresh = period // shared
        wait = lag - first
        possible &= wait % shared == 0
        first = first + cycle * (wait // shared * pow(cycle // shared, -1, fresh) % fresh)
        cycle *= fresh
    return possible, first.astype(np.float64)


def abel_sums(lag: Floats, period: int) -> Floats:
    """Return the sums over t of c(t) and of t c(t), where c = period * [t = lag mod period] - 1.

    They oscillate for ever; these are their limits under a vanishing discount, which Bernoulli's
    first two polynomials give.
    """
    return np.stack([(period - 1) / 2 - lag, lag * (period - lag) / 2 - (period**2 - 1) / 12])
