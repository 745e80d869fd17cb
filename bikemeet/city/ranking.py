"""Ranks that rounding noise cannot change."""

import numpy as np
from numpy.typing import NDArray


def ranks(values: NDArray[np.floating]) -> NDArray[np.int64]:
    """Number the values from 1, smallest first; those equal to ten digits keep their order.

    >>> ranks(np.array([0.1 + 0.2, np.inf, 0.3, -1])).tolist()
    [2, 4, 3, 1]
    """
    rounded = [float(f"{value:.9e}") for value in values]
    return np.argsort(np.argsort(rounded, kind="stable")).astype(np.int64) + 1
