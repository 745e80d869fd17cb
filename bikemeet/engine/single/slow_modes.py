"""Decompose only the slow modes of a large chain, and take its first steps exactly.

The eigenvectors of a real origin-destination matrix are often nearly parallel, but the trouble
lies among eigenvalues near zero, and a few dozen steps erase those. So:

1. A few short powers and a few long ones give every early diagonal, as ``powers`` explains.
2. By some step L the power has low rank. Its product with random vectors spans its range, and the
   last of them measure what is left out (Halko, Martinsson and Tropp, 2011).
3. W restricted to that range is a small matrix, whose eigenvalues carry on from step L.

This is both safer and quicker than a full decomposition.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

import numpy as np

from bikemeet.engine.arrays import Floats, compact
from bikemeet.engine.single.powers import Powers
from bikemeet.engine.single.spectrum import Spectrum, cancellation, general_spectrum

_SHORT_CUTS = {0.1: (2, 4, 5), 0.04: (2, 4, 6, 7)}
"""Steps to make, above a share of possible moves; a thinner chain mixes more slowly. With 0 and 1,
two of them add up to any step as far as twice the last."""
_THIN_STRIDE = 8
_FIRST_ONSET, _LAST_ONSET = 12, 100
_LEAST_WIDTH, _WIDTH_A_STEP = 0.1, 1 / 300
"""Random vectors, as shares of the nodes."""
_LEFT_OUT = 1e-11
_SPARE_VECTORS = 8


def slow_spectrum(matrix: Floats) -> Spectrum | None:
    """Return the slow modes, or None if there are too many for this route to pay."""
    # Nodes that mostly hold on to the walker each bring a slow mode of their own.
    if np.median(matrix.diagonal()) > 0.5:
        return None
    moves = compact(matrix)
    if (factors := _low_rank_power(Powers(matrix, moves))) is None:
        return None
    returns, basis, coordinates = factors
    return replace(_restrict(moves, basis, coordinates), early_returns=returns)


def _low_rank_power(powers: Powers) -> tuple[Floats, Floats, Floats] | None:
    """Return the diagonals of the powers below some L, and W^L as a basis and coordinates."""
    for returns, factors in _tries(powers):
        # Steps and vectors both cost time, and more of either will do: raise them together.
        width = int(len(powers[1]) * (_LEAST_WIDTH + len(returns) * _WIDTH_A_STEP))
        if (basis := _range(factors, width + _SPARE_VECTORS)) is not None:
            return returns, basis, reduce(np.matmul, factors, basis.T)
    return None


def _tries(powers: Powers) -> Iterator[tuple[Floats, list[Floats]]]:
    """Yield, for growing L, the diagonals of all powers below L and the factors of W^L."""
    filled = np.count_nonzero(powers[1]) / powers[1].size
    steps = next((steps for least, steps in _SHORT_CUTS.items() if filled > least), ())
    stride, next_try = min(max(steps, default=_THIN_STRIDE), powers.room), _FIRST_ONSET
    if steps and stride == steps[-1]:
        powers.make(*steps)
        returns = np.array(powers.diagonals(2 * stride + 1))
        yield returns, [powers[1], powers[stride], powers[stride]]
        next_try = 3 * stride
    for returns, factors in powers.in_strides(stride):
        if (onset := len(returns)) >= next_try:
            yield returns, factors
            if onset >= _LAST_ONSET:
                return
            next_try = min(onset * 5 // 4, _LAST_ONSET)


def _range(factors: list[Floats], width: int) -> Floats | None:
    """Return an orthonormal basis of the product's range, if ``width`` vectors hold it."""
    vectors = np.random.default_rng(0).standard_normal((len(factors[0]), width))
    for factor in reversed(factors):
        vectors = factor @ vectors
    basis, triangle = np.linalg.qr(vectors)
    rank = np.flatnonzero(abs(triangle.diagonal()) > _LEFT_OUT)[-1] + 1 + _SPARE_VECTORS
    return basis[:, :rank] if rank <= width else None


def _restrict(moves: Floats, basis: Floats, coordinates: Floats) -> Spectrum:
    """Decompose W within the range of W^L = basis @ coordinates."""
    small = general_spectrum(basis.T @ (moves @ basis))
    right, left = basis @ small.right, coordinates.T @ small.left
    noise = _LEFT_OUT / np.sqrt(len(basis)) + cancellation(right, left)
    return Spectrum(small.values, right, left, noise if np.isfinite(small.noise) else np.inf)
