"""Array types, the sparse forms and blocks of a dense matrix, and Poisson weights."""

from collections.abc import Iterator
from functools import cache
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from threadpoolctl import ThreadpoolController

Floats = NDArray[np.floating]
Integers = NDArray[np.int64]
Booleans = NDArray[np.bool_]
Numbers = NDArray[Any]
"""Real or complex, whichever the eigenvalues are."""

EPSILON = float(np.finfo(np.float64).eps)

_ROWS_IN_A_BLOCK = 500
_SPARSE_SHARE, _SPARSE_SHARE_ON_ONE_THREAD = 0.04, 0.1
"""Below this share of nonzero entries a sparse product, which has one thread, beats BLAS."""


def compact(matrix: Floats) -> Floats:
    """Return the matrix, or a sparse stand-in for use in products if that is faster."""
    share = np.count_nonzero(matrix) / matrix.size
    if share < _SPARSE_SHARE or (share < _SPARSE_SHARE_ON_ONE_THREAD and blas_threads() == 1):
        return cast(Floats, sparse.csr_array(matrix))
    return matrix


def blas_threads() -> int:
    """Return how many threads a matrix product gets, or 0 if its library does not tell."""
    return int(min((library["num_threads"] for library in blas_libraries().info()), default=0))


@cache
def blas_libraries() -> ThreadpoolController:
    """Search once: it holds the loader's lock, for which a thread with the GIL may be waiting."""
    return ThreadpoolController().select(user_api="blas")


def row_blocks(size: int) -> Iterator[slice]:
    """Cut a square matrix's rows into blocks, so that work on it needs no copy of the whole."""
    return (slice(first, first + _ROWS_IN_A_BLOCK) for first in range(0, size, _ROWS_IN_A_BLOCK))


def possible_moves(matrix: Floats) -> "sparse.csr_array[np.float64]":
    """Return the chain's graph, in which even the faintest chance counts as a move."""
    possible = matrix > 0
    ends = np.flatnonzero(possible) % len(matrix)
    starts = np.append(0, np.count_nonzero(possible, axis=1).cumsum())
    parts = np.ones(len(ends)), ends.astype(np.int32), starts.astype(np.int32)
    return sparse.csr_array(parts, shape=matrix.shape)


def poisson_weights(mean: float, fewest: int, most: int) -> Floats:
    """Return the Poisson chances of the counts from ``fewest`` to ``most``, scaled to sum to 1."""
    logarithms = np.cumsum(np.append(0, np.log(mean / np.arange(fewest + 1, most + 1))))
    weights: Floats = np.exp(logarithms - logarithms.max())
    weights /= weights.sum()
    return weights
