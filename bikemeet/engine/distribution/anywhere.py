"""The renewal equations for a first meeting at any node.

A meeting at j follows the first, at some k: the sum over k of F_k(z) P(kk, jj; z) is P(i, jj; z).
That is N equations at each z, with N^2 signals. But over time the matrix P(kk, jj; t) is a mixture
of a few dozen of its own values, so only those are computed. A *sketch* of its entries shows
which they are, and how to mix them.
"""

from collections.abc import Hashable

import numpy as np
from scipy import linalg

from bikemeet.engine.arrays import Floats, Integers, Numbers
from bikemeet.engine.distribution.choice import survey
from bikemeet.engine.distribution.contours import Contour
from bikemeet.engine.distribution.projection import Projection
from bikemeet.engine.distribution.renewal import Renewal
from bikemeet.engine.distribution.signals import Series, Signals
from bikemeet.engine.distribution.stepping import Trap
from bikemeet.engine.errors import ChainError, PrecisionError
from bikemeet.engine.single.route import Block, Steps

_ENTRIES_SKETCHED, _FEWEST_ROWS, _SKETCH_SIZE = 2048, 3, 512
_LEFT_OUT, _RARELY_APART = 1e-11, 1e-2
_SLACK = 30
"""Each round of learning has a high fixed cost, so it aims that much below what is needed."""
_MOST_FLOATS, _ENTRIES_IN_A_BATCH = 2**28, 2**18


class Anywhere(Renewal):
    """One answer: the first meeting at any of the targets. None starts apart, in equilibrium."""

    def __init__(self, signals: Signals, start: tuple[int, ...] | None, targets: Integers) -> None:
        super().__init__(signals, start, targets)
        if start is None:
            if signals.cycle > 1 or self.shares.sum() > 1 - _RARELY_APART:
                raise ChainError("give a start: these walkers are periodic, or hardly ever apart")
            self._lags = np.zeros_like(self._lags)
        self._every = np.arange(count := targets.shape[1])
        lags, group = np.unique(self._lags, return_inverse=True)
        self.lags = lags[None, :]
        random = np.random.default_rng(0)
        self._rows = random.permutation(count)[: max(_FEWEST_ROWS, _ENTRIES_SKETCHED // count)]
        self.width = (len(self._rows) + 1) * count
        self._mixing: Floats = np.eye(min(self.width, _SKETCH_SIZE))
        if self.width > _SKETCH_SIZE:
            self._mixing = random.standard_normal((self.width, _SKETCH_SIZE))
        self._sketches: dict[Hashable, tuple[Floats, Floats]] = {}
        self._known = np.empty((0, self._mixing.shape[1]))
        self._equations = Projection(self.shares, np.eye(len(lags))[group])

    def solve(self, contour: Contour, answers: Integers) -> tuple[Numbers, Floats]:
        arrivals = np.zeros((len(contour.steady), len(self._every)), dtype=np.complex128)
        rough_arrivals: Floats = np.zeros(1)
        if self.start is not None:
            arrivals, rough_arrivals = self._arrivals(contour, self._every)
        if not len(self._known):
            # Times picked from a short range are much alike, and mix to later ones only by
            # cancelling. So the first are picked from all of time.
            overview = survey(self.signals)
            self._learn(overview, self._sketch(overview)[1])
        returns, sketch = self._sketch(contour)
        self._learn(contour, sketch)
        basis, triangle = np.linalg.qr(self._known.T)
        mixtures = linalg.solve_triangular(triangle, (sketch @ basis).T).T
        limit = contour.pulse * contour.steady
        passage = self._equations.solve(limit, contour.transform(mixtures), arrivals)
        if self.start is None:
            # In equilibrium they are together at time 0 with the chance of all the shares.
            passage = (passage - self.shares.sum()) / (1 - self.shares.sum())
        lingering = (contour.transform(returns)[0] + limit[0] * self.shares).real
        roughness = (rough_arrivals.sum() + contour.roughness(returns)) / lingering
        return passage[:, None, :], roughness.max(keepdims=True)

    def ripple(self, cycles: Steps, chosen: Integers) -> Floats:
        return np.atleast_1d(super().ripple(cycles, self._every).sum())

    def trap(self, answer: int) -> Trap:
        return Trap(self.signals.team, self.start, self.targets, apart=self.start is None)

    def _series(self, contour: Contour, rows: Integers) -> Series:
        nodes = self.targets[0]
        entries = Block(tuple(nodes[rows].tolist()), tuple(nodes.tolist()))
        return contour.series((entries,) * len(self.targets), self._lags - self._lags[rows, None])

    def _sketch(self, contour: Contour) -> tuple[Floats, Floats]:
        """Return the diagonal at each sampled time, and mixtures of it with a few rows."""
        if contour.key is None or contour.key not in self._sketches:
            returns = self._sampled(contour, self._every, returning=True)
            rows = contour.sample(self._series(contour, self._rows))
            self._sketches[contour.key] = returns, np.hstack([returns, rows]) @ self._mixing
        return self._sketches[contour.key]

    def _learn(self, contour: Contour, sketch: Floats) -> None:
        """Compute the whole matrix at further times, until every sample is a mixture of them."""
        norms = np.linalg.norm(sketch, axis=1)
        # An error counts beside what the sum has gathered by then, which is at least one move's.
        gathered = np.cumsum(contour.importance * norms) + norms[0] / self.rates.max()
        rest = (contour.importance / np.maximum(gathered, 1e-300))[:, None] * sketch
        basis = np.linalg.qr(self._known.T)[0]
        for _ in range(2):
            rest -= rest @ basis @ basis.T
        sizes = np.linalg.norm(rest, axis=1)
        if sizes.max() <= _SLACK * _LEFT_OUT:
            return
        pending = np.flatnonzero(sizes > _LEFT_OUT)
        triangle, order = linalg.qr(rest[pending].T, mode="r", pivoting=True)
        chosen = pending[order[: (abs(triangle.diagonal()) > _LEFT_OUT).sum()]]
        count, total = len(self._every), len(self._known) + len(chosen)
        if total * count**2 > _MOST_FLOATS or total > 0.8 * _SKETCH_SIZE:
            raise PrecisionError("these walkers' meetings depend on too many details")
        matrices = np.empty((len(chosen), count, count))
        for rows in np.array_split(self._every, -(-(count**2) // _ENTRIES_IN_A_BATCH)):
            series = self._series(contour, rows)
            for matrix, index in zip(matrices, chosen, strict=True):
                matrix[rows] = series(contour.moment(index))[0]
        self._known = np.vstack([self._known, sketch[chosen]])
        self._equations.add(matrices)
