"""Reversible chains, which are similar to symmetric matrices and so have a safe decomposition."""

from dataclasses import replace

import numpy as np
from scipy import linalg

from bikemeet.engine.arrays import EPSILON, Floats
from bikemeet.engine.single.spectrum import Spectrum, slowest_first

_BALANCE_TOLERANCE = 1e-12
_SLOW_GAP, _VERY_SLOW_GAP = 1e-3, 3e-5
_MOST_SHARPENED = 300


def is_reversible(matrix: Floats, stationary: Floats) -> bool:
    """Say whether as much probability flows each way between every two nodes."""
    return stationary.min() >= np.finfo(np.float64).tiny and all(
        np.allclose(share * row, stationary * column, rtol=_BALANCE_TOLERANCE, atol=0)
        for share, row, column in zip(stationary, matrix, matrix.T, strict=True)
    )


def reversible_spectrum(matrix: Floats, stationary: Floats) -> Spectrum:
    """Decompose diag(sqrt(p)) W diag(1 / sqrt(p)), and scale its eigenvectors back."""
    scale = np.sqrt(stationary)[:, None]
    symmetric = scale * matrix / scale.T
    symmetric[np.diag_indices_from(symmetric)] -= 1
    shifted, right = linalg.eigh(symmetric.T, driver="evd", overwrite_a=True, check_finite=False)
    right /= scale
    values = shifted + 1
    gaps = np.sort(1 - abs(values))
    # The two smallest gaps may just be those of 1 and -1.
    sharpen = (gaps[2:3] < _VERY_SLOW_GAP).any() and (gaps < _SLOW_GAP).sum() <= _MOST_SHARPENED
    for sign in (1, -1) if sharpen else ():
        slow = sign * values > 1 - _SLOW_GAP
        exact_gaps, rotation = np.linalg.eigh(_roughness(matrix, stationary, right[:, slow], sign))
        values[slow], right[:, slow] = sign * (1 - exact_gaps), right[:, slow] @ rotation
    order = slowest_first(values)
    right = np.ascontiguousarray(right[:, order])
    skew = float(scale.max() / scale.min())
    spectrum = Spectrum(values[order], right, right * scale**2, 8 * EPSILON, skew)
    return replace(spectrum, drift=EPSILON / 2) if sharpen else spectrum


def _roughness(matrix: Floats, stationary: Floats, modes: Floats, sign: int) -> Floats:
    """Return I - sign * W in the basis of some slow modes, without cancellation.

    A long ring's results hang on gaps 1 - |eigenvalue| near 1e-6, of which a decomposition gets
    nine digits. But a gap is also half the mean of (v(i) - sign * v(j))^2 over the moves i -> j,
    a sum of positive terms.
    """
    form = np.zeros((modes.shape[1], modes.shape[1]))
    for share, row, here in zip(stationary, matrix, modes, strict=True):
        ends = np.flatnonzero(row)
        jumps = here - sign * modes[ends]
        form += jumps.T * (share * row[ends] / 2) @ jumps
    return form
