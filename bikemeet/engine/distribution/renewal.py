"""The renewal equation for one target, or for a meeting at each node: one division."""

from abc import ABC, abstractmethod
from collections.abc import Hashable

import numpy as np

from bikemeet.engine.arrays import Floats, Integers, Numbers
from bikemeet.engine.distribution.band import ripple
from bikemeet.engine.distribution.contours import Contour
from bikemeet.engine.distribution.signals import Signals
from bikemeet.engine.distribution.stepping import Trap
from bikemeet.engine.joint.moments import Selection
from bikemeet.engine.single.route import Block, Diagonal, Steps


class Renewal(ABC):
    """Some targets, all within reach of the start; None starts from equilibrium.

    ``targets`` has a row for each walker. Several targets are meetings, so their rows are equal.
    """

    lags: Floats
    """The steps within a cycle at which each answer's chance can grow."""
    width: int
    """The numbers sampled at each time for one answer."""

    def __init__(self, signals: Signals, start: tuple[int, ...] | None, targets: Integers) -> None:
        self.signals, self.start, self.targets = signals, start, targets
        team, every = signals.team, np.arange(targets.shape[1])
        self.shares = team.share(self._returns(every))[0]
        self.rates = np.broadcast_to(1 / team.wait(list(targets)), len(every))
        self._at_start = np.asarray(np.equal(targets.T, start or -1).all(axis=1))
        self._lags = np.full(len(every), float(signals.cycle))
        if start is not None:
            self._lags = signals.lags(self._departures(every))
        self._samples: dict[Hashable, Floats] = {}

    @abstractmethod
    def solve(self, contour: Contour, answers: Integers) -> tuple[Numbers, Floats]:
        """Return F on the axes point, answer and lag, and the roughness of each answer."""

    @abstractmethod
    def trap(self, answer: int) -> Trap:
        """Return the joint chain, with the configurations that end the wait made a trap."""

    def _returns(self, chosen: Integers) -> Selection:
        if len(chosen) > 1:
            return (Diagonal(tuple(self.targets[0, chosen].tolist())),) * len(self.targets)
        return tuple(Block((node,), (node,)) for node in self.targets[:, chosen[0]].tolist())

    def _departures(self, chosen: Integers) -> Selection:
        assert self.start is not None
        walkers = zip(self.start, self.targets[:, chosen].tolist(), strict=True)
        return tuple(Block((node,), tuple(targets)) for node, targets in walkers)

    def _entries(self, chosen: Integers, *, returning: bool) -> tuple[Selection, Floats]:
        if returning:
            return self._returns(chosen), np.zeros((1, len(chosen)))
        return self._departures(chosen), self._lags[None, chosen]

    def _sampled(self, contour: Contour, chosen: Integers, *, returning: bool) -> Floats:
        """Return a signal's samples. Those that serve many contours are taken for all targets."""
        if contour.key is None:
            return contour.sample(contour.series(*self._entries(chosen, returning=returning)))
        if (key := (contour.key, returning)) not in self._samples:
            entries = self._entries(np.arange(len(self.shares)), returning=returning)
            self._samples[key] = contour.sample(contour.series(*entries))
        return self._samples[key][:, chosen]

    def _arrivals(self, contour: Contour, chosen: Integers) -> tuple[Numbers, Floats]:
        """Transform the chance of each target after a move or more, less its limit."""
        samples = self._sampled(contour, chosen, returning=False)
        unmoved = contour.unmoved(self.rates[chosen]) * self._at_start[chosen]
        return contour.transform(samples) - unmoved, contour.roughness(samples)

    def ripple(self, cycles: Steps, chosen: Integers) -> Floats:
        """Return how much the signals of some answers swing within consecutive cycles."""
        kinds = (True,) if self.start is None else (True, False)
        asked = (self._entries(chosen, returning=returning) for returning in kinds)
        signals = (self.signals.in_cycles(*entries)(cycles)[:, 0] for entries in asked)
        limits = self.signals.cycle * self.shares[chosen]
        return sum((ripple(cycles.values, signal + limits) for signal in signals), np.zeros(1))


class EachTarget(Renewal):
    """An answer for each target."""

    width = 1

    def __init__(self, signals: Signals, start: tuple[int, ...] | None, targets: Integers) -> None:
        super().__init__(signals, start, targets)
        self.lags = self._lags[:, None]

    def solve(self, contour: Contour, answers: Integers) -> tuple[Numbers, Floats]:
        limit = contour.steady[:, None] * (contour.pulse * self.shares[answers])
        samples = self._sampled(contour, answers, returning=True)
        returns, roughness = contour.transform(samples) + limit, contour.roughness(samples)
        if self.start is None:
            arrivals = self.shares[answers] * contour.from_equilibrium(self.rates[answers])
        else:
            arrivals, rough_arrivals = self._arrivals(contour, answers)
            arrivals, roughness = arrivals + limit, roughness + rough_arrivals
        return (arrivals / returns)[:, :, None], roughness / returns[0].real

    def trap(self, answer: int) -> Trap:
        return Trap(self.signals.team, self.start, self.targets[:, [answer]], apart=False)
