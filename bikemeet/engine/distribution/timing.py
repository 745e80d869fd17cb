"""Chances by given times and times of given chances, one doubling of time after another."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import TypeAlias

import numpy as np

from bikemeet.engine.arrays import Floats, Integers
from bikemeet.engine.distribution.anywhere import Anywhere
from bikemeet.engine.distribution.choice import Choice
from bikemeet.engine.distribution.contours import Contour, Curve
from bikemeet.engine.distribution.flow_contour import Line
from bikemeet.engine.distribution.renewal import Renewal
from bikemeet.engine.distribution.stepping import Trap
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.single.route import Steps

Chances: TypeAlias = Callable[[Floats], Floats]
"""From times to chances, both on the axes time and answer."""

TOLERANCE = 2e-7
_DIGITS = 11
_FIRST_OCTAVE, _FIRST_INSTANT, _LONGEST_TIME = 5, -100, 1e307
_POINTS_IN_A_BATCH = 2**21
_LATEST_RIPPLE = 2**24


class Timing:
    """The distribution of each answer of a renewal equation. What cannot be found is NaN."""

    def __init__(self, renewal: Renewal) -> None:
        self._renewal, self._team = renewal, renewal.signals.team
        self._count, self._cycle = len(renewal.lags), renewal.signals.cycle
        self._whole = self._team.mode != "continuous"
        self._unit = float(self._cycle) if self._whole else 1 / self._team.top_rate
        self._lowest = _FIRST_OCTAVE if self._whole else _FIRST_INSTANT
        self._highest = int(math.log2(_LONGEST_TIME) - math.log2(max(self._unit, 1)))
        self._choice = Choice(renewal.signals, self._count * renewal.width)
        self._trap = lru_cache(1)(partial(_trap, renewal))

    def chances(self, times: Floats) -> Floats:
        """Return the chance of having arrived by each time, a column for each answer."""
        times = np.floor(times) if self._whole else times
        chances = np.outer(np.where(times > 0, np.nan, 0), np.ones(self._count))
        chances[np.isinf(times)] = 1
        octaves = np.where(np.isnan(chances[:, 0]), self._octave(times), self._highest + 2)
        for octave in np.unique(octaves[octaves <= self._highest]).tolist():
            rows = np.flatnonzero(octaves == octave)
            asked = np.maximum(times[rows, None], self._bounds(octave)[0])
            for answers, curve, doubt in self._curves(octave, np.arange(self._count), None):
                chances[np.ix_(rows, answers)] = np.where(doubt <= TOLERANCE, curve(asked), np.nan)
        return chances

    def quantiles(self, chance: float) -> Floats:
        """Return the least time by which each answer's chance reaches the given one."""
        renewal, hazard = self._renewal, -math.log1p(-chance)
        flows = (renewal.shares * renewal.rates).reshape(self._count, -1).sum(axis=1)
        with np.errstate(over="ignore", divide="ignore"):
            octaves = np.minimum(self._octave(hazard / flows), self._highest)
        least, most = np.full(self._count, self._lowest), np.full(self._count, self._highest)
        times, pending = np.full(self._count, np.nan), np.ones(self._count, dtype=bool)
        while pending.any():
            octave = int(octaves[pending].min())
            bounds, group = self._bounds(octave), np.flatnonzero(pending & (octaves == octave))
            pending[group] = False
            for answers, curve, doubt in self._curves(octave, group, chance):
                before, after = curve(bounds[:, None])
                later = (after + doubt * (doubt > TOLERANCE) < chance) & (octave < most[answers])
                sooner = (before - doubt * (doubt > TOLERANCE) >= chance) & (
                    octave > least[answers]
                )
                least[answers[later]], most[answers[sooner]] = octave + 1, octave - 1
                # An exponential tail through the nearer end suggests where to look next.
                seen = np.clip(np.where(later, after, before), 1e-9, 1 - 1e-12)
                jump = np.log2(hazard / -np.log1p(-seen)) - sooner
                octaves[answers] = np.clip(octave + np.ceil(jump), least[answers], most[answers])
                pending[answers] = later | sooner
                found = ~(later | sooner) & (doubt <= TOLERANCE)
                found &= (after >= chance) | (octave < self._highest)
                if found.any():
                    times[answers[found]] = self._bisect(curve, bounds, chance, len(answers))[found]
        return times

    def _octave(self, times: Floats) -> Integers:
        with np.errstate(divide="ignore", over="ignore"):
            octaves = np.ceil(np.log2(times / self._unit))
        return np.clip(octaves, self._lowest, self._highest + 1).astype(np.int64)

    def _bounds(self, octave: int) -> Floats:
        first = 0 if self._whole and octave == self._lowest else 0.5
        return math.ldexp(self._unit, octave) * np.array([first, 1])

    def _bisect(self, curve: Chances, bounds: Floats, chance: float, count: int) -> Floats:
        early, late = np.outer(bounds, np.ones(count))
        finest = 1 if self._whole else bounds[0] * 10.0**-_DIGITS
        for _ in range(min(math.ceil(math.log2(np.ptp(bounds) / finest)), 53)):
            middle = early + (late - early) / 2
            middle = np.floor(middle) if self._whole else middle
            reached = curve(middle[None])[0] >= chance
            early, late = np.where(reached, early, middle), np.where(reached, middle, late)
        return late

    def _curves(
        self, octave: int, answers: Integers, chance: float | None
    ) -> Iterator[tuple[Integers, Chances, Floats]]:
        """Yield curves and their doubts, until each answer has one that is good enough.

        In the search for a ``chance``, so is a rough curve that is clearly far from it.
        """
        bounds = self._bounds(octave)
        for contour in self._choice.contours(octave, lambda: len(answers) * self._renewal.width):
            doubtful = []
            batches = -(-len(contour.steady) * len(answers) // _POINTS_IN_A_BATCH)
            for some in np.array_split(answers, min(batches, len(answers))):
                try:
                    curve, doubt = self._curve(contour, some, bounds)
                except PrecisionError:
                    doubtful.append(some)
                    continue
                settled = doubt <= TOLERANCE
                if chance is not None:
                    before, after = curve(bounds[:, None])
                    settled |= (after + doubt < chance) | (before - doubt >= chance)
                if settled.any():
                    yield some[settled], partial(_of, curve, settled), doubt[settled]
                doubtful.append(some[~settled])
            if not len(answers := np.concatenate(doubtful)):
                return
        for answer in answers.tolist():
            try:
                curve = self._trap(answer).curve(bounds[1], len(answers))
            except PrecisionError:
                return
            yield np.array([answer]), lambda times, at=curve: _tidy(at(times)), np.zeros(1)

    def _curve(self, contour: Contour, answers: Integers, bounds: Floats) -> tuple[Chances, Floats]:
        lags = self._renewal.lags[answers]
        passage, roughness = self._renewal.solve(contour, answers)
        by_index, doubt = contour.invert(passage, lags)
        curve = partial(self._by_time, by_index, lags)
        doubt = doubt + roughness
        if self._whole and isinstance(contour, Line):
            doubt += self._quick_rhythm(curve, answers, bounds)
        return curve, np.where(np.isnan(doubt), np.inf, doubt)

    def _by_time(self, curve: Curve, lags: Floats, times: Floats) -> Floats:
        times = times[:, :, None] + 0 * lags
        if not self._whole:
            return _tidy(curve(times).sum(axis=2))
        index = np.floor((times - lags) / self._cycle)
        chances = curve(np.maximum(index, 0)) * (index >= 0)
        if self._renewal.start is None and self._cycle > 1:
            # From equilibrium every step of a cycle is as likely as any other.
            chances += (curve(index + 1) - chances) * (times % self._cycle / self._cycle)
        return _tidy(chances.sum(axis=2))

    def _quick_rhythm(self, curve: Chances, answers: Integers, bounds: Floats) -> Floats:
        """Return the chance that may hide in a rhythm of a few steps, which a line blurs."""
        first, doubt = int(bounds[0]) // self._cycle, np.zeros(len(answers))
        if first > self._renewal.signals.cycle_horizon:
            return doubt
        # Reversible walkers have real eigenvalues, and so no rhythm but that of two steps.
        reversible = all(chain.reversible for chain in self._team.chains)
        longest = 2 if reversible else 4 * math.isqrt(first)
        gains = np.diff(curve(np.linspace(*bounds, 9)[:, None]), axis=0).max(axis=0)
        doubt = gains * (8 / first) * longest / 4
        if (unsure := doubt > TOLERANCE / 2).any():
            first = min(first, _LATEST_RIPPLE // self._cycle)
            cycles = Steps(first, 1, max(64, min(longest, 4 * math.isqrt(first))))
            swing = self._renewal.ripple(cycles, answers[unsure]) * longest / 4
            doubt[unsure] = np.minimum(doubt[unsure], swing)
        return doubt


def _trap(renewal: Renewal, answer: int) -> Trap:
    apart = renewal.start is None and isinstance(renewal, Anywhere)
    return Trap(renewal.signals.team, renewal.start, renewal.goal(answer), apart)


def _of(curve: Chances, kept: np.ndarray, times: Floats) -> Floats:
    """Evaluate some of a curve's answers."""
    padded = np.repeat(times[:, :1], len(kept), axis=1)
    padded[:, kept] = times
    return curve(padded)[:, kept]


def _tidy(chances: Floats) -> Floats:
    """Round off the noise, so that a chance of exactly a half does reach a half."""
    chances = np.clip(chances, 0, 1)
    scale = 10.0 ** (_DIGITS - np.ceil(np.log10(np.maximum(chances, 1e-280))))
    return np.round(chances * scale) / scale
