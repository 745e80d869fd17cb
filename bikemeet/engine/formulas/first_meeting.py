"""When and where walkers first meet, if any node will do.

A meeting at node j is reached by way of the first meeting, wherever that is. With h_k the chance
that the first is at k, and m its mean time, this gives one equation for each j that can be reached:

    sum over k of h_k (Z_0(kk, jj) - Z_0(i, jj)) + w [i = jj] = m p_jj,      sum of h_k = 1.

They are N + 1 equations however many walkers there are; the cost lies in the N^2 entries of Z_0.
"""

import numpy as np

from bikemeet.engine.arrays import EPSILON, Floats
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.formulas.forced_arrivals import certain_arrivals
from bikemeet.engine.joint.direct import ProductChain, is_nearly_a_cycle
from bikemeet.engine.joint.team import Team
from bikemeet.engine.precision import GOAL, TOO_LONG, Estimate, insist, per_share, relative
from bikemeet.engine.single.route import Block


def first_meeting(team: Team, start: tuple[int, ...]) -> tuple[float, Floats]:
    """Return the mean time to the first meeting, and the chance that it is at each node."""
    routes = (_directly, _by_sums) if is_nearly_a_cycle(team) else (_by_sums, _directly)
    refusals = {}
    for route in routes:
        try:
            mean_time, where = route(team, start)
        except PrecisionError as error:
            refusals[route] = error
        else:
            if np.isnan(mean_time):
                raise PrecisionError(TOO_LONG)
            return mean_time, where
    raise refusals[_by_sums]


def _directly(team: Team, start: tuple[int, ...]) -> tuple[float, Floats]:
    return ProductChain(team, start, np.array(start)).first_meeting()


def _by_sums(team: Team, start: tuple[int, ...]) -> tuple[float, Floats]:
    departures = tuple(Block((node,)) for node in start)
    share, where = team.share(departures)[0], np.zeros(team.size)
    places = np.flatnonzero(share)
    if not len(places):
        return np.inf, where
    step, certain = certain_arrivals(team, start, np.tile(places, (len(start), 1)))
    if certain[earliest := np.argmin(step)]:
        where[places[earliest]] = 1
        return float(step[earliest]), where
    at_start = (places[:, None] == start).all(axis=1) * team.wait([places] * len(start))
    for careful in team.attempts():
        blocks = [
            team.contrast(together, departures, careful=careful, orders=1)[0][:, places]
            for together in team.together(places)
        ]
        contrasts = Estimate(
            np.vstack([b.value for b in blocks]), np.vstack([b.error for b in blocks])
        )
        scaled, where[places], doubt = _solve(contrasts, share[places] / share.sum(), at_start)
        if doubt <= GOAL:
            break
    insist(doubt)
    return float(per_share(np.array([scaled]), share.sum(keepdims=True))[0]), where


def _solve(contrasts: Estimate, share: Floats, at_start: Floats) -> tuple[float, Floats, float]:
    """Return m times the sum of p, then h, then the error: relative for m, absolute for h."""
    system = np.block([[contrasts.value.T, -share[:, None]], [np.ones(len(share)), 0]])
    wanted = np.append(-at_start, 1)
    scale = abs(system).max(axis=1)
    try:
        inverse = np.linalg.inv(system / scale[:, None]) / scale
    except np.linalg.LinAlgError:
        return np.nan, np.full(len(share), np.nan), np.inf
    solution = inverse @ wanted
    # Refining gives even the smallest chances their relative accuracy.
    for _ in range(2):
        solution += inverse @ (wanted - system @ solution)
    unsettled = abs(wanted - system @ solution) + EPSILON * abs(system) @ abs(solution)
    unsettled[:-1] += abs(solution[:-1]) @ contrasts.error
    error = abs(inverse) @ unsettled
    doubt = max(error[:-1].max(), relative(error[-1:], solution[-1:])[0])
    where = np.where(solution > error, solution, 0)[:-1]
    return float(solution[-1]), where, float(doubt)
