"""Walks that now and then start again from one node."""

from collections.abc import Hashable
from numbers import Real
from typing import Any, overload

import numpy as np
import pandas as pd

from bikemeet.engine.arrays import Floats
from bikemeet.engine.inputs import Matrix, names
from bikemeet.networks.errors import NetworkError

_ROUNDING = 1e-6


@overload
def with_reset(matrix: pd.DataFrame, gamma: float, node: Hashable) -> pd.DataFrame: ...  # type: ignore[overload-overlap]
@overload
def with_reset(matrix: Matrix, gamma: float, node: Hashable) -> Floats: ...
def with_reset(matrix: Any, gamma: float, node: Hashable) -> pd.DataFrame | Floats:
    """Return the walk that jumps to ``node`` with chance ``gamma``, and else steps as before.

    Its matrix is (1 - gamma) W, with gamma added to the column of that node. See Riascos, Boyer,
    Herringer and Mateos, "Random walks on networks with stochastic resetting" (2020).

    Parameters
    ----------
    matrix
        The transition matrix W: a DataFrame, an array or a sparse array. Every node must be
        within reach of ``node``, but need not lead back to it.
    gamma
        The chance of a reset at each step, at least 0 and below 1.
    node
        A DataFrame's label, otherwise a number from 0.

    Returns
    -------
    pandas.DataFrame or numpy.ndarray
        A new matrix, with labels if ``matrix`` has them.

    Raises
    ------
    NetworkError
        If ``gamma`` is out of range, there is no such node, or the rows do not sum to one.

    Examples
    --------
    >>> with_reset([[0, 1], [1, 0]], 0.25, 0).tolist()
    [[0.25, 0.75], [1.0, 0.0]]
    """
    if not (isinstance(gamma, Real) and 0 <= gamma < 1):
        raise NetworkError(f"the chance of a reset must be at least 0 and below 1; got {gamma}")
    values = _chances(matrix)
    labelled = isinstance(matrix, pd.DataFrame)
    nodes = list(matrix.columns if labelled else range(len(values)))
    # CSV gives a matrix numbers for its rows, and their text for its columns.
    label = str(node) if labelled and node not in nodes and node in list(matrix.index) else node
    if label not in nodes:
        raise NetworkError(f"there is no node {node!r} to reset to; the nodes are {names(nodes)}")
    values *= 1 - gamma
    values[:, nodes.index(label)] += gamma
    return pd.DataFrame(values, matrix.index, matrix.columns, copy=False) if labelled else values


def _chances(matrix: Any) -> Floats:
    """Check the rows now: scaling them after the reset would change its chance."""
    try:
        dense = matrix.toarray() if hasattr(matrix, "toarray") else matrix
        values: Floats = np.array(dense, dtype=np.float64)
    except (TypeError, ValueError):
        values = np.zeros(0)
    if values.ndim != 2 or values.shape[0] != values.shape[1]:
        raise NetworkError("a reset needs a square matrix of numbers, such as normal(graph) gives")
    if not ((values >= -_ROUNDING).all() and (abs(values.sum(axis=1) - 1) <= _ROUNDING).all()):
        raise NetworkError("a reset needs rows of chances that sum to 1. Divide each by its sum.")
    values /= values.sum(axis=1, keepdims=True)
    return values
