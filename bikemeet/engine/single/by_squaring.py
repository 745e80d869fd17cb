"""The careful route: a walker's transients by repeated squaring, with no eigenvector.

A product of stochastic matrices adds positive terms only, so every entry keeps its relative
accuracy, and rescaling the rows to one stops the error from doubling with each square. Defective,
nearly decomposable and stiff chains are all alike to it. The price is N^3 for each product.
"""

import math
from collections.abc import Callable
from functools import lru_cache, reduce

import numpy as np

from bikemeet.engine.arrays import EPSILON, Floats
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.single.periods import Equilibrium
from bikemeet.engine.single.route import Diagonal, Doublings, Entries, Probe, Steps

_MAX_SQUARINGS = 300
_SERIES_TIME, _SERIES_TERMS = 2.0**-8, 6
_CACHED_FLOATS = 2**24


def square(matrix: Floats) -> Floats:
    """Return the square of a stochastic matrix, with rows that sum to one again."""
    product = matrix @ matrix
    product /= product.sum(axis=1, keepdims=True)
    return product


def exponential(matrix: Floats, time: float) -> Floats:
    """Return exp(time * (W - I)): a short series of positive terms, squared up to ``time``."""
    halvings = math.ceil(math.log2(max(time / _SERIES_TIME, 1)))
    instant, identity = math.ldexp(time, -halvings), np.eye(len(matrix))
    series = identity + instant / _SERIES_TERMS * matrix
    for term in range(_SERIES_TERMS - 1, 0, -1):
        series = identity + instant / term * (matrix @ series)
    series /= series.sum(axis=1, keepdims=True)
    for _ in range(halvings):
        series = square(series)
    return series


def _ladder(matrix: Floats, equilibrium: Equilibrium) -> list[Floats]:
    """Return the transients of the matrix, its square, its fourth power... until they vanish."""
    rungs = [equilibrium.transient(matrix)]
    while not _is_mixed(rungs[-1]):
        if len(rungs) > _MAX_SQUARINGS:
            raise PrecisionError("a walker needs more than 1e80 steps to cross its chain")
        matrix = square(matrix)
        rungs.append(equilibrium.transient(matrix))
    # A small transient is better squared itself: it then falls below the rounding of the limit.
    while (abs(rungs[-1]) > EPSILON * equilibrium.stationary).any():
        rungs.append(rungs[-1] @ rungs[-1])
    return rungs


def _is_mixed(transient: Floats) -> bool:
    return bool(abs(transient).sum(axis=1).max() < 0.5)


class _Squared:
    drift = 0.0

    def __init__(self, rungs: list[Floats], first_time: float) -> None:
        self.horizon = first_time * 2.0 ** (len(rungs) - 1)
        self.memory = first_time * (2.0 ** sum(not _is_mixed(rung) for rung in rungs) - 1)

    def noise(self, entries: Entries) -> float:
        return 2 * EPSILON


class SquaredSteps(_Squared):
    """Transients after whole steps: products of the rungs that the step's binary digits name."""

    def __init__(self, matrix: Floats, equilibrium: Equilibrium) -> None:
        self._start = equilibrium.transient(np.eye(len(matrix)))
        self._rungs = _ladder(matrix, equilibrium)
        super().__init__(self._rungs, 1)

    def transients(self, entries: Entries | Probe) -> Callable[[Steps], Floats]:
        if isinstance(entries, Diagonal):
            return lambda times: entries.pick_targets(self._returns(times).T).T
        sources = entries.pick_sources(self._start)

        def at(times: Steps) -> Floats:
            by_target = self._march(sources, times).transpose(2, 0, 1)
            picked = entries.pick_targets(by_target.reshape(len(by_target), -1))
            return picked.T.reshape(times.count, len(sources), -1)

        return at

    def _advance(self, rows: Floats, steps: int) -> Floats:
        if steps >> len(self._rungs):
            return np.zeros_like(rows)
        used = (rung for digit, rung in enumerate(self._rungs) if steps >> digit & 1)
        return reduce(np.matmul, used, rows)

    def _march(self, rows: Floats, times: Steps) -> Floats:
        """Return the rows at each of the times, doubling the number known with each product."""
        known = self._advance(rows, times.first)
        wanted = times.count * len(rows)
        while len(known) < wanted:
            ahead = len(known) // len(rows) * times.stride
            later = known[: wanted - len(known)]
            if len(later) > len(self._start):
                later = later @ self._advance(self._start, ahead)
            else:
                later = self._advance(later, ahead)
            known = np.concatenate([known, later])
        return known.reshape(times.count, *rows.shape)

    def _returns(self, times: Steps) -> Floats:
        """Return diagonals as dot products of the rows of long powers with columns of short."""
        shorts = max(1, min(math.isqrt(times.count), _CACHED_FLOATS // self._start.size))
        columns = self._march(self._start, Steps(0, times.stride, shorts)).transpose(2, 0, 1).copy()
        leap = self._advance(self._start, shorts * times.stride)
        long_power = self._advance(self._start, times.first)
        returns = []
        for _ in range(0, times.count, shorts):
            returns.append(np.einsum("jk,jsk->sj", long_power, columns))
            long_power = long_power @ leap
        return np.concatenate(returns)[: times.count, None, :]


class SquaredFlow(_Squared):
    """Transients in continuous time: each doubling of the time is one squaring."""

    def __init__(self, matrix: Floats, equilibrium: Equilibrium) -> None:
        def climb(time: float) -> list[Floats]:
            return _ladder(exponential(matrix, time), equilibrium)

        rungs = climb(_SERIES_TIME)
        super().__init__(rungs, _SERIES_TIME)
        self._ladder_from = lru_cache(max(1, _CACHED_FLOATS // (len(rungs) * matrix.size)))(climb)

    def transients(self, entries: Entries | Probe) -> Callable[[Doublings], Floats]:
        def pick(rung: Floats) -> Floats:
            if isinstance(entries, Diagonal):
                return entries.pick_targets(rung.diagonal())[None, :]
            return entries.pick_targets(entries.pick_sources(rung).T).T

        def at(times: Doublings) -> Floats:
            picked = [pick(rung) for rung in self._ladder_from(times.first)[: times.count]]
            return np.array(picked + [np.zeros_like(picked[0])] * (times.count - len(picked)))

        return at
