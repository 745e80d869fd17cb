"""Elimination without subtraction for a large chain with few moves.

Nodes that are not neighbours can be removed together, by one sparse product. Each round takes
those that add the fewest new moves, and what is left when rounds stop paying is solved densely.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import sparse

from bikemeet.engine.arrays import Booleans, Floats
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.single.elimination import expected_visits

Sparse: TypeAlias = "sparse.csr_array[np.float64]"

_ALWAYS_DENSE, _LARGEST_DENSE = 200, 4000
_WORTHWHILE_SHARE = 0.03
_WORK_FOR_A_MOVE = 2000
"""A move handled in a round takes about as long as this many operations of a dense product."""


@dataclass(frozen=True, eq=False)
class _Round:
    gone: Booleans
    leaving: Floats
    inward: Sparse
    outward: Sparse
    """Where a walker goes when it leaves one of the nodes that are gone."""


class Absorption:
    """A chain that walkers leave, with the chance ``leak`` at each move from each node.

    Raises ``PrecisionError`` if its elimination would take more than ``allowance`` operations.
    """

    def __init__(self, moves: Sparse, leak: Floats, allowance: float) -> None:
        self._rounds: list[_Round] = []
        self.work = 0.0
        while len(leak) > _ALWAYS_DENSE and self.work <= allowance:
            # Staying put is implied by the chance of leaving.
            moves = (moves - sparse.diags_array(moves.diagonal())).tocsr()
            gone = _cheapest_strangers(moves)
            if len(leak) <= _LARGEST_DENSE and gone.mean() < _WORTHWHILE_SHARE:
                break
            self.work += _WORK_FOR_A_MOVE * moves.nnz
            kept, outward = moves[~gone], moves[gone][:, ~gone]
            leaving = leak[gone] + outward.sum(axis=1)
            inward, outward = kept[:, gone], (sparse.diags_array(1 / leaving) @ outward).tocsr()
            self._rounds.append(_Round(gone, leaving, inward, outward))
            moves = kept[:, ~gone] + inward @ outward
            leak = leak[~gone] + inward @ (leak[gone] / leaving)
        self.work += 2.0 * len(leak) ** 3
        if self.work > allowance:
            raise PrecisionError("the joint chain is too large to be solved directly")
        self._visits = expected_visits(moves.toarray(), leak) if len(leak) else np.empty((0, 0))

    def totals(self, costs: Floats) -> Floats:
        """Return the mean total cost before leaving, from each node, given each move's cost."""
        own = []
        for part in self._rounds:
            own.append(costs[part.gone] / part.leaving)
            costs = costs[~part.gone] + part.inward @ own[-1]
        totals: Floats = self._visits @ costs
        for part in reversed(self._rounds):
            totals = _merged(part.gone, own.pop() + part.outward @ totals, totals)
        return totals

    def visits(self, start: Floats) -> Floats:
        """Return the mean number of moves made from each node, given the chance of each start."""
        own = []
        for part in self._rounds:
            own.append(start[part.gone])
            start = start[~part.gone] + own[-1] @ part.outward
        visits: Floats = start @ self._visits
        for part in reversed(self._rounds):
            visits = _merged(part.gone, (own.pop() + visits @ part.inward) / part.leaving, visits)
        return visits


def _cheapest_strangers(moves: Sparse) -> Booleans:
    """Mark the nodes whose removal adds fewer moves than most do, and than any neighbour's."""
    size = moves.shape[0]
    origins, ends = moves.nonzero()
    added = np.bincount(origins, minlength=size) * np.bincount(ends, minlength=size)
    score = added + np.random.default_rng(0).permutation(size) / size
    chosen: Booleans = added <= 2 * np.median(added)
    chosen[np.where(score[origins] > score[ends], origins, ends)] = False
    return chosen


def _merged(gone: Booleans, of_gone: Floats, of_kept: Floats) -> Floats:
    values = np.empty(len(gone))
    values[gone], values[~gone] = of_gone, of_kept
    return values
