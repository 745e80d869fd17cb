"""Chances by given times and times of given chances, one *octave*, or doubling of time, at once."""

import math

import numpy as np

from bikemeet.engine.arrays import Floats, Integers
from bikemeet.engine.distribution.curves import DIGITS, Curve, Curves
from bikemeet.engine.distribution.renewal import Renewal

_FIRST_OCTAVE, _FIRST_INSTANT, _LONGEST_TIME = 5, -100, 1e307
_BITS = 53


class Timing:
    """The distribution of each answer of a renewal equation. What cannot be found is NaN."""

    def __init__(self, renewal: Renewal) -> None:
        self._renewal, self._curves, team = renewal, Curves(renewal), renewal.signals.team
        self._count, self._whole = len(renewal.lags), team.mode != "continuous"
        self._unit = float(renewal.signals.cycle) if self._whole else 1 / team.top_rate
        self._lowest = _FIRST_OCTAVE if self._whole else _FIRST_INSTANT
        self._highest = int(math.log2(_LONGEST_TIME) - math.log2(max(self._unit, 1)))

    def chances(self, times: Floats) -> Floats:
        """Return the chance of having arrived by each time, a column for each answer."""
        times = np.floor(times) if self._whole else times
        chances = np.full((len(times), self._count), np.nan)
        chances[times == 0], chances[np.isinf(times)] = 0, 1
        octaves = self._octave(times)
        for octave in np.unique(octaves[(times > 0) & (octaves <= self._highest)]).tolist():
            rows, bounds = np.flatnonzero((octaves == octave) & (times > 0)), self._bounds(octave)
            for curve in self._curves.within(octave, bounds, np.arange(self._count)):
                if curve.sound.any():
                    found = curve(np.clip(times[rows, None], bounds[0], bounds[1]))
                    chances[np.ix_(rows, curve.answers[curve.sound])] = found[:, curve.sound]
        return chances

    def quantiles(self, chance: float) -> Floats:
        """Return the least time by which each answer's chance reaches the given one."""
        renewal, hazard = self._renewal, -math.log1p(-chance)
        arrivals = (renewal.shares * renewal.rates).reshape(self._count, -1).sum(axis=1)
        with np.errstate(over="ignore", divide="ignore"):
            octaves = np.minimum(self._octave(hazard / arrivals), self._highest)
        least, most = np.full(self._count, self._lowest), np.full(self._count, self._highest)
        times, pending = np.full(self._count, np.nan), np.ones(self._count, dtype=bool)
        while pending.any():
            octave = int(octaves[pending].min())
            bounds, group = self._bounds(octave), np.flatnonzero(pending & (octaves == octave))
            pending[group] = False
            for curve in self._curves.within(octave, bounds, group, chance):
                own, (sooner, later) = curve.answers, curve.misses(bounds, chance)
                too_long = later & (octave == self._highest)
                # Two octaves that point at each other have the time on their border.
                sooner, later = sooner & (octave > least[own]), later & (octave < most[own])
                least[own[later]], most[own[sooner]] = octave + 1, octave - 1
                pending[own] = moving = sooner | later
                if moving.any():
                    # An exponential tail through the nearer end suggests where to look next.
                    seen = np.clip(curve(bounds[None, 1 * later])[0], 1e-9, 1 - 1e-12)
                    guess = octave + np.ceil(np.log2(hazard / -np.log1p(-seen))) - sooner
                    octaves[own[moving]] = np.clip(guess, least[own], most[own])[moving]
                if (found := curve.sound & ~moving & ~too_long).any():
                    times[own[found]] = self._bisect(curve, bounds, chance)[found]
        return times

    def _octave(self, times: Floats) -> Integers:
        with np.errstate(divide="ignore", over="ignore"):
            octaves = np.ceil(np.log2(times / self._unit))
        return np.asarray(np.clip(octaves, self._lowest, self._highest + 1), dtype=np.int64)

    def _bounds(self, octave: int) -> Floats:
        first = 0 if self._whole and octave == self._lowest else 0.5
        return math.ldexp(self._unit, octave) * np.array([first, 1])

    def _bisect(self, curve: Curve, bounds: Floats, chance: float) -> Floats:
        early, late = (np.full(len(curve.answers), bound) for bound in bounds)
        finest = 1 if self._whole else bounds[0] * 10.0**-DIGITS
        for _ in range(min(math.ceil(math.log2(np.ptp(bounds) / finest)), _BITS)):
            middle = early + (late - early) / 2
            middle = np.floor(middle) if self._whole else middle
            reached = curve(middle[None])[0] >= chance
            early, late = np.where(reached, early, middle), np.where(reached, middle, late)
        return late
