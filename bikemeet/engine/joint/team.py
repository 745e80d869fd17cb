"""R chains under one rule of motion: their clock, their equilibrium and their contrasts."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from bikemeet.engine.arrays import Floats, Integers
from bikemeet.engine.joint.moments import BATCH_FLOATS, JointFlow, JointSteps, Member, Selection
from bikemeet.engine.precision import Estimate
from bikemeet.engine.single.chain import Chain
from bikemeet.engine.single.periods import Equilibrium, degeneracy, long_run
from bikemeet.engine.single.route import Block

Mode: TypeAlias = Literal["sync", "async", "continuous"]

_CONTRASTS_KEPT = 8
_TIMES_IN_A_BATCH = 32


class Team:
    """The three modes differ only in what this class says of them.

    Asynchronous walkers are continuous ones of rate 1 / R, watched at their moves.
    """

    def __init__(self, chains: Sequence[Chain], mode: Mode, rates: Sequence[Floats] | None) -> None:
        self.chains, self.mode = chains, mode
        self.size = len(chains[0].matrix)
        self.rates = rates or [np.full(self.size, 1 / len(chains))] * len(chains)
        self.top_rate = max(float(rate.max()) for rate in self.rates)
        periods = [chain.period if mode == "sync" else 1 for chain in chains]
        self.period, self.degeneracy = math.lcm(*periods), degeneracy(periods)
        self._recent: dict[tuple[Selection, Selection | None, bool], Estimate] = {}

    @cached_property
    def paced(self) -> list[Chain]:
        """Each chain as seen by a clock that ticks at its highest rate."""
        return [chain.with_rates(rate) for chain, rate in zip(self.chains, self.rates, strict=True)]

    @cached_property
    def equilibria(self) -> list[Equilibrium]:
        return [chain.equilibrium(in_steps=self.mode == "sync") for chain in self.paced]

    def attempts(self) -> Iterator[bool]:
        """Yield the values of ``careful`` to try in turn, until a result is good enough."""
        yield False
        if self.chains[0].has_two_routes:
            yield True

    def together(self, nodes: Integers) -> Iterator[Selection]:
        """Select the starts with all walkers on one of the nodes, in batches of a bounded size."""
        height = max(1, BATCH_FLOATS // (_TIMES_IN_A_BATCH * self.size))
        for done in range(0, len(nodes), height):
            yield (Block(tuple(nodes[done : done + height].tolist())),) * len(self.chains)

    def share(self, sources: Selection) -> Floats:
        """Return the long-run share of the time at each target: zero if it cannot be reached."""
        return long_run(self.equilibria, [entries.indices(self.size) for entries in sources])[0]

    def wait(self, targets: Sequence[Integers]) -> Floats:
        """Return the mean time to the next move from each of the configurations."""
        if self.mode != "continuous":
            return np.ones(1)
        rates = (rate[nodes] for rate, nodes in zip(self.rates, targets, strict=True))
        return 1 / sum(rates, start=np.zeros(1))

    def recent_contrast(
        self, first: Selection, second: Selection | None, *, careful: bool
    ) -> Estimate:
        """Return ``contrast``, keeping the last few: a mean and its spread need the same."""
        key = (first, second, careful)
        known = self._recent.pop(key, None) or self.contrast(first, second, careful=careful)
        self._recent = dict([*self._recent.items(), (key, known)][-_CONTRASTS_KEPT:])
        return known

    def contrast(
        self, first: Selection, second: Selection | None, *, careful: bool, orders: int = 2
    ) -> Estimate:
        """Return Z_n(first) - Z_n(second) in this mode's unit of time; see ``moments``."""
        joint = self._careful_joint if careful else self._quick_joint
        sums = joint.contrast(first, second, orders)
        if self.mode == "sync":
            return sums
        sums *= (1 / self.top_rate) ** np.arange(1.0, orders + 1)[:, None, None]
        if self.mode == "async" and orders > 1:
            # Counting moves: the sum of t z^t is 1 / (1 - z)^2 - 1 / (1 - z).
            sums.value[1] -= sums.value[0]
            sums.error[1] += sums.error[0]
        return sums

    @cached_property
    def _quick_joint(self) -> JointSteps | JointFlow:
        return self._joint(careful=False)

    @cached_property
    def _careful_joint(self) -> JointSteps | JointFlow:
        return self._joint(careful=True)

    def _joint(self, *, careful: bool) -> JointSteps | JointFlow:
        walkers = list(zip(self.paced, self.equilibria, self.rates, strict=True))
        if self.mode == "sync":
            return JointSteps(
                [
                    Member(chain.careful_steps if careful else chain.quick_steps, equilibrium)
                    for chain, equilibrium, _ in walkers
                ]
            )
        return JointFlow(
            [
                Member(
                    chain.careful_flow if careful else chain.quick_flow,
                    equilibrium,
                    float(rate.max()) / self.top_rate,
                )
                for chain, equilibrium, rate in walkers
            ]
        )
