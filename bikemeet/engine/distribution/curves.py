"""The distribution within one doubling of time, by the first contour that resolves it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from bikemeet.engine.arrays import Booleans, Floats, Integers
from bikemeet.engine.distribution.band import ByIndex
from bikemeet.engine.distribution.choice import Choice
from bikemeet.engine.distribution.contours import Contour
from bikemeet.engine.distribution.flow_contour import Line
from bikemeet.engine.distribution.renewal import Renewal
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.single.route import Steps

DIGITS = 11
_TOLERANCE = 2e-7
_POINTS_IN_A_BATCH = 2**21
_LATEST_RIPPLE = 2**24


@dataclass(frozen=True, eq=False)
class Curve:
    """The chances of some answers. Only those marked ``sound`` are within the tolerance."""

    answers: Integers
    unrounded: Callable[[Floats], Floats]
    doubt: Floats
    resolved: bool = True
    """Whether the signals were sampled finely enough, so that more samples would not help."""

    @property
    def sound(self) -> Booleans:
        return self.doubt <= _TOLERANCE

    def __call__(self, times: Floats) -> Floats:
        """Times and chances have the axes time and answer.

        The noise is rounded off, so that a chance of exactly a half does reach a half.
        """
        chances = np.clip(self.unrounded(times), 0, 1)
        scale = 10.0 ** (DIGITS - np.ceil(np.log10(np.maximum(chances, 1e-280))))
        return np.round(chances * scale) / scale

    def misses(self, bounds: Floats, chance: float) -> tuple[Booleans, Booleans]:
        """Say which answers surely reach a chance before the bounds, and which after."""
        (first, last), margin = self(bounds[:, None]), np.where(self.sound, 0, self.doubt)
        return first - margin >= chance, last + margin < chance


class Curves:
    """Gives the curves of a renewal equation's answers."""

    def __init__(self, renewal: Renewal) -> None:
        self._renewal, self._signals = renewal, renewal.signals
        self._choice = Choice(self._signals, len(renewal.lags) * renewal.width)
        self._trap = lru_cache(1)(renewal.trap)

    def within(
        self, octave: int, bounds: Floats, answers: Integers, chance: float | None = None
    ) -> Iterator[Curve]:
        """Yield curves until each answer has had a sound one, or one that misses the ``chance``."""
        pending, lines_help = set(answers.tolist()), True
        for contour in self._choice.contours(octave, lambda: len(pending) * self._renewal.width):
            if isinstance(contour, Line):
                if not lines_help:
                    continue
                lines_help = False
            batches = -(-len(contour.steady) * len(pending) // _POINTS_IN_A_BATCH)
            for some in np.array_split(sorted(pending), min(batches, len(pending))):
                try:
                    curve = self._on(contour, some, bounds)
                except PrecisionError:
                    continue
                yield curve
                lines_help |= isinstance(contour, Line) and not curve.resolved
                done = curve.sound | np.any(chance and curve.misses(bounds, chance), axis=0)
                pending.difference_update(some[done].tolist())
            if not pending:
                return
        for answer in sorted(pending):
            try:
                followed = self._trap(answer).curve(bounds[1], len(pending))
            except PrecisionError:
                return
            yield Curve(np.array([answer]), followed, np.zeros(1))

    def _on(self, contour: Contour, answers: Integers, bounds: Floats) -> Curve:
        lags = self._renewal.lags[answers]
        passage, roughness = self._renewal.solve(contour, answers)
        by_index, doubt = contour.invert(passage, lags)
        resolved = bool(roughness.max() < _TOLERANCE / 100)
        curve = Curve(answers, partial(self._by_time, by_index, lags), doubt + roughness, resolved)
        if self._signals.team.mode == "async" and isinstance(contour, Line):
            curve.doubt[:] += self._quick_rhythm(curve, bounds)
        return curve

    def _by_time(self, by_index: ByIndex, lags: Floats, times: Floats) -> Floats:
        times, cycle = times[:, :, None] + np.zeros_like(lags), self._signals.cycle
        if self._signals.team.mode == "continuous":
            chances = by_index(times)
        else:
            index = np.floor((times - lags) / cycle)
            chances = by_index(np.maximum(index, 0)) * (index >= 0)
            if self._renewal.start is None and cycle > 1:
                # From equilibrium every step of a cycle is as likely as any other.
                chances += (by_index(index + 1) - chances) * (times % cycle / cycle)
        totals: Floats = chances.sum(axis=2)
        return totals

    def _quick_rhythm(self, curve: Curve, bounds: Floats) -> Floats:
        """Return the chance that may hide in a rhythm of a few steps, which a line blurs."""
        first = int(bounds[0]) // self._signals.cycle
        if first > self._signals.cycle_horizon:
            return np.zeros(len(curve.answers))
        # Reversible walkers have real eigenvalues, and so no rhythm but that of two steps.
        reversible = all(chain.reversible for chain in self._signals.team.chains)
        longest = 2 if reversible else 4 * math.isqrt(first)
        # A rhythm can shift no more chance than arrives while it lasts, nor than the signals swing.
        gains = np.diff(curve(np.linspace(bounds[0], bounds[1], 9)[:, None]), axis=0).max(axis=0)
        doubt: Floats = gains * (8 / first) * longest / 4
        if (unsure := doubt > _TOLERANCE / 2).any():
            first = min(first, _LATEST_RIPPLE // self._signals.cycle)
            cycles = Steps(first, 1, max(64, min(longest, 4 * math.isqrt(first))))
            swing = self._renewal.ripple(cycles, curve.answers[unsure]) * longest / 4
            doubt[unsure] = np.minimum(doubt[unsure], swing)
        return doubt
