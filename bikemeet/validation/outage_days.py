"""Choose the days whose trips make a forecast, and the later days whose status judges it."""

from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bikemeet.city.period import DAY_SECONDS, HOUR_SECONDS, Period, to_date
from bikemeet_ingest import Filters, InputError
from bikemeet_ingest.status import Status

Days = NDArray[np.int64]

# A day with less than this share of a usual day's rows was hardly recorded.
_THIN_DAY = 0.1


class Trial(NamedTuple):
    """Days since 1970. ``recorded`` are those of ``earlier`` that have status too."""

    earlier: Days
    recorded: Days
    later: Days


def choose_days(status: Status, period: Period, filters: Filters, split: date | None) -> Trial:
    """Cut at ``split``; or halve the days with trips and status; or score status after trips."""
    recorded = _whole_days(status)
    recorded = recorded[recorded >= _number(filters.from_date or date.min)]
    recorded = recorded[recorded <= _number(filters.to_date or date.max)]
    both = np.intersect1d(recorded, period.days)
    if split:
        cut = _number(split)
    elif len(both) > 1:
        cut, recorded = both[len(both) // 2], both
    else:
        cut = recorded[0] if len(recorded) else 0
    earlier, later = period.days[period.days < cut], recorded[recorded >= cut]
    both = both[both < cut]
    if not (len(earlier) and len(later)):
        first, last = status.dates or ("", "")
        remedy = "Choose a --split with" if split else "The test needs"
        raise InputError(
            f"{status.name}: the status runs from {first} to {last}, and the trips from "
            f"{to_date(period.days[0])} to {to_date(period.days[-1])}, so these dates allow no "
            f"test.\n{remedy} days of trips, and whole days of status soon after them."
        )
    # The earlier status and the trips compete on the same days.
    return Trial(earlier[earlier >= both[0]] if len(both) else earlier, both, later)


def _whole_days(status: Status) -> Days:
    rows = status.used_by_day
    days: Days = rows.index[rows >= _THIN_DAY * rows.median()].to_numpy(dtype=np.int64)
    first, last = status.span or (0, 0)
    start = days * DAY_SECONDS
    return days[(start >= first - HOUR_SECONDS) & (start + DAY_SECONDS <= last + HOUR_SECONDS)]


def _number(day: date) -> int:
    return (day - to_date(0)).days
