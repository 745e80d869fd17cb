"""Turn what users pass into checked arrays, or say exactly what is wrong with it."""

from collections.abc import Hashable, Iterable
from typing import Any, TypeAlias, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from bikemeet.engine.arrays import Floats, possible_moves
from bikemeet.engine.errors import ChainError

MAX_NODES = 10_000
MAX_WALKERS = 20

Matrix: TypeAlias = ArrayLike | pd.DataFrame | sparse.sparray | sparse.spmatrix
Rates: TypeAlias = ArrayLike | pd.Series

_NAMES_SHOWN = 4
_LARGEST_RATE = 1e30
"""Squares of times, and of ratios of times, must fit in a float."""


def read_matrix(matrix: Matrix) -> tuple[Floats, pd.Index]:
    """Return a private copy of an irreducible stochastic matrix, and the labels of its nodes."""
    if isinstance(matrix, pd.DataFrame):
        _check_shape(matrix.shape)
        nodes = matrix.index
        given = matrix.to_numpy()[:, match_labels(nodes, matrix.columns, "the columns")]
    elif isinstance(matrix, sparse.sparray | sparse.spmatrix):
        rows = cast("sparse.csr_array[Any]", matrix)
        _check_shape(rows.shape)
        given, nodes = rows.toarray(), pd.RangeIndex(rows.shape[0])
    else:
        given = _as_array(matrix)
        _check_shape(given.shape)
        nodes = pd.RangeIndex(len(given))
    values = _as_floats(given, "a transition matrix")
    precision = np.finfo(np.float32 if given.dtype == np.float32 else np.float64).eps
    _check_rows(values, nodes, tolerance=float(np.sqrt(precision)))
    if groups := separate_groups(values, nodes):
        raise ChainError(f"the chain is not irreducible; its nodes fall into {groups}. Keep one.")
    values /= values.sum(axis=1, keepdims=True)
    return values, nodes


def read_rates(rates: Rates, nodes: pd.Index) -> Floats:
    """Return one walker's departure rate at each node; a single number serves all nodes."""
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


def match_labels(nodes: pd.Index, labels: pd.Index, what: str) -> list[int]:
    """Return where each node stands among ``labels``, which may come in any order."""
    for index in (nodes, labels):
        if index.has_duplicates:
            repeated = names(index[index.duplicated()].unique())
            raise ChainError(f"each node needs a label of its own; {repeated} is repeated")
    position = {label: number for number, label in enumerate(labels)}
    if missing := [node for node in nodes if node not in position]:
        raise ChainError(f"{what} must be labelled with the same nodes, but lack {names(missing)}")
    if len(labels) > len(nodes):
        known = set(nodes)
        extra = names(label for label in labels if label not in known)
        raise ChainError(f"{what} must be labelled with the same nodes, but also have {extra}")
    return [position[node] for node in nodes]


def names(labels: Iterable[Hashable]) -> str:
    """List the first few labels for an error message.

    >>> names("abcdef")
    "'a', 'b', 'c', 'd' and 2 more"
    """
    plain = [label.item() if isinstance(label, np.generic) else label for label in labels]
    shown = ", ".join(map(repr, plain[:_NAMES_SHOWN]))
    return shown if len(plain) <= _NAMES_SHOWN else f"{shown} and {len(plain) - _NAMES_SHOWN} more"


def _as_array(values: ArrayLike) -> np.ndarray:
    try:
        return np.asarray(values)
    except ValueError:
        raise ChainError("rows of different lengths do not make a square matrix") from None


def _as_floats(values: np.ndarray, what: str) -> Floats:
    try:
        if not np.iscomplexobj(values):
            return np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError):
        pass
    raise ChainError(f"{what} must hold real numbers only")


def _check_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] == 0:
        raise ChainError(f"a transition matrix must be square and not empty; got shape {shape}")
    if shape[0] > MAX_NODES:
        raise ChainError(f"{shape[0]:,} nodes are beyond the limit of {MAX_NODES:,}")


def _check_rows(values: Floats, nodes: pd.Index, *, tolerance: float) -> None:
    if len(bad := np.flatnonzero(~np.isfinite(values).all(axis=1))):
        raise ChainError(f"probabilities must be finite; row {names(nodes[bad])} has NaN or inf")
    if len(bad := np.flatnonzero((values < 0).any(axis=1))):
        raise ChainError(f"probabilities cannot be negative, as in row {names(nodes[bad])}")
    totals = values.sum(axis=1)
    if len(bad := np.flatnonzero(abs(totals - 1) > tolerance)):
        raise ChainError(
            f"the matrix is not stochastic: row {names(nodes[bad][:1])} sums to "
            f"{totals[bad][0]:.10g}, not 1. Divide each row by its sum."
        )


def separate_groups(weights: Floats, nodes: pd.Index) -> str:
    """Describe the largest groups of nodes that cannot all reach one another; "" if all can."""
    count, group = connected_components(possible_moves(weights), connection="strong")
    if count == 1:
        return ""
    largest = np.argsort(-np.bincount(group), kind="stable")[:_NAMES_SHOWN]
    listed = [f"[{names(nodes[group == number])}]" for number in largest]
    return f"{count} groups: {', '.join(listed)}{', ...' * (count > len(listed))}"
