"""Several independent random walkers on the same nodes."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from bikemeet.engine.arrays import Floats
from bikemeet.engine.errors import ChainError
from bikemeet.engine.formulas.first_meeting import first_meeting
from bikemeet.engine.formulas.global_time import reunion_times
from bikemeet.engine.formulas.occupation import occupation
from bikemeet.engine.formulas.one_walker import Alone
from bikemeet.engine.formulas.passage import Journey, Statistic, passage_times
from bikemeet.engine.inputs import MAX_WALKERS, Matrix, Rates, match_labels, names, read_rates
from bikemeet.engine.joint.team import Mode, Team
from bikemeet.engine.single.chain import Chain
from bikemeet.engine.single.route import Block
from bikemeet.engine.walker import Walker

Configuration: TypeAlias = Iterable[Hashable] | Hashable
"""A node for each walker, or one node for them all."""


@dataclass(frozen=True, eq=False)
class FirstMeeting:
    """The first time that all walkers share a node: inf, and all chances 0, if they never do."""

    mean_time: float
    where: "pd.Series[float]"
    """The chance that it happens at each node."""


class Walkers:
    """From 1 to 20 independent walkers, each with its own irreducible transition matrix.

    In ``sync`` mode all move at every step, and in ``async`` mode one, picked at random. In
    ``continuous`` mode walker r leaves node j at the rate ``rates[r][j]``, and times are in the
    unit of those rates. A passage takes at least one move, so from the target itself it is a
    return. A time is inf only if the event can never happen, and one that cannot be computed
    reliably raises ``PrecisionError``.

    >>> path = [[0, 1, 0], [0.5, 0, 0.5], [0, 1, 0]]
    >>> pair = Walkers([path, path])
    >>> pair.encounter_times(start=[0, 2]).round(6).tolist()
    [8.0, 1.0, 8.0]
    >>> pair.first_passage_time([0, 1], [1, 1])
    inf
    >>> Walkers([path, path], mode="async").first_meeting([0, 2]).where.round(6).tolist()
    [0.166667, 0.666667, 0.166667]
    """

    def __init__(
        self,
        matrices: Sequence[Matrix | Walker],
        mode: Mode = "sync",
        *,
        rates: Sequence[Rates] | None = None,
    ) -> None:
        if mode not in get_args(Mode):
            raise ChainError(f"unknown mode {mode!r}; choose from {names(get_args(Mode))}")
        self.mode = mode
        self.walkers = _read_walkers(matrices)
        self.nodes = next((w for w in self.walkers if w._labelled), self.walkers[0]).nodes
        self._positions = {node: number for number, node in enumerate(self.nodes)}
        self._team = Team(self._chains(), mode, self._read_rates(rates))
        self._alone = Alone(self._team) if len(self.walkers) == 1 else None

    def __repr__(self) -> str:
        return f"<{len(self.walkers)} {self.mode} Walkers on {len(self.nodes)} nodes>"

    @property
    def degeneracy(self) -> int:
        """How many classes of configurations never lead to one another: the multiplicity of 1."""
        return self._team.degeneracy

    def occupation(self, start: Configuration, target: Configuration, t: float) -> float:
        """Return the chance of standing on ``target`` at step ``t``, or at time ``t``."""
        if not (isinstance(t, Real) and 0 <= t < math.inf):
            raise ChainError(f"t must be a finite number, at least 0; got {t!r}")
        if self.mode != "continuous" and t != int(t):
            raise ChainError(f"{self.mode} walkers take whole steps; got t = {t}")
        return occupation(self._team, self._locate(start), self._locate(target), t)

    def stationary(self, start: Configuration, target: Configuration) -> float:
        """Return the long-run share of the time spent on ``target``; 0 if it is out of reach."""
        moves = zip(self._locate(start), self._locate(target), strict=True)
        return float(self._team.share(tuple(Block((i,), j) for i, j in moves))[0, 0])

    def first_passage_time(self, start: Configuration, target: Configuration) -> float:
        """Return the mean time until every walker stands on its target at once."""
        return float(self._passage(start, self._locate(target), "mean")[0])

    def first_passage_sd(self, start: Configuration, target: Configuration) -> float:
        """Return the standard deviation of that time; inf if it never comes."""
        return float(self._passage(start, self._locate(target), "sd")[0])

    def return_time(self, target: Configuration) -> float:
        """Return the mean time from a configuration back to itself."""
        return self.first_passage_time(target, target)

    def encounter_times(self, start: Configuration | None = None) -> "pd.Series[float]":
        """Return the mean time until all walkers meet at each node.

        Without ``start`` they start from equilibrium, among the starts that can meet.
        """
        return pd.Series(self._passage(start, None, "mean"), self.nodes, name="mean_time")

    def encounter_sd(self, start: Configuration | None = None) -> "pd.Series[float]":
        """Return the standard deviations that go with ``encounter_times``, at no extra cost."""
        return pd.Series(self._passage(start, None, "sd"), self.nodes, name="sd_time")

    def encounter_centrality(self) -> "pd.Series[float]":
        """Return how readily walkers meet at each node: 1 / (encounter time less one move)."""
        wait = self._team.wait([np.arange(len(self.nodes))] * len(self.walkers))
        return (1 / (self.encounter_times() - wait).clip(lower=0)).rename("centrality")

    def global_time(self, *, start: Literal["stationary", "together"] = "stationary") -> float:
        """Return the encounter time averaged over all meeting nodes.

        The walkers start from equilibrium, or together at a node picked uniformly.
        """
        if start == "stationary":
            return float((self.encounter_times() / len(self.nodes)).sum())
        if start == "together":
            times = self._alone.reunion_times() if self._alone else reunion_times(self._team)
            return float((times / len(self.nodes)).sum())
        raise ChainError(f"start must be 'stationary' or 'together'; got {start!r}")

    def first_meeting(self, start: Configuration) -> FirstMeeting:
        """Return when the walkers first meet, at whatever node, and the odds of each node."""
        nodes = self._locate(start)
        mean_time, where = (
            self._alone.first_move(nodes[0]) if self._alone else first_meeting(self._team, nodes)
        )
        return FirstMeeting(mean_time, pd.Series(where, self.nodes, name="probability"))

    def _passage(
        self, start: Configuration | None, target: tuple[int, ...] | None, statistic: Statistic
    ) -> Floats:
        journey = Journey(None if start is None else self._locate(start), target)
        if self._alone:
            return self._alone.passage_times(journey, statistic)
        return passage_times(self._team, journey, statistic)

    def _locate(self, configuration: Configuration) -> tuple[int, ...]:
        """Return the row number of each walker's node."""
        count, known = len(self.walkers), self._positions
        nodes: list[Any] = [configuration] * count
        if isinstance(configuration, Iterable) and not isinstance(configuration, str):
            nodes = list(configuration)
        unknown = [node for node in nodes if not (isinstance(node, Hashable) and node in known)]
        if len(nodes) == count and not unknown:
            return tuple(known[node] for node in nodes)
        if isinstance(configuration, tuple) and tuple(nodes) in list(known):
            return (known[configuration],) * count
        if len(nodes) != count:
            raise ChainError(f"give one node for each of the {count} walkers, not {len(nodes)}")
        raise ChainError(f"there is no node {names(unknown[:1])}; the nodes are {names(known)}")

    def _chains(self) -> list[Chain]:
        """Return each walker's chain in the order of ``nodes``; equal matrices share one."""
        chains: list[Chain] = []
        for walker in self.walkers:
            chain = walker._chain
            if len(walker.nodes) != len(self.nodes):
                sizes = f"{len(self.nodes)} and {len(walker.nodes)}"
                raise ChainError(f"all walkers need the same nodes; these matrices have {sizes}")
            if walker._labelled and not walker.nodes.equals(self.nodes):
                order = match_labels(self.nodes, walker.nodes, "the walkers' matrices")
                chain = Chain(chain.matrix[np.ix_(order, order)])
            twins = (c for c in chains if c is chain or np.array_equal(c.matrix, chain.matrix))
            chains.append(next(twins, chain))
        return chains

    def _read_rates(self, rates: Sequence[Rates] | None) -> list[Floats] | None:
        if (rates is None) == (self.mode == "continuous"):
            raise ChainError("give rates in continuous mode, and in no other")
        if rates is None:
            return None
        if isinstance(rates, pd.Series | Real) or len(rates) != len(self.walkers):
            raise ChainError(
                f"give a list of rates, one entry for each of the {len(self.walkers)} walkers"
            )
        return [read_rates(rate, self.nodes) for rate in rates]


def _read_walkers(matrices: Sequence[Matrix | Walker]) -> tuple[Walker, ...]:
    if not isinstance(matrices, Iterable) or getattr(matrices, "ndim", 3) != 3:
        raise ChainError("give a list with a matrix for each walker, such as [w, w]")
    given = list(matrices)
    if not 1 <= len(given) <= MAX_WALKERS:
        raise ChainError(f"the limit is 1 to {MAX_WALKERS} walkers; got {len(given)}")
    distinct = {id(matrix): matrix for matrix in given}
    read = {key: m if isinstance(m, Walker) else Walker(m) for key, m in distinct.items()}
    return tuple(read[id(matrix)] for matrix in given)
