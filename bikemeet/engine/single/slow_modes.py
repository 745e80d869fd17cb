"""Decompose only the slow modes of a large chain, and take its first steps exactly.

The eigenvectors of a real origin-destination matrix are often nearly parallel, but the trouble
lies among eigenvalues near zero, and a few dozen steps erase those. So:

1. The diagonal of W^(a + b) is a row-by-row dot product of W^a with the transpose of W^b. A few
   short powers and a few long ones give every early diagonal for a handful of matrix products.
2. By some step L the power has low rank. Its product with random vectors spans its range, and the
   last of them measure what is left out (Halko, Martinsson and Tropp, 2011).
3. W restricted to that range is a small matrix, whose eigenvalues carry on from step L.

This is both safer and quicker than a full decomposition.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

import numpy as np
from scipy import sparse

from bikemeet.engine.arrays import Floats, compact, row_blocks
from bikemeet.engine.single.spectrum import Spectrum, cancellation, general_spectrum

_FIRST_TRY, _LAST_TRY = 12, 100
_SHORT_CUT, _WELL_FILLED = 11, 0.1
"""Two of 0, 1, 2, 4 and 5 add up to any step below 11, so three products reach it and not four.
It is tried where this share of all moves is possible; a thinner chain seldom mixes so soon."""
_LEFT_OUT = 1e-11
_SPARE_VECTORS = 8
_FEWEST_POWERS, _FLOATS_IN_POWERS = 3, 2**26
"""More short powers save a few products, which is not worth gigabytes."""


def slow_spectrum(matrix: Floats) -> Spectrum | None:
    """Return the slow modes, or None if there are too many for this route to pay."""
    # Nodes that mostly hold on to the walker each bring a slow mode of their own.
    if np.median(matrix.diagonal()) > 0.5:
        return None
    if (factors := _low_rank_power(matrix)) is None:
        return None
    returns, basis, coordinates = factors
    return replace(_restrict(matrix, basis, coordinates), early_returns=returns)


def _low_rank_power(matrix: Floats) -> tuple[Floats, Floats, Floats] | None:
    """Return the diagonals of the powers below some L, and W^L as a basis and coordinates."""
    next_try = _SHORT_CUT
    for returns, factors in _powers(matrix):
        onset = len(returns)
        if onset < next_try:
            continue
        # Steps and vectors both cost time, and more of either will do: raise them together.
        width = len(matrix) * (onset + _FIRST_TRY) // (3 * _LAST_TRY)
        if onset == _SHORT_CUT:
            width = len(matrix) // 8  # These cost less than the product that is saved.
        if (basis := _range(factors, width + _SPARE_VECTORS)) is not None:
            return returns, basis, reduce(np.matmul, factors, basis.T)
        if onset >= _LAST_TRY:
            break
        next_try = min(onset * 5 // 4, _LAST_TRY)
    return None


def _powers(matrix: Floats) -> Iterator[tuple[Floats, list[Floats]]]:
    """Yield, for growing L, the diagonals of all powers below L and the factors of W^L."""
    moves, powers = compact(matrix), {1: matrix}
    room = max(_FEWEST_POWERS, _FLOATS_IN_POWERS // matrix.size)
    if room >= 5 and np.count_nonzero(matrix) > _WELL_FILLED * matrix.size:
        for first, second in ((1, 1), (2, 2), (1, 4)):
            powers[first + second] = powers[first] @ powers[second]
        yield np.array(_diagonals(powers, _SHORT_CUT)), [matrix, powers[5], powers[5]]
    stride = max(*powers, min(8 if sparse.issparse(moves) else 4, room))
    for step in sorted({*range(2, stride + 1)} - powers.keys()):
        powers[step] = moves @ powers[step - 1]
    returns, transposed_long = _diagonals(powers, stride + 1), powers[stride].T.copy()
    while True:
        returns += [np.einsum("ij,ij->i", transposed_long, powers[step]) for step in sorted(powers)]
        yield np.array(returns[:-1]), [transposed_long.T, powers[stride]]
        for rows in row_blocks(len(matrix)):
            transposed_long[rows] = transposed_long[rows] @ powers[stride].T


def _diagonals(powers: dict[int, Floats], stop: int) -> list[Floats]:
    """Return those of the steps below ``stop``, each from one of the powers or from two."""
    pairs = {a + b: (powers[a], powers[b]) for a in powers for b in powers}
    later = (
        powers[step].diagonal() if step in powers else np.einsum("ij,ji->i", *pairs[step])
        for step in range(1, stop)
    )
    return [np.ones(len(powers[1])), *later]


def _range(factors: list[Floats], width: int) -> Floats | None:
    """Return an orthonormal basis of the product's range, if ``width`` vectors hold it."""
    vectors = np.random.default_rng(0).standard_normal((len(factors[0]), width))
    for factor in reversed(factors):
        vectors = factor @ vectors
    basis, triangle = np.linalg.qr(vectors)
    rank = np.flatnonzero(abs(triangle.diagonal()) > _LEFT_OUT)[-1] + 1 + _SPARE_VECTORS
    return basis[:, :rank] if rank <= width else None


def _restrict(matrix: Floats, basis: Floats, coordinates: Floats) -> Spectrum:
    """Decompose W within the range of W^L = basis @ coordinates."""
    small = general_spectrum(basis.T @ (compact(matrix) @ basis))
    right, left = basis @ small.right, coordinates.T @ small.left
    noise = _LEFT_OUT / np.sqrt(len(matrix)) + cancellation(right, left)
    return Spectrum(small.values, right, left, noise if np.isfinite(small.noise) else np.inf)
