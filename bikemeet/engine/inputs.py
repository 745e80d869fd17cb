"""Turn what users pass into checked arrays, or say exactly what is wrong with it."""

from collections.abc import Mapping
from typing import Any, TypeAlias, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from bikemeet.engine.arrays import Floats, possible_moves
from bikemeet.engine.errors import ChainError
from bikemeet.engine.labels import NAMES_SHOWN, match_labels
from bikemeet.engine.labels import names as names

MAX_NODES = 10_000
MAX_WALKERS = 20

Matrix: TypeAlias = ArrayLike | pd.DataFrame | sparse.sparray | sparse.spmatrix
Rates: TypeAlias = ArrayLike | pd.Series | Mapping[Any, float]

_ROUNDINGS, _ROUNDED = 64, 0.01
_LARGEST_RATE = 1e30
"""Squares of times, and of ratios of times, must fit in a float."""


def read_matrix(matrix: Matrix, *, normalize: bool = False) -> tuple[Floats, pd.Index]:
    """Return a private copy of an irreducible stochastic matrix, and the labels of its nodes."""
    if isinstance(matrix, pd.DataFrame):
        _check_shape(matrix.shape)
        nodes = matrix.index
        given, order = matrix.to_numpy(), match_labels(nodes, matrix.columns, "the columns")
        given = given if order == sorted(order) else given[:, order]
    elif isinstance(matrix, sparse.sparray | sparse.spmatrix):
        rows = cast("sparse.csr_array[Any]", matrix)
        _check_shape(rows.shape)
        given, nodes = rows.toarray(), pd.RangeIndex(rows.shape[0])
    else:
        given = _as_array(matrix)
        _check_shape(given.shape)
        nodes = pd.RangeIndex(len(given))
    values = _as_floats(given, "a transition matrix", copy=not sparse.issparse(matrix))
    precision = np.finfo(np.float32 if given.dtype == np.float32 else np.float64).eps
    _make_stochastic(values, nodes, float(precision), normalize)
    if groups := separate_groups(values, nodes):
        raise ChainError(f"the chain is not irreducible; its nodes fall into {groups}. Keep one.")
    return values, nodes


def read_rates(rates: Rates, nodes: pd.Index) -> Floats:
    """Return one walker's departure rate at each node; a single number serves all nodes."""
    if isinstance(rates, Mapping):
        rates = pd.Series(rates)
    if isinstance(rates, pd.Series):
        rates = rates.to_numpy()[match_labels(nodes, rates.index, "the rates")]
    values = _as_floats(_as_array(rates), "rates")
    if values.shape not in ((), (len(nodes),)):
        raise ChainError(f"a walker needs {len(nodes)} rates, one a node; got shape {values.shape}")
    values = np.broadcast_to(values, len(nodes))
    if (bad := ~((values >= 1 / _LARGEST_RATE) & (values <= _LARGEST_RATE))).any():
        raise ChainError(
            f"rates must be positive and finite, from {1 / _LARGEST_RATE:g} to {_LARGEST_RATE:g}; "
            f"they are not at {names(nodes[bad])}"
        )
    return values


def _as_array(values: ArrayLike) -> np.ndarray:
    try:
        return np.asarray(values)
    except ValueError:
        raise ChainError("rows of different lengths do not make a square matrix") from None


def _as_floats(values: np.ndarray, what: str, *, copy: bool = True) -> Floats:
    try:
        if not np.iscomplexobj(values):
            return np.array(values, dtype=np.float64, order="C", copy=copy or None)
    except (TypeError, ValueError):
        pass
    raise ChainError(f"{what} must hold real numbers only")


def _check_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] == 0:
        raise ChainError(f"a transition matrix must be square and not empty; got shape {shape}")
    if shape[0] > MAX_NODES:
        raise ChainError(f"{shape[0]:,} nodes are beyond the limit of {MAX_NODES:,}")


def _make_stochastic(values: Floats, nodes: pd.Index, precision: float, normalize: bool) -> None:
    """Check the rows, and scale them in place to sum to one."""
    totals, least = values.sum(axis=1), values.min(axis=1)
    if len(bad := np.flatnonzero(~np.isfinite(totals))):
        raise ChainError(f"probabilities must be finite; row {names(nodes[bad])} has NaN or inf")
    # One minus the sum of the other entries often comes out a little below zero.
    if len(bad := np.flatnonzero(least < -_ROUNDINGS * precision * abs(totals))):
        raise ChainError(f"probabilities cannot be negative, as in row {names(nodes[bad])}")
    if least.min() < 0:
        totals = np.maximum(values, 0, out=values).sum(axis=1)
    if len(bad := np.flatnonzero(totals == 0)):
        raise ChainError(f"no move leaves {names(nodes[bad])}. Keep the nodes that have one.")
    if not normalize and len(bad := np.flatnonzero(abs(totals - 1) > np.sqrt(precision))):
        remedy = "Divide each row by its sum."
        remedy += " Walker(matrix, normalize=True) does that, for counts or rounded chances."
        if abs(values.sum(axis=0) - 1).max() < min(_ROUNDED, abs(totals - 1).max() / 10):
            remedy = "Its columns sum to one, but moves out of a node go in a row. Transpose it."
        raise ChainError(
            f"the matrix is not stochastic: row {names(nodes[bad][:1])} sums to "
            f"{totals[bad][0]:.10g}, not 1. {remedy}"
        )
    values /= totals[:, None]


def separate_groups(weights: Floats, nodes: pd.Index) -> str:
    """Describe the largest groups of nodes that cannot all reach one another; "" if all can."""
    count, group = connected_components(possible_moves(weights), connection="strong")
    if count == 1:
        return ""
    largest = np.argsort(-np.bincount(group), kind="stable")[:NAMES_SHOWN]
    listed = [f"[{names(nodes[group == number])}]" for number in largest]
    return f"{count} groups: {', '.join(listed)}{', ...' * (count > len(listed))}"


def read_times(t: ArrayLike) -> Floats:
    """Return times as an array of the same shape."""
    times = _as_floats(_as_array(t), "t")
    if not (times >= 0).all():
        raise ChainError(f"t must be at least 0; got {times[~(times >= 0)][0]:g}")
    return times


def read_chances(q: ArrayLike) -> Floats:
    """Return the chances of some quantiles as an array of the same shape."""
    chances = _as_floats(_as_array(q), "q")
    if (bad := ~((chances > 0) & (chances < 1))).any():
        raise ChainError(
            f"q must lie between 0 and 1, such as 0.5 for the median; got {chances[bad][0]:g}"
        )
    return chances
