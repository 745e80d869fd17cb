"""The summary's account of the status: its rows, its clock and its totals."""

from typing import Any

import numpy as np
import pandas as pd

from bikemeet.city.extent import in_system
from bikemeet.city.geography import WALK_KM
from bikemeet.city.period import Period, to_date
from bikemeet.docks.measured.outages import Measured
from bikemeet_ingest import TripData

_SHARES = ("empty_share", "full_share", "cluster_empty_share", "cluster_full_share")
_SUMS = ("hours_seen", "lost_departures_per_day", "lost_returns_per_day")
_FEW_HOURS = 48


def status_summary(data: TripData, measured: Measured | None) -> dict[str, Any] | None:
    """Return the entry ``status`` of the summary, or None for trips without status.

    Parameters
    ----------
    data
        Trips, inside ``read_trips``.
    measured
        What ``measure`` made of them. Without it, every total is None.

    Examples
    --------
    >>> from bikemeet_ingest import read_trips
    >>> log = pd.DataFrame({"station": ["GC0001"], "time": "2019-04-02 08:00", "free_bikes": 3})
    >>> with read_trips(["data", log]) as data:
    ...     status_summary(data, None)["dropped"]["other_dates"]
    1
    """
    if (status := data.status) is None:
        return None
    is_used = status.used_by_day.index.isin(measured.days if measured else [])
    elsewhen = status.dropped["other_dates"] + int(status.used_by_day[~is_used].sum())
    first, last = status.dates or (None, None)
    outages = (
        None if not measured or measured.outages is None else _in_system(data, measured.outages)
    )
    return {
        "files": status.files,
        "rows_read": status.rows_read,
        "rows_used": int(status.used_by_day[is_used].sum()),
        "dropped": status.dropped | {"other_dates": elsewhen},
        "skipped": [{"file": file, "cause": cause} for file, cause in status.skipped],
        "first": first,
        "last": last,
        "days": 0 if measured is None or outages is None else len(measured.days),
        "timezone": status.timezone,
        "timezone_source": status.clock.source,
        "agreement": status.clock.agreement,
        "follows_trips": status.follows_trips,
        "stations": 0 if outages is None else len(outages),
        "walk_metres": round(1000 * WALK_KM),
        **{key: None if outages is None else _total(outages, key) for key in (*_SHARES, *_SUMS)},
    }


def status_warnings(data: TripData, period: Period | None, measured: Measured | None) -> list[str]:
    """Say why status of the trips' own stations measured nothing, or little.

    Parameters
    ----------
    data
        Trips, inside ``read_trips``.
    period
        Their days.
    measured
        What ``measure`` made of them.

    Examples
    --------
    >>> from bikemeet_ingest import read_trips
    >>> log = pd.DataFrame({"station": ["GC0001"], "time": "2019-04-02 08:00", "free_bikes": 3})
    >>> with read_trips(["data", log]) as data:
    ...     "of other dates" in status_warnings(data, Period.of(data), None)[0]
    True
    """
    status = data.status
    if status is None or not status.tied or status.dates is None:
        return []
    if measured and measured.outages is not None:
        return _thin_cover(status.name, data, measured.outages)
    if measured:
        return [
            f"{status.name}: a single snapshot gives the numbers of docks, but no outages. "
            "To look ahead from it, use bikemeet outlook --now."
        ]
    first, last = status.dates
    dates = f"is of {first}" if first == last else f"runs from {first} to {last}"
    in_service = status.dropped["other_dates"] or len(status.used_by_day)
    if period and in_service and not status.used_by_day.index.isin(period.days).any():
        start, end = (to_date(period.days[n]) for n in (0, -1))
        return [
            f"{status.name}: the status {dates}, and the trips are of other dates, {start} to "
            f"{end}. No outages are measured: give status of the trips' days."
        ]
    return [
        f"{status.name}: the status {dates}, and shows no station in service at the chosen "
        "times, so no outages are measured."
    ]


def _thin_cover(name: str, data: TripData, outages: pd.DataFrame) -> list[str]:
    warnings = []
    seen, stations = len(_in_system(data, outages)), int(in_system(data).sum())
    if 2 * seen < stations:
        warnings.append(
            f"{name}: the status shows only {seen:,} of the {stations:,} stations. If it has "
            "more, add the feed's station_information.json, which ties its ids to the trips'."
        )
    if (hours := outages["hours_seen"].median()) < _FEW_HOURS:
        warnings.append(
            f"{name}: a station is seen for only {hours:.2g} h of the trips' days, "
            "so the measured outages may be far from usual."
        )
    return warnings


def _in_system(data: TripData, outages: pd.DataFrame) -> pd.DataFrame:
    return outages[outages["id"].isin(data.stations["id"][in_system(data)])]


def _total(outages: pd.DataFrame, column: str) -> float | None:
    known = outages[outages[column].notna()]
    if known.empty:
        return None
    if column in _SUMS:
        return float(known[column].sum())
    return float(np.average(known[column], weights=known["hours_seen"]))
