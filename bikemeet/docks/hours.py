"""The hours of the day at which a dock is likely to fail."""

import numpy as np
from numpy.typing import NDArray

LIKELY = 0.2
NEAR_WORST = 0.6


def likely(chances: NDArray[np.float64]) -> list[bool]:
    """Mark the hours whose chance is high and near the worst; a high hour between is bridged."""
    high, bad = (
        (chances >= np.fmax(LIKELY, least)).tolist() for least in (0, NEAR_WORST * chances.max())
    )
    return [bad[hour] or (high[hour] and bad[hour - 1] and bad[hour - 23]) for hour in range(24)]


def likely_hours(chances: NDArray[np.float64]) -> str:
    """Name the ``likely`` hours.

    >>> chances = np.zeros(24)
    >>> chances[[7, 8, 9, 17, 23, 0]] = 0.6, 0.3, 0.5, 0.3, 0.5, 0.5
    >>> likely_hours(chances), likely_hours(chances / 4)
    ('07:00-10:00; 23:00-01:00', '')
    """
    if not chances.max() >= LIKELY:
        return ""
    bad, spans = likely(chances), []
    for first in (hour for hour in range(24) if bad[hour] and not bad[hour - 1]):
        last = next(hour for hour in range(first, first + 24) if not bad[(hour + 1) % 24])
        spans.append(f"{first:02}:00-{last % 24 + 1:02}:00")
    return "; ".join(spans) or "00:00-24:00"
