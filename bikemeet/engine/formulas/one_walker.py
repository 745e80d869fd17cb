"""A single walker, whose joint chain is small enough to solve directly and without cancellation.

Its passage time is the sum of its waits on the way. The square of that sum is likewise a sum along
the way, of each wait times twice the time that is left, so one routine gives both moments.
"""

from functools import cached_property

import numpy as np

from bikemeet.engine.arrays import Floats
from bikemeet.engine.formulas.passage import Journey, Statistic
from bikemeet.engine.joint.direct import spread
from bikemeet.engine.joint.team import Team
from bikemeet.engine.precision import TOO_LONG, Answers, check_size
from bikemeet.engine.single.elimination import costs_to_reach


class Alone:
    """Passage times between all pairs of nodes, for a team of one."""

    def __init__(self, team: Team) -> None:
        self._team, self._moves = team, team.chains[0].matrix
        self._wait = np.broadcast_to(team.wait([np.arange(team.size)]), team.size)

    def passage_times(self, journey: Journey, statistic: Statistic) -> Answers:
        with np.errstate(all="ignore"):
            times = mean = self._pick(self._means, journey)
            if statistic == "sd":
                longest = self._means.max(axis=0)[list(journey.target or range(self._team.size))]
                times = spread(mean, self._pick(self._squares, journey) / mean * (longest / mean))
        return Answers(np.where(np.isfinite(times), times, np.nan), TOO_LONG)

    def reunion_times(self) -> Floats:
        times: Floats = (self._means / len(self._means)).sum(axis=0)
        check_size(times)
        return times

    def first_move(self, start: int) -> tuple[float, Floats]:
        """A walker is always with itself, so its first meeting is its first move."""
        return float(self._wait[start]), self._moves[start].copy()

    def _pick(self, table: Floats, journey: Journey) -> Floats:
        if journey.target is not None:
            table = table[:, list(journey.target)]
        if journey.start is None:
            return self._team.equilibria[0].stationary @ table
        row: Floats = table[journey.start[0]].copy()
        return row

    @cached_property
    def _means(self) -> Floats:
        with np.errstate(all="ignore"):
            return costs_to_reach(self._moves, np.outer(self._wait, np.ones(len(self._wait))))

    @cached_property
    def _squares(self) -> Floats:
        """Second moments over each target's longest mean, since they may not fit in a float."""
        # A whole step has no spread of its own, unlike an exponential wait.
        left = self._means - (0 if self._team.mode == "continuous" else 0.5)
        with np.errstate(all="ignore"):
            costs = 2 * self._wait[:, None] * (left / self._means.max(axis=0))
            return costs_to_reach(self._moves, costs)
