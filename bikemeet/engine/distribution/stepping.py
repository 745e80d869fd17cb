"""The last resort: follow the joint chain itself, with the targets made a trap."""

from collections.abc import Callable

import numpy as np

from bikemeet.engine.arrays import Floats, Integers
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.joint.direct import ProductChain
from bikemeet.engine.joint.team import Team
from bikemeet.engine.single.by_squaring import exponential, square

_MOST_SQUARED = 1000
_MOST_MOVES_STEPPED, _OVERHEAD_IN_MOVES = 2e10, 5000
_INSTANT = 2.0**-30
_NEGLIGIBLE = 1e-18


class Trap:
    """The chance of having reached a goal: by squaring a small chain, or stepping a sparse one.

    ``apart`` leaves out the stationary starts that are at the goal already.
    """

    def __init__(
        self, team: Team, start: tuple[int, ...] | None, goal: Integers, *, apart: bool
    ) -> None:
        self._chain = chain = ProductChain(team, start, goal[:, 0])
        self._moves, self._leak = chain.stopped_at(marks := chain.marks(goal))
        self._continuous = team.mode == "continuous"
        self._instant = _INSTANT * chain.wait.min() if self._continuous else 1
        self._powers: list[Floats] = []
        self._start = chain.start * ~(apart & marks)
        self._start /= self._start.sum()
        self._row, self._caught = self._start, np.zeros(1)

    def curve(self, top: float, rivals: int) -> Callable[[Floats], Floats]:
        """Return the chance by times up to ``top``, if it is affordable for that many goals."""
        if len(self._leak) <= _MOST_SQUARED:
            return np.vectorize(self._by_squaring, otypes=[float])
        cost = rivals * top * (self._moves.nnz + _OVERHEAD_IN_MOVES)
        if self._continuous or cost > _MOST_MOVES_STEPPED:
            raise PrecisionError("the joint chain is too large to be followed for so long")
        backward = self._moves.T.tocsr()
        fresh = np.empty(max(0, int(top) + 1 - len(self._caught)))
        for step in range(len(fresh)):
            fresh[step], self._row = self._row @ self._leak, backward @ self._row
        self._caught = np.append(self._caught, self._caught[-1] + np.cumsum(fresh))
        return lambda times: self._caught[times.astype(np.int64)]

    def _by_squaring(self, time: float) -> float:
        steps, row = int(min(time / self._instant, 1e308)), np.append(self._start, 0)
        powers = self._powers = self._powers or [self._one_instant()]
        while steps >> len(powers):
            if powers[-1][:-1, :-1].max() < _NEGLIGIBLE:
                return 1.0
            powers.append(square(powers[-1]))
        for digit, power in enumerate(powers):
            row = row @ power if steps >> digit & 1 else row
        return float(row[-1])

    def _one_instant(self) -> Floats:
        pace = self._chain.wait.min() / self._chain.wait if self._continuous else 1.0
        matrix = np.diag(np.append(np.ones(len(self._leak)) - pace, 1))
        matrix[:-1] += (pace * np.column_stack([self._moves.toarray(), self._leak]).T).T
        return exponential(matrix, _INSTANT) if self._continuous else matrix
