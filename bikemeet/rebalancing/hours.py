"""The hours of the day at which a dock tends to fail."""

import numpy as np
from numpy.typing import NDArray


def peak_hours(refusals: NDArray[np.float64]) -> str:
    """Name the hours with at least half as many refusals as the worst; one quiet hour is bridged.

    >>> peak_hours(np.bincount([7, 7, 8, 8, 9, 17, 23, 23, 0, 0, 8], minlength=24) * 1.0)
    '07:00-09:00; 23:00-01:00'
    """
    if not refusals.any():
        return ""
    bad = (refusals >= refusals.max() / 2).tolist()
    bad = [bad[hour] or (bad[hour - 1] and bad[hour - 23]) for hour in range(24)]
    spans = []
    for first in (hour for hour in range(24) if bad[hour] and not bad[hour - 1]):
        last = next(hour for hour in range(first, first + 24) if not bad[(hour + 1) % 24])
        spans.append(f"{first:02}:00-{last % 24 + 1:02}:00")
    return "; ".join(spans) or "00:00-24:00"
