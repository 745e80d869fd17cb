"""A chain's powers as a sum of geometric modes, with a measure of how far to trust them."""

from dataclasses import dataclass, field, replace

import numpy as np

from bikemeet.engine.arrays import EPSILON, Floats, Numbers
from bikemeet.engine.single.periods import Equilibrium

_NUDGE = 1e-6


@dataclass(frozen=True, eq=False)
class Spectrum:
    """W^(onset + t) = Re(right @ diag(values^t) @ left^H), for all t >= 0.

    One mode stands for each conjugate pair. The eigenvalue 1 comes first, then the others by
    falling modulus.
    """

    values: Numbers
    right: Numbers
    left: Numbers
    noise: float
    """The rounding error of a diagonal entry of a power."""
    skew: float = 1.0
    """How many times larger that error may be off the diagonal."""
    drift: float = 4 * EPSILON
    """The rounding error of a slow eigenvalue, which its powers gain at every step."""
    early_returns: Floats = field(default_factory=lambda: np.empty((0, 0)))
    """The diagonals of the powers before the onset, one a row."""

    @property
    def onset(self) -> int:
        return len(self.early_returns)

    def aligned_with(self, equilibrium: Equilibrium) -> "Spectrum":
        """Remove from the decaying modes what rounding has mixed into them of the lasting ones.

        The mixing grows as an eigenvalue nears 1, whereas the equilibrium is known exactly.
        """
        if np.isinf(self.noise):
            return self
        decaying, shares = slice(equilibrium.lasting_modes, None), equilibrium.stationary
        right, left = self.right.copy(), self.left.copy()
        by_class = np.eye(equilibrium.period)[equilibrium.classes].T * (equilibrium.period * shares)
        right[:, decaying] -= (by_class @ right[:, decaying])[equilibrium.classes]
        left.T[decaying] = equilibrium.transient(left.T[decaying])
        return replace(self, right=right, left=left)

    def without_first(self, count: int) -> "Spectrum":
        rest = slice(count, None)
        return replace(
            self, values=self.values[rest], right=self.right[:, rest], left=self.left[:, rest]
        )


def slowest_first(values: Numbers) -> Numbers:
    """Return the order: 1, then by falling modulus, real part and imaginary part.

    Moduli and real parts that differ by rounding alone count as equal.
    """
    others = np.arange(len(values)) != np.argmin(abs(values - 1))
    return np.lexsort((-values.imag, _ranks(-values.real), _ranks(-abs(values)), others))


def _ranks(values: Floats) -> Numbers:
    order = np.argsort(values)
    ranks = np.empty(len(values), dtype=np.int64)
    ranks[order] = np.cumsum(np.diff(values[order], prepend=-np.inf) > 1e-12)
    return ranks


def general_spectrum(matrix: Floats) -> Spectrum:
    """Decompose any square matrix. If it is defective, or nearly so, the noise shows it."""
    # Rounding grows with the entries, and those of a chain that mostly waits are small in W - I.
    shifted, vectors = np.linalg.eig(matrix - np.eye(len(matrix)))
    values = shifted + 1
    order = slowest_first(values)
    order = order[values.imag[order] >= 0]
    values, right = values[order], np.ascontiguousarray(vectors[:, order])
    paired = values.imag > 0
    # Real and imaginary parts span the same space, and invert in a quarter of the time.
    try:
        inverse = np.linalg.inv(np.hstack([right.real, right[:, paired].imag]))
    except np.linalg.LinAlgError:
        return Spectrum(values, right, np.zeros_like(right), np.inf)
    left = inverse[: len(values)].T.astype(right.dtype, order="C")
    if paired.any():
        left[:, paired] += 1j * inverse[len(values) :].T
    return Spectrum(values, right, left, cancellation(right, left))


def nudged_spectrum(matrix: Floats) -> Spectrum:
    """Return modes that give exp(t (W - I)) even where W is defective.

    A random nudge of size d splits repeated eigenvalues, and makes the eigenvectors usable. The
    mean of two opposite nudges is wrong only by d^2. Nudging each rate in proportion to itself
    keeps that so for slow modes, unless they ring for many cycles.
    """
    size = len(matrix)
    direction = np.random.default_rng(0).standard_normal((size, size)) / np.sqrt(size)
    nudge = _NUDGE * (matrix @ direction - direction)
    up, down = general_spectrum(matrix + nudge), general_spectrum(matrix - nudge).without_first(1)
    values = np.concatenate([up.values, down.values])
    order = slowest_first(values)
    right = np.hstack([up.right, down.right]).take(order, axis=1)
    left = np.hstack([up.left, down.left]).take(order, axis=1)
    left[:, 1:] /= 2
    rates = 1 - values[order[1:]]
    ringing = np.max(abs(rates) / np.maximum(rates.real, EPSILON), initial=1)
    return Spectrum(
        values[order], right, left, (up.noise + down.noise) / 2 + (_NUDGE * ringing) ** 2
    )


def cancellation(right: Numbers, left: Numbers) -> float:
    """Return the rounding error of adding up modes, which may be far larger than their sum."""
    with np.errstate(over="ignore", invalid="ignore"):
        size = float(np.max(np.linalg.norm(right, axis=0) * np.linalg.norm(left, axis=0)))
    return 4 * EPSILON * size if size < 1 / EPSILON else np.inf
