"""Eigenvalues and eigenvectors as users ask for them; passage times do not depend on these."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.linalg import ArpackError, eigs

from bikemeet.engine.arrays import compact
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.single.chain import Chain
from bikemeet.engine.single.spectrum import slowest_first

Complex = NDArray[np.complex128]

_WORST_CONDITION = 1e7
_ITERATE_FROM = 400
_SPARE_VALUES, _RESTARTS = 6, 60
_FAINTEST_MODE, _SMALL_CORRECTION = 1e-10, 3e-7


def right_eigenpairs(chain: Chain) -> tuple[Complex, Complex]:
    """Return the eigenvalues, slowest first, and eigenvectors of unit length as columns."""
    if chain.reversible:
        values, vectors = chain.spectrum.values, chain.spectrum.right
    else:
        values, vectors = np.linalg.eig(chain.matrix)
    order = slowest_first(values)
    vectors = (vectors / np.linalg.norm(vectors, axis=0))[:, order].astype(np.complex128)
    vectors[:, 0] = 1 / np.sqrt(len(values))
    return _with_exact_one(values[order]), vectors


def left_eigenvectors(right: Complex) -> Complex:
    """Return the rows that are dual to the right eigenvectors, if those form a sound basis."""
    if not np.linalg.cond(right, 1).real < _WORST_CONDITION * len(right):
        raise PrecisionError(
            "the matrix is defective, or too nearly so to have a reliable basis of eigenvectors. "
            "Passage times do not need one."
        )
    return np.linalg.inv(right).astype(np.complex128)


def leading_eigenvalues(chain: Chain, count: int) -> Complex:
    """Return the slowest eigenvalues, by Arnoldi iteration where that is quicker and converges."""
    size = len(chain.matrix)
    wanted = count + chain.equilibrium(in_steps=True).period + _SPARE_VALUES
    # Iteration would overlook the repeated eigenvalues that symmetric networks are full of.
    if chain.reversible:
        return _with_exact_one(chain.spectrum.values[:count])
    values = None
    if size >= max(_ITERATE_FROM, 8 * wanted):
        values = _from_slow_modes(chain, count)
        values = _iterate(chain, wanted) if values is None else values
    if values is None:
        values = np.linalg.eigvals(chain.matrix).astype(np.complex128)
    return _with_exact_one(values[slowest_first(values)][:count])


def _from_slow_modes(chain: Chain, count: int) -> Complex | None:
    """Polish the modes that passage times have already paid for, if they are sharp enough.

    The quotient of a left and a right eigenvector has the product of their errors, so a small
    correction leaves an error that goes as its square: on cities, up to 4,000 times that.
    """
    if "spectrum" not in vars(chain) or not np.isfinite((modes := chain.spectrum).noise):
        return None
    upper = modes.values[:count]
    # One mode stands for each conjugate pair.
    upper = upper[: np.searchsorted(np.cumsum(1 + (upper.imag > 0)), count) + 1]
    paired = upper.imag > 0
    if len(upper) + paired.sum() < count or abs(upper[-1]) ** modes.onset < _FAINTEST_MODE:
        return None
    right = np.ascontiguousarray(modes.right[:, : len(upper)], np.complex128)
    left = modes.left[:, : len(upper)].conj()
    moved = (chain.matrix @ right.view(np.float64)).view(np.complex128)
    values = (left * moved).sum(axis=0) / (left * right).sum(axis=0)
    if not abs(values - upper).max() < _SMALL_CORRECTION:
        return None
    return np.concatenate([values[~paired].real, values[paired], values[paired].conj()])


def _iterate(chain: Chain, count: int) -> Complex | None:
    start = np.random.default_rng(0).standard_normal(len(chain.matrix))
    try:
        return eigs(
            compact(chain.matrix),
            count,
            v0=start,
            ncv=3 * count,
            maxiter=_RESTARTS,
            return_eigenvectors=False,
        )
    except ArpackError:
        return None


def _with_exact_one(values: NDArray[np.inexact]) -> Complex:
    exact = values.astype(np.complex128)
    exact[:1] = 1
    return exact
