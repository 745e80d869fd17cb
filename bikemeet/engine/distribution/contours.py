"""From a signal in time to its generating function at points of a contour, and back.

Damped by exp(-sigma t), a cumulative distribution is a Fourier series over a span a few times
longer than the times asked for (Abate and Whitt, 1992). All of its harmonics give every step
exactly. Where the distribution is smooth, a few dozen do, however long the span: fading them out
along an error function keeps whatever happened near t = 0 from ringing into later times.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from scipy import fft, special

from bikemeet.engine.arrays import Floats, Numbers
from bikemeet.engine.distribution.signals import Series, Signals
from bikemeet.engine.joint.moments import Selection
from bikemeet.engine.joint.step_sums import Stretch
from bikemeet.engine.single.route import Steps

Curve: TypeAlias = Callable[[Floats], Floats]
"""From the index of a target's last chance so far, or a time in continuous mode, to the chance
of having arrived. Both have the axes time, answer and lag."""

HARMONICS = 88
DAMPING = 22.0
"""Over a whole span, so that later spans add exp(-22) of theirs."""
_FADE, _CHECK = 7.0, 0.8
_EXACT_DAMPING, _EXACT_SPANS = 30.0, 4
_STEPS_IN_A_BATCH = 2**12
_SMOOTH_DEGREE, _NOISE = 20, 1e-12


class Contour(ABC):
    """Serves the times up to ``top``, in cycles or in continuous time, and down to half of it."""

    key: Hashable
    """Contours with equal keys sample the same times; None shares them with no other."""
    pulse: float
    """The signals' limit, as a multiple of the long-run share."""
    steady: Numbers
    """The transform of the constant 1."""
    importance: Floats
    """How much each sample counts in a transform."""

    @abstractmethod
    def series(self, selection: Selection, offsets: Floats) -> Series: ...

    @abstractmethod
    def sample(self, series: Series) -> Floats: ...

    @abstractmethod
    def moment(self, index: int) -> Any:
        """Return the time of one sample, as a series takes it."""

    @abstractmethod
    def transform(self, samples: Floats) -> Numbers: ...

    @abstractmethod
    def invert(self, passage: Numbers, lags: Floats) -> tuple[Curve, Floats]:
        """Return the cumulative distribution, and for each answer how much it may be off."""

    def roughness(self, samples: Floats) -> Floats:
        """Return how much chance, in each column, may hide in what this contour cannot resolve."""
        return np.zeros(samples.shape[1])

    def unmoved(self, rates: Floats) -> Numbers:
        """Return the transform of the chance of no move yet, which is no arrival."""
        return np.zeros((1, 1))

    def from_equilibrium(self, rates: Floats) -> Numbers:
        """Return the transform of the arrivals from stationary starts, over the long-run share."""
        return self.pulse * self.steady[:, None] - self.unmoved(rates)


class _InCycles(Contour):
    def __init__(self, signals: Signals, stretches: Sequence[Steps]) -> None:
        self._signals, self._stretches, self.pulse = signals, stretches, float(signals.cycle)
        self._times = np.concatenate([steps.values for steps in stretches])

    def series(self, selection: Selection, offsets: Floats) -> Series:
        return self._signals.in_cycles(selection, offsets)

    def sample(self, series: Series) -> Floats:
        parts = (part for steps in self._stretches for part in steps.split(_STEPS_IN_A_BATCH))
        return np.concatenate([series(part).reshape(part.count, -1) for part in parts])

    def moment(self, index: int) -> Steps:
        return Steps(int(self._times[index]), 1, 1)


