"""The chance of a configuration at one given time. Only positive terms are ever added."""

import math
from functools import reduce

import numpy as np

from bikemeet.engine.arrays import Floats, compact, poisson_weights
from bikemeet.engine.joint.team import Team
from bikemeet.engine.single.by_squaring import exponential, square

_SPREADS_KEPT, _MOVES_ALWAYS_KEPT = 10, 500


def occupation(team: Team, start: tuple[int, ...], target: tuple[int, ...], time: float) -> float:
    """Return the chance that walkers leaving ``start`` stand on ``target`` at ``time``."""
    journeys = list(zip(team.paced, start, target, strict=True))
    if team.mode == "sync":
        return math.prod(float(_after(chain.matrix, i, int(time))[j]) for chain, i, j in journeys)
    if team.mode == "continuous":
        return math.prod(
            float(exponential(chain.matrix, time * rates.max())[i, j])
            for (chain, i, j), rates in zip(journeys, team.rates, strict=True)
        )
    # Moves shared out at random are independent Poisson counts, given that they add up.
    mean = int(time) / len(journeys)
    reach = _SPREADS_KEPT * math.sqrt(mean) + _MOVES_ALWAYS_KEPT
    fewest = max(0, int(mean - reach))
    weights = poisson_weights(mean, fewest, min(int(time), int(mean + reach)))
    chances = [
        weights * _track(chain.matrix, i, j, fewest, len(weights)) for chain, i, j in journeys
    ]
    total = int(time) - fewest * len(journeys)
    return float(
        reduce(np.convolve, chances)[total] / reduce(np.convolve, [weights] * len(journeys))[total]
    )


def _after(matrix: Floats, source: int, steps: int) -> Floats:
    """Return the distribution after some steps, squaring the matrix while that saves work."""
    row: Floats = 1.0 * (np.arange(len(matrix)) == source)
    while steps > len(matrix):
        if steps % 2:
            row = row @ matrix
        matrix, steps = square(matrix), steps // 2
    moves = compact(matrix)
    for _ in range(steps):
        row = row @ moves
    return row


def _track(matrix: Floats, source: int, target: int, first: int, count: int) -> Floats:
    """Return the chance of standing on the target at each of ``count`` steps from ``first``."""
    row, moves, chances = _after(matrix, source, first), compact(matrix), np.empty(count)
    for step in range(count):
        chances[step] = row[target]
        row = row @ moves
    return chances
