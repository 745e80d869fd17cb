"""Finding a group of stations that bikes seldom enter or leave."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bikemeet.engine.arrays import Floats, row_blocks

NEARLY_SEPARATE = 0.05
"""A group counts as nearly separate when less than this share of its departures leave it."""
_POWER_STEPS = 30


@dataclass(frozen=True, eq=False)
class Bottleneck:
    members: NDArray[np.intp]
    leave_probability: float


def find_bottleneck(
    transitions: Floats, stationary: Floats, fundamental: Floats
) -> Bottleneck | None:
    """Return the smaller side of the network's narrowest cut, if that is nearly closed.

    The slowest mode of W is the strongest of its fundamental matrix, so power iteration finds it.
    That mode is nearly constant on each side of the cut; every threshold on it is tried.
    """
    mode = np.random.default_rng(0).normal(size=len(stationary))
    for _ in range(_POWER_STEPS):
        mode = fundamental @ (mode - stationary @ mode)
        mode /= np.abs(mode).max()
    order = np.argsort(mode, kind="stable")
    # Moving a station across the cut adds its flow to later ones and ends that from earlier ones.
    place, added = np.argsort(order), np.zeros(len(order))
    for rows in row_blocks(len(order)):
        forward = transitions[rows] * (place[rows, None] < place)
        added[rows] += stationary[rows] * forward.sum(axis=1)
        added -= stationary[rows] @ forward
    crossing = np.cumsum(added[order])[:-1]
    mass = np.cumsum(stationary[order])[:-1]
    leaving = crossing / np.minimum(mass, 1 - mass)
    cut = int(np.argmin(leaving))
    if leaving[cut] >= NEARLY_SEPARATE:
        return None
    members = order[: cut + 1] if mass[cut] <= 0.5 else order[cut + 1 :]
    return Bottleneck(np.sort(members), float(leaving[cut]))
