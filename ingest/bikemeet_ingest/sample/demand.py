"""Who rides from where to where, and when, in a generated city."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray

TO_WORK, TO_HOME, ERRAND = range(3)
PURPOSE_SHARES = {"weekday": (0.29, 0.27, 0.44), "weekend": (0.03, 0.03, 0.94)}
PEAK_HOUR = np.array([8.3, 17.8, 14.5])
PEAK_WIDTH_HOURS = np.array([0.9, 1.3, 4.0])
MEMBER_SHARE = np.array([0.93, 0.93, 0.62])
KM_PER_HOUR = 11.0
DAY_MS = 86_400_000


def ride_days(
    stations: pd.DataFrame, days: Sequence[date], trips: int, rng: np.random.Generator
) -> Iterator[pd.DataFrame]:
    """Yield each day's trips in order of their start; times are milliseconds since 1970."""
    x, y = stations["x"].to_numpy(), stations["y"].to_numpy()
    km = np.hypot(x[:, None] - x, y[:, None] - y)
    ladders = _pair_ladders(stations, km)
    weekend = np.array([day.weekday() >= 5 for day in days])
    weather = rng.beta(6, 1.5, len(days)) * np.where(weekend, 0.75, 1)
    counts = rng.multinomial(trips, weather / weather.sum())
    for day, count, is_weekend in zip(days, counts, weekend, strict=True):
        purpose = rng.choice(3, count, p=PURPOSE_SHARES["weekend" if is_weekend else "weekday"])
        pair = np.empty(count, dtype=np.int64)
        for kind, ladder in enumerate(ladders):
            pair[purpose == kind] = np.searchsorted(ladder, rng.random((purpose == kind).sum()))
        origin, dest = np.divmod(pair, len(stations))
        hour = rng.normal(PEAK_HOUR[purpose], PEAK_WIDTH_HOURS[purpose]) % 24
        riding_hours = np.where(origin == dest, 0.35, 0.03 + km[origin, dest] / KM_PER_HOUR)
        start = (day - date(1970, 1, 1)).days * DAY_MS + (hour * DAY_MS / 24).astype(np.int64)
        length = (riding_hours * rng.lognormal(0, 0.25, count) * DAY_MS / 24).astype(np.int64)
        yield pd.DataFrame(
            {
                "origin": origin,
                "dest": dest,
                "start_ms": start,
                "end_ms": start + length,
                "member": rng.random(count) < MEMBER_SHARE[purpose],
                "luck": rng.integers(2**63, size=count),
            }
        ).sort_values("start_ms", kind="stable", ignore_index=True)


def _pair_ladders(stations: pd.DataFrame, km: NDArray[np.float64]) -> list[NDArray[np.float64]]:
    """Return, for each purpose, the cumulative chance of every pair of stations.

    The chance is flat for a kilometre, then falls with the square of the distance. Riders prefer
    to go downhill, which is what leaves the trucks something to do.
    """
    homes, jobs, shops, height = (
        stations[column].to_numpy() for column in ("homes", "jobs", "shops", "height")
    )
    ease = np.exp(0.35 * (height[:, None] - height) - km / 6) / (1 + km**2)
    ladders = []
    for source, sink in ((homes, jobs), (jobs, homes), (shops, shops)):
        ladder = np.cumsum(source[:, None] * ease * sink)
        ladders.append(ladder / ladder[-1])
    return ladders
