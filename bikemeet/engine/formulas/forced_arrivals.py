"""Arrivals that the graph alone makes certain.

Walkers that cannot avoid a target reach it long before they would by chance. The general formula
finds that short time as a difference of two huge ones, and may lose every digit; following the
possible moves finds it exactly.
"""

import numpy as np

from bikemeet.engine.arrays import Booleans, Floats, Integers, possible_moves
from bikemeet.engine.joint.team import Team

_LONGEST_RHYTHM = 10_000


def certain_arrivals(
    team: Team, start: tuple[int, ...], targets: Integers
) -> tuple[Floats, Booleans]:
    """Return the first step at which each target is possible, and whether it is then certain.

    ``targets`` has a row for each walker. A target that stays out of reach gets the step inf.
    """
    first = np.full(targets.shape[1], np.inf)
    certain = np.zeros(targets.shape[1], dtype=bool)
    if team.mode != "sync":
        return first, certain
    moves = {chain: possible_moves(chain.matrix).T for chain in team.chains}
    places = np.arange(team.size) == np.array(start)[:, None]
    for step in range(1, team.size + min(team.period, _LONGEST_RHYTHM)):
        places = np.array(
            [moves[chain] @ row > 0 for chain, row in zip(team.chains, places, strict=True)]
        )
        arrived = np.take_along_axis(places, targets, axis=1).all(axis=0) & np.isinf(first)
        first[arrived], certain[arrived] = step, places.sum() == len(places)
        if np.isfinite(first).all():
            break
    return first, certain
