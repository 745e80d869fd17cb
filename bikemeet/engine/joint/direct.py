"""The joint chain written out, for when it is small or sparse and the sums over time are at a loss.

Its N^R configurations are the nodes of one chain, which elimination solves without subtraction:
a short time keeps its digits even where the long-run shares span hundreds of powers of ten.
"""

import math
from functools import reduce
from typing import cast

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from bikemeet.engine.arrays import EPSILON, Booleans, Floats, Integers
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.joint.team import Team
from bikemeet.engine.single.sparse_elimination import Absorption, Sparse

ALLOWANCE = 4e11
"""The operations that one question may spend on direct solves: some ten seconds' worth."""
_MOST_MOVES = 1e7
_FEW_CONFIGURATIONS = 2500
_LONG_CYCLE, _BRANCHING = 30, 1.2
_ROUNDED_VARIANCE = 32 * EPSILON


def is_small(team: Team) -> bool:
    return bool(team.size ** len(team.chains) <= _FEW_CONFIGURATIONS)


def is_nearly_a_cycle(team: Team) -> bool:
    """Say whether the walkers have hardly a choice, and so ring for long but eliminate easily."""
    return team.size > _LONG_CYCLE and all(
        np.count_nonzero(chain.matrix) - np.count_nonzero(chain.matrix.diagonal())
        <= _BRANCHING * team.size
        for chain in team.chains
    )


def spread(mean: Floats, relative_square: Floats) -> Floats:
    """Return the standard deviation, given the second moment over the squared mean."""
    excess = relative_square - 1
    return abs(mean * np.sqrt(excess * (excess > _ROUNDED_VARIANCE)))


class ProductChain:
    """The configurations that ``start`` leads to; without one, the equilibrium around ``home``.

    Raises ``PrecisionError`` if there are too many.
    """

    def __init__(self, team: Team, start: tuple[int, ...] | None, home: Integers) -> None:
        self._team, self.allowance = team, ALLOWANCE
        moves, wait = _all_moves(team)
        anchor = int(self._numbers(np.array(start or home)))
        self._states = np.sort(breadth_first_order(moves, anchor, return_predecessors=False))
        self.moves, self.wait = moves[self._states][:, self._states], wait[self._states]
        if start is None:
            shares = reduce(np.kron, (part.stationary for part in team.equilibria))[self._states]
            self.start = shares / shares.sum()
        else:
            self.start = 1.0 * (self._states == anchor)

    def marks(self, targets: Integers) -> Booleans:
        """Mark the configurations that ``targets`` names: a row for each walker."""
        return np.isin(self._states, self._numbers(targets))

    def stopped_at(self, marks: Booleans) -> tuple[Sparse, Floats]:
        """Return the moves that miss the marked configurations, and the chance of hitting one."""
        return self.moves @ sparse.diags_array(1.0 * ~marks), self.moves @ (1.0 * marks)

    def passage(self, target: Integers) -> tuple[float, float]:
        """Return the mean and standard deviation of the time to reach one configuration."""
        if not (marks := self.marks(target)).any():
            return math.inf, math.inf
        with np.errstate(all="ignore"):
            absorption = self._absorption(marks)
            means = absorption.totals(self.wait)
            mean, longest = self.start @ means, means.max()
            # The square of a sum of waits is a sum too, of each wait times twice the time left.
            left = means - (0 if self._team.mode == "continuous" else 0.5)
            square = self.start @ absorption.totals(2 * self.wait * (left / longest))
            return _finite(mean), _finite(spread(mean, square / mean * (longest / mean)))

    def first_meeting(self) -> tuple[float, Floats]:
        """Return the mean time to the first meeting, and the chance that it is at each node."""
        meetings = np.tile(np.arange(self._team.size), (len(self._team.chains), 1))
        marks, where = self.marks(meetings), np.zeros(self._team.size)
        if not marks.any():
            return math.inf, where
        with np.errstate(all="ignore"):
            visits = self._absorption(marks).visits(self.start)
            where[np.isin(self._numbers(meetings), self._states)] = (visits @ self.moves)[marks]
            return _finite(visits @ self.wait), where

    def _absorption(self, marks: Booleans) -> Absorption:
        absorption = Absorption(*self.stopped_at(marks), self.allowance)
        self.allowance -= absorption.work
        return absorption

    def _numbers(self, configurations: Integers) -> Integers:
        places = self._team.size ** np.arange(len(configurations))[::-1]
        numbers: Integers = places @ configurations
        return numbers


def _finite(time: Floats) -> float:
    """An overflow must not pass for never."""
    return float(time) if np.isfinite(time) else math.nan


def _all_moves(team: Team) -> tuple[Sparse, Floats]:
    """Return the chance of each next configuration, and the mean wait for it."""
    counts = [int(np.count_nonzero(chain.matrix)) for chain in team.chains]
    others = team.size ** (len(counts) - 1)
    if (math.prod(counts) if team.mode == "sync" else sum(counts) * others) > _MOST_MOVES:
        raise PrecisionError("the joint chain is too large to be solved directly")
    matrices = [sparse.csr_array(chain.matrix) for chain in team.chains]
    if team.mode == "sync":
        moves = reduce(lambda a, b: sparse.kron(a, b, format="csr"), matrices)
        return cast(Sparse, moves), np.ones(moves.shape[0])
    flows = reduce(
        lambda a, b: sparse.kronsum(b, a, format="csr"),
        (sparse.diags_array(rate) @ w for rate, w in zip(team.rates, matrices, strict=True)),
    )
    wait = 1 / flows.sum(axis=1)
    return (sparse.diags_array(wait) @ flows).tocsr(), wait
