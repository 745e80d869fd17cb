"""The next hours at each dock, from its real level now, if no truck comes."""

import math
from itertools import pairwise

import numpy as np
import pandas as pd

from bikemeet.city.period import DAY_SECONDS, HOUR_SECONDS
from bikemeet.docks.chain import Chain, Floats, Integers
from bikemeet.docks.demand import kind_of
from bikemeet.docks.forecast import DIGITS
from bikemeet.docks.model import MOST_LEVELS
from bikemeet.docks.targets import Losses


def riders_ahead(rates: Floats, now: int, hours: float) -> list[Floats]:
    """Cut the time from ``now`` (local seconds) at each full hour, and give each step its riders.

    >>> rates = np.ones((1, 2, 24, 2))
    >>> [step[0, 0].item() for step in riders_ahead(rates, 900, 2)]
    [0.75, 1.0, 0.25]
    """
    first = now / HOUR_SECONDS
    marks = [first, *range(math.floor(first) + 1, math.ceil(first + hours)), first + hours]
    steps = []
    for start, stop in pairwise(marks):
        day = np.array(int(start) * HOUR_SECONDS // DAY_SECONDS)
        steps.append((stop - start) * rates[:, kind_of(day), int(start) % 24])
    return steps


def chances_ahead(steps: list[Floats], bikes: Integers, free: Integers) -> tuple[Floats, Floats]:
    """Return the chances of being empty, and full, after the steps."""
    bikes, free = _within_reach(bikes), _within_reach(free)
    chain = Chain(bikes + free)
    chances = chain.at(bikes)
    for step in steps:
        chances, _, _ = chain.forward(chances, step[:, 0], step[:, 1])
    return chances[chain.first].astype(float), chances[chain.first + chain.sizes].astype(float)


def look_ahead(steps: list[Floats], bikes: Integers, free: Integers) -> pd.DataFrame:
    """Return the outlook's columns for docks with these bikes and free docks."""
    empty, full = chances_ahead(steps, bikes, free)
    moving = _within_reach(bikes)
    losses = Losses.over(steps, moving + _within_reach(free), np.ones(len(bikes), dtype=bool))
    # Near-ties go toward half full, but never to a level that is worse than the present one.
    best = losses.best_start()
    best = np.where(losses.at(best).round(DIGITS) <= losses.at(moving).round(DIGITS), best, moving)
    return pd.DataFrame(
        {
            "bikes": bikes,
            "docks": bikes + free,
            "empty_chance": empty,
            "full_chance": full,
            "turned_away": losses.at(moving),
            "best_bikes": best + bikes - moving,
            "turned_away_at_best": losses.at(best),
        }
    ).round(DIGITS)


def _within_reach(count: Integers) -> Integers:
    return np.minimum(count, MOST_LEVELS // 2)
