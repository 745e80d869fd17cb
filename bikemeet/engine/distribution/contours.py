"""From a signal in time to its generating function at points of a contour, and back.

Damped by exp(-sigma t), a cumulative distribution is a Fourier series over a span a few times
longer than the times asked for (the Abate-Whitt method). All of its harmonics give every step
exactly. Where the distribution is smooth, a ``band`` of them does, however long the span.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from scipy import fft

from bikemeet.engine.arrays import Floats, Numbers
from bikemeet.engine.distribution.band import (
    DAMPING,
    HARMONICS,
    NOISE,
    Band,
    ByIndex,
    bearing,
    harmonics,
    probes,
    real_product,
    ripple,
)
from bikemeet.engine.distribution.signals import Series, Signals
from bikemeet.engine.joint.moments import Selection
from bikemeet.engine.joint.step_sums import Stretch
from bikemeet.engine.single.route import Steps

_EXACT_DAMPING, _EXACT_SPANS = 30.0, 4
_STEPS_IN_A_BATCH = 2**12


class Contour(ABC):
    """Serves the times up to ``top``, in cycles or in continuous time, and down to half of it."""

    key: Hashable
    """Contours with equal keys sample the same times; None shares them with no other."""
    pulse: float
    """The signals' limit, as a multiple of the long-run share."""
    steady: Numbers
    """The transform of the constant 1."""
    importance: Floats
    """How much an error in each sample counts in the result."""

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
    def invert(self, passage: Numbers, lags: Floats) -> tuple[ByIndex, Floats]:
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
        self.key, self.importance = None, np.ones(len(self._times))

    def transform(self, samples: Floats) -> Numbers:
        return fft.rfft(self._damping[: len(samples), None] * samples, self._span, axis=0)

    def invert(self, passage: Numbers, lags: Floats) -> tuple[ByIndex, Floats]:
        damped = fft.irfft(passage * self.steady[:, None, None], self._span, axis=0)
        table = damped[: self._count] / self._damping[:, None, None]
        # Rounding must not give a chance to the steps before the first possible one.
        table[table < 10 * NOISE * table[-1]] = 0

        def at(index: Floats) -> Floats:
            return np.take_along_axis(table, index.astype(np.int64), axis=0)

        return at, np.zeros(len(lags))


class Arcs(_InCycles):
    """The harmonics near each ``beat``-th root of unity, from strided sums.

    They serve a distribution that is smooth when looked at once in ``beat`` cycles.
    """

    def __init__(self, signals: Signals, top: int, beat: int, plan: Sequence[Stretch]) -> None:
        super().__init__(signals, [stretch.steps for stretch in plan])
        self.key, self._top, span = ("arcs", beat), float(top), 2.0 * top
        self._phases = np.concatenate([stretch.steps.modulo(beat) for stretch in plan])
        self._weights = np.concatenate([stretch.weights for stretch in plan])
        self.importance = self._weights * bearing(self._times / span)
        turns, numbers = np.divmod(np.arange(beat * (HARMONICS + 1)), HARMONICS + 1)
        exponents = DAMPING + 2j * np.pi * numbers
        self.steady = -1 / np.expm1(-exponents / span - 2j * np.pi * turns / beat)
        self._band = Band(1.0 * numbers, exponents, self.steady / span, span, turns, beat)

    @cached_property
    def _waves(self) -> Numbers:
        times = self._times[self._times < 2 * self._band.span] / self._band.span
        damped: Floats = self._weights[: len(times)] * np.exp(-DAMPING * times)
        return harmonics(times, HARMONICS) * damped

    def transform(self, samples: Floats) -> Numbers:
        beat, phases = self._band.beat, self._phases[: self._waves.shape[1]]
        rows = (np.flatnonzero(phases == phase) for phase in range(beat))
        by_phase = [real_product(self._waves[:, own], samples[own]) for own in rows]
        return fft.fft(by_phase, axis=0).reshape(len(self.steady), -1)

    def invert(self, passage: Numbers, lags: Floats) -> tuple[ByIndex, Floats]:
        return self._band.invert(passage, lambda index: index, probes(self._top).round())

    def roughness(self, samples: Floats) -> Floats:
        served = (self._times >= self._top / 2) & (self._times <= self._top)
        rows = (served & (self._phases == phase) for phase in range(self._band.beat))
        sizes = np.max([ripple(self._times[own], samples[own]) for own in rows], axis=0)
        # The slowest wave that is missed gathers chance for longest.
        missed: Floats = sizes * (self._top / 60)
        return missed