class Circle(_InCycles):
    """All harmonics, by the fast Fourier transform: exact, at a cost in proportion to the time."""

    def __init__(self, signals: Signals, top: int) -> None:
        self._count = top + 2
        super().__init__(signals, [Steps(0, 1, min(self._count, signals.cycle_horizon))])
        self._span = fft.next_fast_len(_EXACT_SPANS * self._count, real=True)
        self._damping = np.exp(-_EXACT_DAMPING / self._span * np.arange(self._count))
        waves = _EXACT_DAMPING + 2j * np.pi * np.arange(self._span // 2 + 1)
        self.steady = -1 / np.expm1(-waves / self._span)
        self.key, self.importance = None, self._damping[: len(self._times)]

    def transform(self, samples: Floats) -> Numbers:
        return fft.rfft(self.importance[:, None] * samples, self._span, axis=0)

    def invert(self, passage: Numbers, lags: Floats) -> tuple[Curve, Floats]:
        damped = fft.irfft(passage * self.steady[:, None, None], self._span, axis=0)
        table = damped[: self._count] / self._damping[:, None, None]
        # Rounding must not give a chance to the steps before the first possible one.
        table[table < 10 * _NOISE * table[-1]] = 0

        def at(index: Floats) -> Floats:
            return np.take_along_axis(table, index.astype(np.int64), axis=0)

        return at, np.zeros(len(lags))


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

    def invert(self, passage: Numbers, time_of: Curve, probes: Floats) -> tuple[Curve, Floats]:
        """Return the curve, and how much it changes at the ``probes`` with fewer harmonics."""
        edge = self.numbers.max() - HARMONICS / 2
        curve, cruder = (self._curve(passage, time_of, at) for at in (edge, _CHECK * edge))
        return curve, abs(curve(probes) - cruder(probes)).sum(axis=2).max(axis=0)

    def _curve(self, passage: Numbers, time_of: Curve, edge: float) -> Curve:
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


class Arcs(_InCycles):
    """The harmonics near each ``beat``-th root of unity, from strided sums.

    They serve a distribution that is smooth when looked at once in ``beat`` cycles.
    """

    def __init__(self, signals: Signals, top: int, beat: int, plan: Sequence[Stretch]) -> None:
        super().__init__(signals, [stretch.steps for stretch in plan])
        self.key, self._top, span = ("arcs", beat), float(top), 2.0 * top
        self._phases = np.concatenate([stretch.steps.modulo(beat) for stretch in plan])
        weights = np.concatenate([stretch.weights for stretch in plan])
        self.importance = weights * np.exp(-DAMPING * (self._times / span))
        turns, numbers = np.divmod(np.arange(beat * (HARMONICS + 1)), HARMONICS + 1)
        exponents = DAMPING + 2j * np.pi * numbers
        self.steady = -1 / np.expm1(-exponents / span - 2j * np.pi * turns / beat)
        self._band = Band(1.0 * numbers, exponents, self.steady / span, span, turns, beat)

    @cached_property
    def _waves(self) -> Numbers:
        times = self._times[self._times < 2 * self._band.span] / self._band.span
        return harmonics(times, HARMONICS) * self.importance[: len(times)]

    def transform(self, samples: Floats) -> Numbers:
        beat, phases = self._band.beat, self._phases[: self._waves.shape[1]]
        rows = (np.flatnonzero(phases == phase) for phase in range(beat))
        by_phase = [real_product(self._waves[:, own], samples[own]) for own in rows]
        return fft.fft(by_phase, axis=0).reshape(len(self.steady), -1)

    def invert(self, passage: Numbers, lags: Floats) -> tuple[Curve, Floats]:
        return self._band.invert(passage, lambda index: index, probes(self._top).round())

    def roughness(self, samples: Floats) -> Floats:
        served = (self._times >= self._top / 2) & (self._times <= self._top)
        rows = (served & (self._phases == phase) for phase in range(self._band.beat))
        sizes = np.max([ripple(self._times[own], samples[own]) for own in rows], axis=0)
        # The slowest wave that is missed gathers chance for longest.
        missed: Floats = sizes * (self._top / 60)
        return missed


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
    return np.maximum(strays - _NOISE * abs(samples).max(axis=0), 0)
