"""From the matrices and rates that a user passes to one ``Team``, in one order of nodes."""

from collections.abc import Iterable, Mapping, Sequence, Set, Sized
from typing import get_args

import numpy as np
import pandas as pd

from bikemeet.engine.arrays import Floats
from bikemeet.engine.errors import ChainError
from bikemeet.engine.inputs import MAX_WALKERS, Matrix, Rates, read_rates
from bikemeet.engine.joint.team import Mode, Team
from bikemeet.engine.labels import match_labels, names
from bikemeet.engine.single.chain import Chain
from bikemeet.engine.walker import Walker


def read_walkers(matrices: Sequence[Matrix | Walker]) -> tuple[Walker, ...]:
    """Return a ``Walker`` for each matrix, and one for all mentions of the same."""
    if not isinstance(matrices, Iterable) or getattr(matrices, "ndim", 3) != 3:
        raise ChainError("give a list with a matrix for each walker, such as [w, w]")
    given = list(matrices)
    if not 1 <= len(given) <= MAX_WALKERS:
        raise ChainError(f"the limit is 1 to {MAX_WALKERS} walkers; got {len(given)}")
    distinct = {id(matrix): matrix for matrix in given}
    read = {key: m if isinstance(m, Walker) else Walker(m) for key, m in distinct.items()}
    return tuple(read[id(matrix)] for matrix in given)


def assemble(
    walkers: Sequence[Walker], mode: Mode, rates: Sequence[Rates] | None
) -> tuple[pd.Index, Team]:
    """Return the nodes, in the order of the first walker that has labels, and the team."""
    if mode not in get_args(Mode):
        raise ChainError(f"unknown mode {mode!r}; choose from {names(get_args(Mode))}")
    nodes = next((walker for walker in walkers if walker._labelled), walkers[0]).nodes
    orders = [_order(walker, nodes) for walker in walkers]
    chains: list[Chain] = []
    for walker, order in zip(walkers, orders, strict=True):
        chain = (
            walker._chain if order is None else Chain(walker._chain.matrix[np.ix_(order, order)])
        )
        twins = (c for c in chains if c is chain or np.array_equal(c.matrix, chain.matrix))
        chains.append(next(twins, chain))
    if (rates is None) == (mode == "continuous"):
        raise ChainError("give rates in continuous mode, and in no other")
    if rates is None:
        return nodes, Team(chains, mode, None)
    unordered = isinstance(rates, pd.Series | pd.DataFrame | Mapping | Set)
    if unordered or not isinstance(rates, Sized) or len(rates) != len(walkers):
        raise ChainError(f"give a list of rates, one entry for each of the {len(walkers)} walkers")
    own: list[Floats] = [
        read_rates(rate, nodes) if order is None else read_rates(rate, walker.nodes)[order]
        for rate, walker, order in zip(rates, walkers, orders, strict=True)
    ]
    return nodes, Team(chains, mode, own)


def _order(walker: Walker, nodes: pd.Index) -> list[int] | None:
    """Return the walker's own row of each node, or None if they are in order."""
    if len(walker.nodes) != len(nodes):
        sizes = f"{len(nodes)} and {len(walker.nodes)}"
        raise ChainError(f"all walkers need the same nodes; these matrices have {sizes}")
    if not walker._labelled or walker.nodes.equals(nodes):
        return None
    return match_labels(nodes, walker.nodes, "the walkers' matrices")
