"""The contour for continuous time: a line of Laplace transforms.

Signals are smooth in log t, so they are sampled in strands t, 2t, 4t, ... and interpolated. The
waves of the transform are not, and are integrated against the interpolation on a finer grid; that
work is the same for every doubling of time. Asynchronous walkers are continuous ones of rate
1 / R watched at their moves, so their generating function is this transform at z = 1 / (1 + s).
"""

import math
from functools import cached_property, lru_cache

import numpy as np
from scipy import sparse, special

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
)
from bikemeet.engine.distribution.contours import Contour
from bikemeet.engine.distribution.signals import Series, Signals
from bikemeet.engine.joint.moments import Selection
from bikemeet.engine.single.route import Doublings

FEWEST_STRANDS = 16
_STRANDS_FOR_A_BAND, _FINE_POINTS = 64, 128
_FIRST_OCTAVE, _OCTAVES_BEFORE = -16, 32
_TABLE_FROM, _TABLE_TO = -12, 1
"""The doublings, counted from the span, in which waves are too quick for the samples."""
_NEIGHBOURS = np.arange(-7, 9)


def bands(strands: int) -> int:
    """Return how many times the usual number of harmonics go with that many strands."""
    return max(1, strands // _STRANDS_FOR_A_BAND)


class Line(Contour):
    """Serves the doubling of time that ends at 2^octave ticks of the fastest clock, or cycles."""

    pulse = 1.0

    def __init__(self, signals: Signals, octave: int, strands: int) -> None:
        self._signals, self._strands, self.key = signals, strands, ("line", strands)
        self._in_turn = signals.team.mode == "async"
        unit = float(signals.cycle) if self._in_turn else 1 / signals.team.top_rate
        lowest = _FIRST_OCTAVE - (signals.cycle - 1).bit_length()
        self._first, self._span = math.ldexp(unit, lowest), math.ldexp(unit, octave + 1)
        self._span_at = octave + 1 - lowest
        self._doublings = math.ceil(math.log2(signals.flow_horizon / self._first)) + 1
        self._times = self._first * 2 ** (np.arange(self._doublings * strands) / strands)
        self._numbers = np.arange(HARMONICS * bands(strands) + 1.0)
        self._s = (DAMPING + 2j * np.pi * self._numbers) / self._span
        self.steady = 1 / self._s
        reach = np.minimum(self._times, 2 * self._span)
        self.importance = math.log(2) / strands * reach * bearing(reach / self._span)
        self.importance[[0, strands]] += min(self._first, self._span)

    def series(self, selection: Selection, offsets: Floats) -> Series:
        return self._signals.in_flow(selection)

    def sample(self, series: Series) -> Floats:
        strands = (Doublings(first, self._doublings) for first in self._times[: self._strands])
        return np.stack([series(times) for times in strands], axis=1).reshape(len(self._times), -1)

    def moment(self, index: int) -> Doublings:
        return Doublings(self._times[index], 1)

    @cached_property
    def _waves(self) -> Numbers:
        """Each sample's weight in the transform at each point."""
        strands, count = self._strands, len(self._numbers)
        end = min(self._doublings, self._span_at + _TABLE_TO)
        waves = np.zeros((count, max(end, 2), strands), dtype=np.complex128)
        shares = np.arange(strands) / strands
        for octave in range(min(0, self._span_at) - _OCTAVES_BEFORE, end):
            if (row := octave - self._span_at - _TABLE_FROM) >= 0:
                weights = _table(strands)[:, row * strands : (row + 1) * strands]
            else:
                weights = _trapezoid(2 ** (octave - self._span_at + shares), strands, count - 1)
            if octave >= 0:
                waves[:, octave] += weights
            else:
                # Before its first sample a signal is a line, drawn through two samples.
                slope = weights @ (2 ** (octave + shares) - 1)
                waves[:, 0, 0] += weights.sum(axis=1) - slope
                waves[:, 1, 0] += slope
        waves *= self._span
        return waves.reshape(count, -1)

    def transform(self, samples: Floats) -> Numbers:
        return real_product(self._waves, samples[: self._waves.shape[1]])

    def roughness(self, samples: Floats) -> Floats:
        """Measure how well half of the samples foretell the others."""
        from scipy import ndimage  # slow to load, and only needed here

        samples = samples[: self._waves.shape[1] + len(_NEIGHBOURS)]
        between = _lagrange(np.array([0.5]))[0]
        guesses = ndimage.correlate1d(samples[::2], between, axis=0, mode="nearest", origin=-1)
        actual, weights = samples[1::2], self.importance[1 : len(samples) : 2]
        strays = np.maximum(abs(guesses[: len(actual)] - actual) - NOISE * abs(actual), 0)
        inside = slice(_NEIGHBOURS[-1], -_NEIGHBOURS[-1])
        missed: Floats = weights[inside] @ strays[inside] / 10
        return missed

    def unmoved(self, rates: Floats) -> Numbers:
        return 1 / (self._s[:, None] + rates)

    def from_equilibrium(self, rates: Floats) -> Numbers:
        if not self._in_turn:
            return self.steady[:, None] * (rates * self.unmoved(rates))
        cycle, s = self._signals.cycle, self._s[:, None]
        once_a_cycle: Numbers = cycle / (1 + s) / np.expm1(cycle * special.log1p(s))
        return once_a_cycle

    def invert(self, passage: Numbers, lags: Floats) -> tuple[ByIndex, Floats]:
        s, span, cycle = self._s, self._span, self._signals.cycle
        turns = np.zeros(len(s))
        if not self._in_turn:
            band = Band(self._numbers, s * span, 1 / (s * span), span, turns)
            return band.invert(passage, lambda time: time, probes(span / 2))
        step = special.log1p(s)
        scale = -cycle / (1 + s) / (np.expm1(-cycle * step) * span)
        band = Band(self._numbers, step * span, scale, span, turns)
        return band.invert(passage, lambda index: lags + cycle * index, probes(span / 2 / cycle))


def _trapezoid(times: Floats, in_a_doubling: int, count: int) -> Numbers:
    """Return the weights of the trapezoid rule in log t, for times in spans."""
    waves = harmonics(times, count)
    waves *= math.log(2) / in_a_doubling * times * np.exp(-DAMPING * times)
    return waves


def _lagrange(shares: Floats) -> Floats:
    """Return the weights of the neighbouring samples, at some shares of the way to the next."""
    return np.stack(
        [
            math.prod((shares - other) / (own - other) for other in _NEIGHBOURS if other != own)
            for own in _NEIGHBOURS
        ],
        axis=1,
    )


@lru_cache(1)
def _table(strands: int) -> Numbers:
    """Return the weights of the samples near the span: waves integrated against interpolation."""
    finer, margin = _FINE_POINTS * bands(strands) // strands, len(_NEIGHBOURS)
    count = (_TABLE_TO - _TABLE_FROM) * strands
    points = np.arange(-margin * finer, count * finer)
    times = 2 ** (_TABLE_FROM + points / (finer * strands))
    columns = points[:, None] // finer + _NEIGHBOURS + 2 * margin
    weights = _lagrange(points % finer / finer)
    rows = np.arange(len(points) + 1) * len(_NEIGHBOURS)
    spread = sparse.csr_array((weights.ravel(), columns.ravel(), rows))
    table = np.zeros((HARMONICS * bands(strands) + 1, spread.shape[1]), dtype=np.complex128)
    for some in np.array_split(np.arange(len(points)), bands(strands)):
        table += _trapezoid(times[some], finer * strands, len(table) - 1) @ spread[some]
    return table[:, 2 * margin :][:, :count]
