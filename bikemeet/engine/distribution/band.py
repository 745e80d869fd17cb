"""A smooth distribution from a few dozen of its harmonics, however late the time.

Fading them out along an error function keeps whatever happened near t = 0 from ringing into the
times that are asked for.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import special

from bikemeet.engine.arrays import Floats, Numbers

ByIndex: TypeAlias = Callable[[Floats], Floats]
"""From the index of a target's last chance so far, or a time in continuous mode, to the chance
of having arrived. Both have the axes time, answer and lag."""

HARMONICS = 88
DAMPING = 22.0
"""Over a whole span, so that later spans add exp(-22) of theirs."""
_FADE, _CHECK = 7.0, 0.8
NOISE = 1e-12
_SMOOTH_DEGREE = 20


@dataclass(frozen=True, eq=False)
class Band:
    """Harmonics that fade out: the chance is the real part of a sum of terms exp(exponent t)."""

    numbers: Floats
    exponents: Numbers
    """For a time of one span."""
    scale: Numbers
    span: float
    turns: Numbers
    """Near which root of unity each harmonic lies, as a share of ``beat``."""
    beat: int = 1

    def invert(self, passage: Numbers, time_of: ByIndex, probes: Floats) -> tuple[ByIndex, Floats]:
        """Return the curve, and how much it changes at the ``probes`` with fewer harmonics."""
        edge = self.numbers.max() - HARMONICS / 2
        curve, cruder = (self._curve(passage, time_of, at) for at in (edge, _CHECK * edge))
        return curve, abs(curve(probes) - cruder(probes)).sum(axis=2).max(axis=0)

    def _curve(self, passage: Numbers, time_of: ByIndex, edge: float) -> ByIndex:
        fading = special.erfc((self.numbers - edge) / _FADE) / (1 + (self.numbers == 0))
        # Later spans add this much to a distribution that has reached 1.
        fading *= -math.expm1(-DAMPING)
        terms = np.moveaxis(passage, 0, -1) * (fading * self.scale)

        def at(index: Floats) -> Floats:
            times = time_of(index)[..., None]
            phases = self.exponents * (times / self.span)
            if self.beat > 1:
                phases += 2j * np.pi / self.beat * (times % self.beat * self.turns)
            chances: Floats = (terms * np.exp(phases)).real.sum(axis=-1)
            return chances

        return at


def bearing(times: Floats) -> Floats:
    """Return how much a signal at some times, in spans, bears on the times that are served."""
    weights: Floats = np.exp(-DAMPING * np.maximum(times - 0.5, 0))
    return weights


def probes(top: float) -> Floats:
    """Return a few uneven times that a contour serves."""
    return np.geomspace(top / 2, top, 7)[:, None, None]


def harmonics(times: Floats, count: int) -> Numbers:
    """Return exp(-2 pi i k t), with a row for each k from 0 to ``count``."""
    waves = np.ones((count + 1, len(times)), dtype=np.complex128)
    waves[1:] = np.exp(-2j * np.pi * times)
    return np.cumprod(waves, axis=0, out=waves)


def real_product(waves: Numbers, samples: Floats) -> Numbers:
    """Return waves @ samples without making the samples complex."""
    real, imaginary = np.split(np.vstack([waves.real, waves.imag]) @ samples, 2)
    product: Numbers = real + 1j * imaginary
    return product


def ripple(times: Floats, samples: Floats) -> Floats:
    """Return how far each column strays from a smooth curve, beyond rounding."""
    if len(times) <= _SMOOTH_DEGREE:
        return np.zeros(samples.shape[1])
    across = 2 * (times - times[0]) / (times[-1] - times[0]) - 1
    smooth = np.linalg.qr(np.polynomial.chebyshev.chebvander(across, _SMOOTH_DEGREE))[0]
    strays = abs(samples - smooth @ (smooth.T @ samples)).max(axis=0)
    beyond_noise: Floats = np.maximum(strays - NOISE * abs(samples).max(axis=0), 0)
    return beyond_noise
