"""The mean time until a dock is first empty or full, if no truck comes: a first-passage time."""

import numpy as np

from bikemeet.docks.chain import Chain, Floats, Integers

DAYS_FOLLOWED = 2
GONE = 1e-3
DISTANT_HOURS = 24 * 365


def hours_to_outage(sizes: Integers, start: Integers, rates: Floats) -> Floats:
    """Take ``rates`` [dock, hour from the start, way], the same every day.

    A dock that starts empty is out on that side once it turns a rider away; likewise one that
    starts full. The first days are followed hour by hour. What is left then comes from the closed
    form at the day's mean rates, corrected by how fast that form's remaining time really ran down
    on the last day. This is exact at constant rates, and once each day takes a like share.

    >>> hours_to_outage(np.array([10]), np.array([4]), np.full((1, 24, 2), 0.25)).round(1).item()
    48.0
    """
    sizes, start = sizes + (start == 0) + (start == sizes), np.maximum(start, 1)
    whole, mean = Chain(sizes), rates.mean(axis=1)
    inside = (whole.level > 0) & (whole.level < sizes[whole.dock])
    remaining = steady_hours(sizes[whole.dock], whole.level, mean[whole.dock])
    left = remaining[whole.first + start]
    remaining[~inside] = 0
    chances, lived, pace = whole.at(start), np.zeros(len(sizes)), np.ones(len(sizes))
    # Beyond a year, a day's progress is lost in the rounding.
    followed = left < DISTANT_HOURS
    for _ in range(DAYS_FOLLOWED):
        chain, cells = Chain(sizes[followed]), followed[whole.dock]
        now, today = chances[cells], np.zeros(len(chain.sizes))
        for hour in range(24):
            now, empty, full = chain.forward(now, *rates[followed, hour].T, absorbing=True)
            today += np.maximum(1 - empty - full, 0)
        chances[cells] = now
        later = chain.total(now * remaining[cells])
        pace[followed] = today / np.maximum(left[followed] - later, today / 2 + 1e-9)
        lived[followed] += today
        left[followed] = later
        followed[followed] = chain.total(now * inside[cells]) > GONE
    return np.asarray(lived + left * pace)


def steady_hours(sizes: Integers, start: Integers, rates: Floats) -> Floats:
    """Return the gambler's-ruin time at constant ``rates`` [dock, way]; infinite with no riders."""
    slow, fast = rates.min(axis=1), rates.max(axis=1)
    level = np.clip(np.where(rates[:, 1] >= rates[:, 0], start, sizes - start), 0, sizes)
    with np.errstate(divide="ignore", invalid="ignore"):
        tilt = np.log(np.maximum(slow / fast, 1e-30))
        downhill = np.expm1(tilt * level) / np.expm1(tilt * sizes)
        hours = np.where(
            -tilt * sizes > 1e-5,
            (sizes * downhill - level) / (fast - slow),
            level * (sizes - level) / (fast + slow),
        )
    return np.where(fast > 0, hours, np.inf)
