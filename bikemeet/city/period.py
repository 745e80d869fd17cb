"""The days that some trips cover."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Self

import numpy as np
from numpy.typing import NDArray

from bikemeet_ingest import TripData

DAY_SECONDS = 86_400
HOUR_SECONDS = 3_600
STRAY_SHARE = 0.01
"""A day at the edge of the data with less than this share of a typical day's trips is stray."""
_EPOCH = date(1970, 1, 1)


def to_date(day: int | np.integer) -> date:
    return _EPOCH + timedelta(int(day))


@dataclass(frozen=True, eq=False)
class Period:
    """The days that figures "a day" are divided by.

    They need not follow one another: gaps between files do not count, nor days that a filter rules
    out, nor the earlier days on which a few very long trips of a month began.
    """

    days: NDArray[np.int64]
    """Rising, counted from 1970."""
    traffic: NDArray[np.float64]
    """The trips that pass the filters on each of those days."""
    covered: NDArray[np.int64]
    """The days that the files cover, whatever the filters."""
    all_trips_per_day: float
    timed_share: float
    """The share of the counted trips that have times; the others' days are unknown."""

    @classmethod
    def of(cls, data: TripData) -> Self | None:
        """Return the period, or None for trips without times."""
        day, trips, counted = (
            data.calendar[name].to_numpy() for name in ("day", "trips", "counted")
        )
        if not counted.any():
            return None
        covered = _covered(day, trips)
        if not counted[covered].any():
            covered = counted > 0
        weekday = (day + _EPOCH.weekday()) % 7
        chosen = covered & np.isin(weekday, list(data.filters.days or range(7)))
        return cls(
            day[chosen],
            counted[chosen].astype(float),
            day[covered],
            trips[covered].mean(),
            float(counted.sum() / data.trips),
        )

    def column_of(self, seconds: NDArray[np.int64]) -> NDArray[np.intp]:
        """Return the position in ``days`` of each time; other days go to the last one before."""
        offset = np.clip(seconds // DAY_SECONDS, self.days[0], self.days[-1]) - self.days[0]
        every_day = np.arange(self.days[0], self.days[-1] + 1)
        return np.asarray((np.searchsorted(self.days, every_day, "right") - 1)[offset])

    def describe(self) -> dict[str, object]:
        first, last = (to_date(self.days[end]).isoformat() for end in (0, -1))
        return {
            "first": first,
            "last": last,
            "days": len(self.days),
            "timed_share": self.timed_share,
        }


def _covered(day: NDArray[np.int64], trips: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Mark the busy days, and the quiet ones within a fortnight between two of them."""
    typical = np.quantile(trips, 0.5, weights=trips, method="inverted_cdf")
    busy = day[trips >= STRAY_SHARE * typical]
    before, after = np.searchsorted(busy, day, "right") - 1, np.searchsorted(busy, day)
    between = (before >= 0) & (after < len(busy))
    return np.asarray(between & (busy[after % len(busy)] - busy[before] <= 14))
