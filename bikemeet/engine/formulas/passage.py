"""The mean and standard deviation of the time to reach a configuration, for the first t >= 1.

With p the target's long-run share, w the mean wait for a move there, and C_n the contrast
Z_n(j, j) - Z_n(i, j), the renewal equation gives

    mean           T = (C_0 + w [i = j]) / p
    second moment  2 (C_1 + T Z_0(j, j)) / p + (T in whole steps, else 2 w^2 [i = j] / p).

Both are linear in the start, so a start drawn from equilibrium has Z_n(i, j) = 0 and [i = j] = p.
Everything is multiplied by p until the end, since 1 / p^2 overflows long before 1 / p does.
"""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bikemeet.engine.arrays import Floats, Integers
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.formulas.forced_arrivals import certain_arrivals
from bikemeet.engine.joint.direct import ProductChain, is_nearly_a_cycle, is_small
from bikemeet.engine.joint.moments import Selection
from bikemeet.engine.joint.team import Team
from bikemeet.engine.precision import (
    CANCELLED,
    GOAL,
    LIMIT,
    TOO_LONG,
    Answers,
    Estimate,
    per_share,
    relative,
)
from bikemeet.engine.single.route import Block, Diagonal

Statistic = Literal["mean", "sd"]


@dataclass(frozen=True)
class Journey:
    """From one configuration, or from equilibrium, to one, or to a meeting at each node."""

    start: tuple[int, ...] | None
    target: tuple[int, ...] | None

    def returns(self, walkers: int) -> Selection:
        if self.target is None:
            return (Diagonal(),) * walkers
        return tuple(Block((node,), (node,)) for node in self.target)

    def departures(self) -> Selection | None:
        if self.start is None:
            return None
        if self.target is None:
            return tuple(Block((node,)) for node in self.start)
        return tuple(Block((i,), (j,)) for i, j in zip(self.start, self.target, strict=True))

    def targets(self, team: Team) -> Integers:
        """Return the target configurations, with a row for each walker."""
        returns = self.returns(len(team.chains))
        return np.concatenate([entries.indices(team.size)[1] for entries in returns])

    def shares(self, team: Team) -> Floats:
        """Return each target's long-run share of the time; zero if it is out of reach."""
        shares: Floats = team.share(self.departures() or self.returns(len(team.chains)))[0]
        return shares


def passage_times(team: Team, journey: Journey, statistic: Statistic) -> Answers:
    """Return the statistic for each target, by the first route that is accurate enough."""
    targets, reason = journey.targets(team), None
    times, doubt = np.full(targets.shape[1], np.nan), np.full(targets.shape[1], np.inf)
    if journey.target and is_nearly_a_cycle(team):
        _solve_directly(team, journey, statistic, times, doubt)
    if doubt.max() > GOAL:
        try:
            _sum_over_time(team, journey, statistic, times, doubt)
        except PrecisionError as error:
            reason = str(error)
        _solve_directly(team, journey, statistic, times, doubt)
    reason = reason or (CANCELLED if (doubt > LIMIT).any() else TOO_LONG)
    return Answers(np.where(doubt > LIMIT, np.nan, times), reason)


def _sum_over_time(
    team: Team, journey: Journey, statistic: Statistic, times: Floats, doubt: Floats
) -> None:
    """Fill in the times and their relative errors."""
    targets, share = journey.targets(team), journey.shares(team)
    times[share == 0], doubt[share == 0] = np.inf, 0
    for careful in team.attempts():
        if doubt.max() <= GOAL:
            return
        scaled, error = _by_formula(team, journey, targets, share, statistic, careful)
        better = error <= doubt
        times[better], doubt[better] = per_share(scaled, share)[better], error[better]
        if len(doubtful := np.flatnonzero(doubt > GOAL)) and journey.start is not None:
            step, certain = certain_arrivals(team, journey.start, targets[:, doubtful])
            times[doubtful[certain]] = step[certain] if statistic == "mean" else 0
            doubt[doubtful[certain]] = 0


def _solve_directly(
    team: Team, journey: Journey, statistic: Statistic, times: Floats, doubt: Floats
) -> None:
    """Replace the most doubtful times, as far as the joint chain's size allows."""
    targets, chain = journey.targets(team), None
    doubtful = np.count_nonzero(doubt > (GOAL if is_small(team) else LIMIT))
    with suppress(PrecisionError):
        for index in np.argsort(-doubt, kind="stable")[:doubtful]:
            # Stationary starts are those of each target's own class.
            if chain is None or not (journey.start or chain.marks(targets[:, index]).any()):
                chain = ProductChain(team, journey.start, targets[:, index])
            mean, sd = chain.passage(targets[:, index])
            times[index], doubt[index] = mean if statistic == "mean" else sd, 0


def _by_formula(
    team: Team,
    journey: Journey,
    targets: Integers,
    share: Floats,
    statistic: Statistic,
    careful: bool,
) -> tuple[Floats, Floats]:
    """Return the statistic times the share, and its relative error."""
    returns, wait = journey.returns(len(targets)), team.wait(list(targets))
    contrast = team.recent_contrast(returns, journey.departures(), careful=careful)[:, 0]
    at_target = 1.0 * np.equal(targets.T, journey.start).all(axis=1) if journey.start else share
    mean = contrast[0] + Estimate.rounded(wait * at_target)
    if statistic == "mean":
        return mean.value, relative(mean.error, mean.value)
    lingering = team.recent_contrast(returns, None, careful=careful)[0, 0]
    extra = Estimate.rounded(2 * wait**2 * at_target) if team.mode == "continuous" else mean
    variance = (contrast[1] * 2 + extra) * share + mean * lingering * 2 - mean * mean
    sd = np.sqrt(np.where(variance.value > variance.error, variance.value, 0))
    # A spread near zero cannot be known relative to itself, so it is judged beside the mean.
    error = np.sqrt(abs(variance.value) + variance.error) - sd
    return sd, relative(error, np.maximum(sd, mean.value))
