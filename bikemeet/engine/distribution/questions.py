"""What ``Walkers`` asks of this folder. Targets that are out of reach are answered here."""

from functools import cached_property

import numpy as np

from bikemeet.engine.arrays import Floats
from bikemeet.engine.distribution.anywhere import Anywhere
from bikemeet.engine.distribution.renewal import EachTarget
from bikemeet.engine.distribution.signals import Signals
from bikemeet.engine.distribution.timing import Timing
from bikemeet.engine.formulas.passage import Journey
from bikemeet.engine.joint.team import Team
from bikemeet.engine.precision import TOO_LONG, Answers
from bikemeet.engine.single.chain import Chain

_RINGING = (
    "these walkers keep a rhythm for too long, or meet in too many ways, for the distribution of "
    "this time to be found. Its mean may still be."
)
_HUGE = 1e290


class Distribution:
    """The time that a journey takes to each of its targets, or with ``anywhere`` to the first."""

    def __init__(self, team: Team, journey: Journey, anywhere: bool) -> None:
        if anywhere and len(team.chains) == 1 and journey.start:
            # A walker is always with itself, so this is the wait for its first move.
            rates = [team.rates[0][list(journey.start)]]
            team, journey = Team([Chain(np.ones((1, 1)))], team.mode, rates), Journey((0,), None)
        self._team, self._journey, self._anywhere = team, journey, anywhere
        self._shares = journey.shares(team)
        self._reachable = self._shares > 0
        self._answered = np.array([self._reachable.any()]) if anywhere else self._reachable

    def chances(self, times: Floats) -> Answers:
        """Return the chance of having arrived by each time; a last axis is for the targets."""
        chances = np.zeros((times.size, len(self._answered)))
        if self._answered.any():
            chances[:, self._answered] = self._timing.chances(times.ravel())
        return Answers(chances.reshape(*times.shape, len(self._answered)), _RINGING)

    def quantiles(self, chances: Floats) -> Answers:
        """Return the least time by which each chance is reached; a last axis is for the targets."""
        times = np.full((chances.size, len(self._answered)), np.inf)
        for row, chance in zip(times, chances.flat, strict=True):
            if self._answered.any():
                row[self._answered] = self._timing.quantiles(float(chance))
        shares = self._shares.sum(keepdims=True) if self._anywhere else self._shares
        rare = (shares[np.isnan(times).any(axis=0)] < 1 / _HUGE).all()
        return Answers(times.reshape(*chances.shape, len(shares)), TOO_LONG if rare else _RINGING)

    @cached_property
    def _timing(self) -> Timing:
        signals, start = Signals(self._team), self._journey.start
        targets = self._journey.targets(self._team)[:, self._reachable]
        return Timing((Anywhere if self._anywhere else EachTarget)(signals, start, targets))
