"""The time to meet again at each node, for walkers that start together at a random node.

The mean passage time is linear in the start, so this needs only the sum over i of the contrasts
Z_0(jj, jj) - Z_0(ii, jj).
"""

from collections.abc import Iterator

import numpy as np

from bikemeet.engine.arrays import EPSILON, Floats
from bikemeet.engine.joint.team import Team
from bikemeet.engine.precision import GOAL, TOO_LONG, Answers, Estimate, insist, per_share, relative
from bikemeet.engine.single.route import Diagonal


def reunion_times(team: Team) -> Floats:
    """Return the mean time to meet at each node; inf where some start cannot lead to it."""
    nodes, walkers = np.arange(team.size), len(team.chains)
    reachable = np.all([team.share(starts).all(axis=0) for starts in team.together(nodes)], axis=0)
    for contrasts in _summed_contrasts(team):
        total = contrasts + Estimate.rounded(team.wait([nodes] * walkers))
        if (doubt := relative(total.error, total.value)[reachable].max(initial=0)) <= GOAL:
            break
    insist(doubt)
    share = reachable * team.share((Diagonal(),) * walkers)[0]
    return Answers(per_share(total.value / team.size, share), TOO_LONG).complete()


def _summed_contrasts(team: Team) -> Iterator[Estimate]:
    """Yield the sum by ever slower and safer routes."""
    returns = (Diagonal(),) * len(team.chains)
    if len(team.chains) == 2 and all(chain.is_large and chain.reversible for chain in team.paced):
        lingering = team.recent_contrast(returns, None, careful=False)[0, 0]
        yield lingering * team.size - _pair_sum(team)
    for careful in team.attempts():
        total = Estimate.rounded(np.zeros(team.size))
        for starts in team.together(np.arange(team.size)):
            rows = team.contrast(returns, starts, careful=careful, orders=1)[0]
            total += Estimate(rows.value.sum(axis=0), rows.error.sum(axis=0))
        yield total


def _pair_sum(team: Team) -> Estimate:
    """Return the sum over i of Z_0(ii, jj) for two reversible walkers, in a few matrix products.

    Each pair of modes is a mode of the joint chain, whose sum over time is one over its decay rate.
    """
    one, other = (chain.spectrum for chain in team.paced)
    first, second = (float(rates.max()) for rates in team.rates)
    if team.mode == "sync":
        decay, fastest = 1 - np.outer(one.values, other.values), 1.0
    else:
        decay = np.add.outer(first * (1 - one.values), second * (1 - other.values))
        fastest = first + second
    # The pair (1, 1) never decays, and neither does (-1, -1) if both walkers have period 2.
    lasting = np.arange(team.degeneracy)
    decay[lasting, lasting] = np.inf
    lifetimes = 1 / np.maximum(decay, EPSILON * fastest)
    terms = lifetimes * (one.right.T @ other.right)
    noise = max(one.noise * one.skew, other.noise * other.skew)
    errors = abs(terms) * (noise + (one.drift + other.drift) * fastest * lifetimes)
    return Estimate(
        ((one.left @ terms) * other.left).sum(axis=1),
        ((abs(one.left) @ errors) * abs(other.left)).sum(axis=1),
    )
