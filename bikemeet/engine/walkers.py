"""Several independent random walkers on the same nodes: every question that the engine answers."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.engine.arrays import Floats
from bikemeet.engine.assembly import assemble, read_walkers
from bikemeet.engine.distribution.questions import Distribution
from bikemeet.engine.errors import ChainError, PrecisionError, PrecisionWarning
from bikemeet.engine.formulas.first_meeting import first_meeting
from bikemeet.engine.formulas.global_time import reunion_times
from bikemeet.engine.formulas.occupation import occupation
from bikemeet.engine.formulas.one_walker import Alone
from bikemeet.engine.formulas.passage import Journey, Statistic, passage_times
from bikemeet.engine.inputs import Matrix, Rates, read_chances, read_times
from bikemeet.engine.joint.team import Mode
from bikemeet.engine.labels import Configuration, Positions, names
from bikemeet.engine.precision import Answers
from bikemeet.engine.walker import Walker

Several = Sequence[float] | NDArray[Any]


@dataclass(frozen=True, eq=False)
class FirstMeeting:
    """The first time that all walkers share a node.

    Attributes
    ----------
    mean_time
        The mean time until it happens; inf if it never does.
    where
        The chance that it happens at each node; all 0 if it never does.

    Examples
    --------
    >>> meeting = Walkers([[[0.5, 0.5], [0.5, 0.5]]] * 2).first_meeting([0, 1])
    >>> round(meeting.mean_time, 9), meeting.where.round(9).tolist()
    (2.0, [0.5, 0.5])
    """

    mean_time: float
    where: "pd.Series[float]"


class Walkers:
    """From 1 to 20 independent walkers, each with its own irreducible transition matrix.

    A start or a target is a list with a node for each walker, or one node for them all. A passage
    takes at least one move, so from the target itself it is a return. Times are in steps, or in
    the unit of the rates, and are inf only if the event can never happen.

    Every method raises ``ChainError`` for a node that is not there, and ``PrecisionError`` for a
    result that cannot be computed reliably. If that is so at some nodes only, a result by node is
    NaN there, with a ``PrecisionWarning``.

    Parameters
    ----------
    matrices
        A ``Walker``, or a matrix as ``Walker`` takes it, for each walker.
    mode
        In ``"sync"`` mode all move at every step, and in ``"async"`` mode one, picked at random.
        In ``"continuous"`` mode each moves at its own rates.
    rates
        In continuous mode, for each walker, its rate of leaving each node: a Series or dict by
        node, a list in the order of that walker's matrix, or one number for all nodes.

    Attributes
    ----------
    walkers
        The ``Walker`` of each matrix.
    nodes
        The nodes, in the order of the first matrix that has labels.
    mode
        As given.

    Raises
    ------
    ChainError
        If a matrix, the mode or the rates cannot be used.

    Examples
    --------
    >>> path = [[0, 1, 0], [0.5, 0, 0.5], [0, 1, 0]]
    >>> pair = Walkers([path, path])
    >>> pair.encounter_times(start=[0, 2]).round(6).tolist()
    [8.0, 1.0, 8.0]
    >>> pair.first_passage_time([0, 1], [1, 1])
    inf
    """

    def __init__(
        self,
        matrices: Sequence[Matrix | Walker],
        mode: Mode = "sync",
        *,
        rates: Sequence[Rates] | None = None,
    ) -> None:
        self.mode, self.walkers = mode, read_walkers(matrices)
        self.nodes, self._team = assemble(self.walkers, mode, rates)
        self._positions = Positions(self.nodes)
        self._alone = Alone(self._team) if len(self.walkers) == 1 else None
        self._distributions: dict[tuple[Journey, bool], Distribution] = {}

    def __repr__(self) -> str:
        return f"<{len(self.walkers)} {self.mode} Walkers on {len(self.nodes)} nodes>"

    @property
    def degeneracy(self) -> int:
        """How many classes of configurations never lead to one another: the multiplicity of 1.

        Examples
        --------
        >>> Walkers([[[0, 1], [1, 0]]] * 3).degeneracy
        4
        """
        return self._team.degeneracy

    def occupation(self, start: Configuration, target: Configuration, t: float) -> float:
        """Return the chance of standing on a configuration at a given time.

        Parameters
        ----------
        start, target
            Where the walkers stand at time 0, and at ``t``.
        t
            A whole number of steps, or any time in continuous mode.

        Returns
        -------
        The chance, from 0 to 1.

        Examples
        --------
        >>> Walkers([[[0.5, 0.5], [1, 0]]] * 2).occupation(0, [0, 1], 2)
        0.1875
        """
        if not (isinstance(t, Real) and 0 <= t < math.inf):
            raise ChainError(f"t must be a finite number, at least 0; got {t!r}")
        if self.mode != "continuous" and t != int(t):
            raise ChainError(f"{self.mode} walkers take whole steps; got t = {t}")
        return occupation(self._team, self._locate(start), self._locate(target), t)

    def stationary(self, start: Configuration, target: Configuration) -> float:
        """Return the long-run share of the time spent on a configuration.

        Parameters
        ----------
        start, target
            Where the walkers begin, which matters only if they are periodic, and the configuration.

        Returns
        -------
        The share; 0 if the target is out of reach.

        Examples
        --------
        >>> pair = Walkers([[[0, 1], [1, 0]]] * 2)
        >>> pair.stationary(0, 1), pair.stationary(0, [0, 1])
        (0.5, 0.0)
        """
        return float(self._journey(start, target).shares(self._team)[0])

    def first_passage_time(self, start: Configuration, target: Configuration) -> float:
        """Return the mean time until every walker stands on its target at once.

        Parameters
        ----------
        start, target
            Where the walkers begin, and where they are awaited.

        Returns
        -------
        The mean; inf if it never happens.

        Examples
        --------
        >>> round(Walkers([[[0.5, 0.5], [0.5, 0.5]]] * 3).first_passage_time(0, [0, 1, 1]), 9)
        8.0
        """
        return _single(self._passage(self._journey(start, target), "mean"))

    def first_passage_sd(self, start: Configuration, target: Configuration) -> float:
        """Return the standard deviation of the time whose mean is ``first_passage_time``.

        Parameters
        ----------
        start, target
            Where the walkers begin, and where they are awaited.

        Returns
        -------
        The standard deviation; inf if it never happens.

        Examples
        --------
        >>> round(Walkers([[[0.5, 0.5], [0.5, 0.5]]] * 2).first_passage_sd(0, 1) ** 2, 9)
        12.0
        """
        return _single(self._passage(self._journey(start, target), "sd"))

    def first_passage_cdf(
        self, start: Configuration, target: Configuration, t: Several | float
    ) -> Any:
        """Return the chance that the walkers have stood on their targets together by a time.

        Parameters
        ----------
        start, target
            Where the walkers begin, and where they are awaited.
        t
            A time of at least 0, or an array of them. A step counts once it is complete.

        Returns
        -------
        The chance to within 1e-6: a number, or an array of the shape of ``t``.

        Examples
        --------
        >>> Walkers([[[0.5, 0.5], [0.5, 0.5]]] * 2).first_passage_cdf(0, 1, [0, 1, 2]).tolist()
        [0.0, 0.25, 0.4375]
        """
        return _shaped(self._distribution(self._journey(start, target)).chances(read_times(t)))

    def first_passage_quantile(
        self, start: Configuration, target: Configuration, q: Several | float
    ) -> Any:
        """Return the least time at which ``first_passage_cdf`` reaches a chance.

        Parameters
        ----------
        start, target
            Where the walkers begin, and where they are awaited.
        q
            A chance between 0 and 1, such as 0.5 for the median, or an array of them.

        Returns
        -------
        The time, or an array of the shape of ``q``; inf if it never happens.

        Examples
        --------
        >>> Walkers([[[0.5, 0.5], [0.5, 0.5]]] * 10).first_passage_quantile(0, 1, 0.5)
        710.0
        """
        return _shaped(self._distribution(self._journey(start, target)).quantiles(read_chances(q)))

    def return_time(self, target: Configuration) -> float:
        """Return the mean time from a configuration back to itself.

        Parameters
        ----------
        target
            The configuration.

        Returns
        -------
        The mean wait for a move there, over its long-run share of the time (Kac's formula).

        Examples
        --------
        >>> round(Walkers([[[0.5, 0.5], [1, 0]]] * 2).return_time(1), 9)
        9.0
        """
        return self.first_passage_time(target, target)

    def encounter_times(self, start: Configuration | None = None) -> "pd.Series[float]":
        """Return the mean time until all walkers meet at each node.

        Parameters
        ----------
        start
            Where they begin. By default in equilibrium, among the starts that can meet there.

        Returns
        -------
        The mean, by node. Meetings at other nodes do not end the wait.

        Examples
        --------
        >>> Walkers([[[0.5, 0.5], [1, 0]]] * 2).encounter_times([0, 1]).round(6).tolist()
        [2.0, 10.0]
        """
        return self._by_node(self._passage(self._journey(start), "mean"), "mean_time")

    def encounter_sd(self, start: Configuration | None = None) -> "pd.Series[float]":
        """Return the standard deviations that go with ``encounter_times``, at no extra cost.

        Parameters
        ----------
        start
            Where the walkers begin; by default in equilibrium.

        Returns
        -------
        The standard deviation, by node.

        Examples
        --------
        >>> Walkers([[[0.5, 0.5], [0.5, 0.5]]] * 2).encounter_sd().round(3).tolist()
        [3.464, 3.464]
        """
        return self._by_node(self._passage(self._journey(start), "sd"), "sd_time")

    def encounter_cdf(self, t: Several | float, start: Configuration | None = None) -> Any:
        """Return the chance that all walkers have met at each node by a time.

        Parameters
        ----------
        t
            A time of at least 0, or a list of them. A step counts once it is complete.
        start
            Where the walkers begin; by default in equilibrium.

        Returns
        -------
        The chance to within 1e-6: a Series by node, or a DataFrame with a row for each time.

        Examples
        --------
        >>> Walkers([[[0.5, 0.5], [1, 0]]] * 2).encounter_cdf(2, start=[0, 1]).tolist()
        [0.75, 0.125]
        """
        chances = self._distribution(self._journey(start)).chances(times := read_times(t))
        return self._by_node_and(pd.Index(times.ravel(), name="t"), chances, "probability")

    def encounter_quantile(self, q: Several | float, start: Configuration | None = None) -> Any:
        """Return the least time at which ``encounter_cdf`` reaches a chance, at each node.

        Parameters
        ----------
        q
            A chance between 0 and 1, such as 0.5 for the median, or a list of them.
        start
            Where the walkers begin; by default in equilibrium.

        Returns
        -------
        The time, inf if never: a Series by node, or a DataFrame with a row for each chance.

        Examples
        --------
        >>> Walkers([[[0.9, 0.1], [0.9, 0.1]]] * 4).encounter_quantile(0.5).tolist()
        [1.0, 6932.0]
        """
        times = self._distribution(self._journey(start)).quantiles(chances := read_chances(q))
        return self._by_node_and(pd.Index(chances.ravel(), name="q"), times, "time")

    def encounter_centrality(self) -> "pd.Series[float]":
        """Return how readily walkers meet at each node, as Riascos and Sanders measure it.

        Returns
        -------
        By node, one over the encounter time from equilibrium less the wait for one move.

        Examples
        --------
        >>> Walkers([[[0.5, 0.5], [0.5, 0.5]]] * 2).encounter_centrality().round(6).tolist()
        [0.333333, 0.333333]
        """
        wait = self._team.wait([np.arange(len(self.nodes))] * len(self.walkers))
        return (1 / (self.encounter_times() - wait).clip(lower=0)).rename("centrality")

    def global_time(self, *, start: Literal["stationary", "together"] = "stationary") -> float:
        """Return the encounter time averaged over all meeting nodes.

        Parameters
        ----------
        start
            Whether the walkers begin in equilibrium, or together at a node picked uniformly.

        Returns
        -------
        The plain mean over the nodes.

        Examples
        --------
        >>> round(Walkers([[[0.5, 0.5], [0.5, 0.5]]] * 2).global_time(), 9)
        4.0
        """
        if start == "stationary":
            times = self._passage(Journey(None, None), "mean").complete()
        elif start == "together":
            times = self._alone.reunion_times() if self._alone else reunion_times(self._team)
        else:
            raise ChainError(f"start must be 'stationary' or 'together'; got {start!r}")
        return float((times / len(self.nodes)).sum())

    def first_meeting(self, start: Configuration) -> FirstMeeting:
        """Return when the walkers first meet, at whatever node, and the odds of each node.

        Parameters
        ----------
        start
            Where the walkers begin.

        Returns
        -------
        A ``FirstMeeting``.

        Examples
        --------
        >>> path = [[0, 1, 0], [0.5, 0, 0.5], [0, 1, 0]]
        >>> Walkers([path, path], mode="async").first_meeting([0, 2]).where.round(6).tolist()
        [0.166667, 0.666667, 0.166667]
        """
        nodes = self._locate(start)
        mean_time, where = (
            self._alone.first_move(nodes[0]) if self._alone else first_meeting(self._team, nodes)
        )
        return FirstMeeting(mean_time, pd.Series(where, self.nodes, name="probability"))

    def first_meeting_cdf(self, start: Configuration | None, t: Several | float) -> Any:
        """Return the chance that the walkers have met, at whatever node, by a time.

        Parameters
        ----------
        start
            Where the walkers begin. None starts aperiodic ones in equilibrium, but not together.
        t
            A time of at least 0, or an array of them. A step counts once it is complete.

        Returns
        -------
        The chance to within 1e-6: a number, or an array of the shape of ``t``.

        Examples
        --------
        >>> Walkers([[[0.5, 0.5], [0.5, 0.5]]] * 2).first_meeting_cdf([0, 1], 3)
        0.875
        """
        journey = self._journey(start)
        return _shaped(self._distribution(journey, anywhere=True).chances(read_times(t)))

    def first_meeting_quantile(self, start: Configuration | None, q: Several | float) -> Any:
        """Return the least time at which ``first_meeting_cdf`` reaches a chance.

        Parameters
        ----------
        start
            Where the walkers begin. None starts aperiodic ones in equilibrium, but not together.
        q
            A chance between 0 and 1, such as 0.5 for the median, or an array of them.

        Returns
        -------
        The time, or an array of the shape of ``q``; inf if they never meet.

        Examples
        --------
        >>> pair = Walkers([[[0.5, 0.5], [0.5, 0.5]]] * 2)
        >>> pair.first_meeting_quantile([0, 1], [0.5, 0.9]).tolist()
        [1.0, 4.0]
        """
        journey = self._journey(start)
        return _shaped(self._distribution(journey, anywhere=True).quantiles(read_chances(q)))

    def _locate(self, configuration: Configuration) -> tuple[int, ...]:
        return self._positions.locate(configuration, len(self.walkers))

    def _journey(self, start: Configuration | None, *target: Configuration) -> Journey:
        """Without a target, the walkers are awaited together at each node."""
        origin = None if start is None else self._locate(start)
        return Journey(origin, self._locate(*target) if target else None)

    def _passage(self, journey: Journey, statistic: Statistic) -> Answers:
        if self._alone:
            return self._alone.passage_times(journey, statistic)
        return passage_times(self._team, journey, statistic)

    def _distribution(self, journey: Journey, *, anywhere: bool = False) -> Distribution:
        """Keep the last one: its samples serve every further time and chance."""
        if (journey, anywhere) not in self._distributions:
            self._distributions = {(journey, anywhere): Distribution(self._team, journey, anywhere)}
        return self._distributions[journey, anywhere]

    def _by_node(self, answers: Answers, name: str) -> "pd.Series[float]":
        return pd.Series(self._checked(answers)[0], self.nodes, name=name)

    def _by_node_and(self, rows: pd.Index, answers: Answers, name: str) -> Any:
        table = pd.DataFrame(self._checked(answers), rows, self.nodes)
        return table.iloc[0].rename(name) if answers.values.ndim == 1 else table

    def _checked(self, answers: Answers) -> Floats:
        table = answers.values.reshape(-1, len(self.nodes))
        if len(lost := np.flatnonzero(np.isnan(table).any(axis=0))):
            if not np.isfinite(table).any():
                raise PrecisionError(answers.reason)
            message = f"no answer at {names(self.nodes[lost])}: {answers.reason}"
            warnings.warn(message, PrecisionWarning, stacklevel=4)
        return table


def _single(answers: Answers) -> float:
    return float(answers.complete()[0])


def _shaped(answers: Answers) -> Floats | float:
    """Return the only target's values as a number or an array, as they were asked for."""
    return _single(answers) if answers.values.ndim == 1 else answers.complete()[..., 0]
