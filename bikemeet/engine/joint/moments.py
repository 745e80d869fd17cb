"""The joint chain of R walkers, known only through products of their own probabilities.

With P(i, j; t) the chance of configuration j at time t from i, and p its long-run average, all
passage times follow from Z_n(i, j): the sum or integral over t of t^n (P(i, j; t) - p), for n = 0
and 1. They need it only as a *contrast* Z_n(a, j) - Z_n(b, j) between two starts. Taking that
difference before summing spares the digits that the two have in common.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from bikemeet.engine.arrays import Floats, Integers
from bikemeet.engine.joint.products import Factor, weighted_difference
from bikemeet.engine.joint.step_sums import Stretch, plan_sum, thin_out
from bikemeet.engine.joint.time_integrals import integrate
from bikemeet.engine.precision import Estimate
from bikemeet.engine.single.periods import Equilibrium, abel_sums, long_run
from bikemeet.engine.single.route import Doublings, Entries, Route, Steps

Times = TypeVar("Times", Steps, Doublings)
Selection = tuple[Entries, ...]
"""The entries asked of each walker."""

BATCH_FLOATS = 2**21
_FIRST_INSTANT = 2.0**-8
_THIN_FROM = 10_000
"""From this many entries at each step, it pays to look for fewer steps."""


@dataclass(frozen=True)
class Member(Generic[Times]):
    """One walker, as the joint chain sees it. Walkers that move alike are equal."""

    route: Route[Times]
    equilibrium: Equilibrium = field(compare=False)
    speed: float = 1.0
    """How fast the walker's own clock runs, beside the fastest."""


class Joint(ABC, Generic[Times]):
    """What the sum over steps and the integral over time have in common."""

    def __init__(self, members: Sequence[Member[Times]]) -> None:
        self.members: Sequence[Member[Times]] = members
        self.size = len(members[0].equilibrium.stationary)
        self.period = math.lcm(*(member.equilibrium.period for member in members))

    @abstractmethod
    def contrast(self, first: Selection, second: Selection | None, orders: int = 2) -> Estimate:
        """Return Z_n(first) - Z_n(second), on the axes n < orders, source and target.

        None stands for starts drawn from equilibrium, whose Z_n is zero.
        """

    def _factors(
        self, first: Selection, second: Selection | None
    ) -> Callable[[Times], list[Factor]]:
        """Return the function that gives each walker's factor, once for walkers that are alike."""
        asked = list(zip(self.members, first, second or [None] * len(first), strict=True))
        series = {
            (member, entries): member.route.transients(entries)
            for member, entries in {(row[0], entries) for row in asked for entries in row[1:]}
            if entries is not None
        }

        def at(times: Times) -> list[Factor]:
            sampled = {key: read(times.at_speed(key[0].speed)) for key, read in series.items()}
            factors = {row: self._factor(*row, times, sampled) for row in set(asked)}
            return [factors[row] for row in asked]

        return at

    def _factor(
        self,
        member: Member[Times],
        first: Entries,
        second: Entries | None,
        times: Times,
        sampled: dict[tuple[Member[Times], Entries], Floats],
    ) -> Factor:
        route, (sources, targets) = member.route, first.indices(self.size)
        elapsed = member.speed * times.values[:, None, None]
        limit = self._limit(member, sources, targets, times) * np.ones_like(elapsed)
        ours = sampled[member, first]
        noise = max(route.noise(entries) for entries in (first, second) if entries)
        others = second.indices(self.size)[0] if second else -1
        return Factor(
            limit=limit,
            first=ours,
            second=sampled[member, second] if second else np.zeros_like(elapsed),
            same_start=np.nonzero(np.broadcast_arrays(sources == others, targets)[0]),
            noise=noise,
            drift=route.drift * elapsed,
            floor=noise * limit * (elapsed < route.memory),
        )

    @abstractmethod
    def _limit(
        self, member: Member[Times], sources: Integers, targets: Integers, times: Times
    ) -> Floats: ...


def _moment_weights(times: Floats, weights: Floats, orders: int) -> Floats:
    return weights * times ** np.arange(orders)[:, None]


class JointSteps(Joint[Steps]):
    """Walkers that all move at every step."""

    @cached_property
    def _plan(self) -> list[Stretch]:
        return plan_sum([member.route for member in self.members], self.period)

    @cached_property
    def _thin_plan(self) -> list[Stretch]:
        return thin_out(self._plan, [member.route for member in self.members])

    def contrast(self, first: Selection, second: Selection | None, orders: int = 2) -> Estimate:
        if self.period > 1 and second is not None:
            # The two starts have different limits, so there is nothing in common to spare.
            return self.contrast(first, None, orders) - self.contrast(second, None, orders)
        factors, sums = self._factors(first, second), np.zeros(1)
        size = self.size * max(entries.height for entries in first + (second or ()))
        plan = self._thin_plan if size > _THIN_FROM and orders == self.period == 1 else self._plan
        for part in (part for stretch in plan for part in stretch.split(1 + BATCH_FLOATS // size)):
            weights = _moment_weights(part.steps.values, part.weights, orders)
            sums = sums + weighted_difference(factors(part.steps), weights)
        transient = Estimate(sums[0], sums[1])
        return transient if self.period == 1 else transient + self._rhythm(first)[:orders]

    def _rhythm(self, selection: Selection) -> Estimate:
        """Return the part of Z_n that comes from the limit, which is a pulse once a period."""
        indices = [entries.indices(self.size) for entries in selection]
        equilibria = [member.equilibrium for member in self.members]
        share, first_pulse = long_run(equilibria, indices)
        return Estimate.rounded(share * abel_sums(first_pulse, self.period))

    def _limit(
        self, member: Member[Steps], sources: Integers, targets: Integers, times: Steps
    ) -> Floats:
        steps = times.modulo(member.equilibrium.period)
        return member.equilibrium.limit(sources, targets, steps[:, None, None])


class JointFlow(Joint[Doublings]):
    """Walkers that move in continuous time, counted in steps of the fastest clock."""

    def contrast(self, first: Selection, second: Selection | None, orders: int = 2) -> Estimate:
        factors = self._factors(first, second)
        sums = integrate(
            lambda times, weights: weighted_difference(
                factors(times), _moment_weights(times.values, weights, orders)
            ),
            # Up to four walkers use the same instants, and so can share cached squarings.
            first=_FIRST_INSTANT / max(4, len(self.members)),
            last=max(member.route.horizon / member.speed for member in self.members),
        )
        return Estimate(sums[0], sums[1])

    def _limit(
        self, member: Member[Doublings], sources: Integers, targets: Integers, times: Doublings
    ) -> Floats:
        return member.equilibrium.stationary[targets]
