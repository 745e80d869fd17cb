"""Array types, and the two facts about floating-point matrices that every module needs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Booleans = NDArray[np.bool_]
Numbers = NDArray[Any]
"""Real or complex, whichever the eigenvalues are."""

EPSILON = float(np.finfo(np.float64).eps)

# Below this share of nonzero entries, a sparse product beats BLAS.
_SPARSE_SHARE = 0.04


def compact(matrix: Floats) -> "Floats | sparse.csr_array[np.float64]":
    """Return the matrix in the form, dense or sparse, that multiplies faster."""
    if np.count_nonzero(matrix) < _SPARSE_SHARE * matrix.size:
        return sparse.csr_array(matrix)
    return matrix
