"""The time to meet again at each node, for walkers that start together at a random node."""

import numpy as np

from bikemeet.engine.arrays import Floats
from bikemeet.engine.estimates import GOAL, Estimate, check_size, insist, relative
from bikemeet.engine.sampling import Diagonal
from bikemeet.engine.team import Team


def reunion_times(team: Team) -> Floats:
    """Return the mean time to meet at each node, averaged over starts at which all are together."""
    nodes, returns = np.arange(team.size), (Diagonal(),) * len(team.chains)
    share, wait = team.share(returns)[0], team.wait([nodes] * len(team.chains))
    blocks = list(team.together(nodes))
    reachable = np.all([(team.share(together) > 0).all(axis=0) for together in blocks], axis=0)
    for careful in team.attempts():
        total = Estimate.rounded(wait)
        for together in blocks:
            rows = team.contrast(returns, together, careful=careful, orders=1)[0]
            total += Estimate(rows.value.sum(axis=0), rows.error.sum(axis=0))
        if (doubt := relative(total.error, total.value)[reachable].max(initial=0)) <= GOAL:
            break
    insist(doubt)
    with np.errstate(over="ignore"):
        times = np.where(reachable, total.value / team.size / share, np.inf)
    check_size(times[reachable])
    return times
