"""Sort the table ``trips`` into counted trips and reasons for dropping."""

from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.filters import Filters
from bikemeet_ingest.stations.resolution import NO_STATION, NOT_PUBLIC, STAFF
from bikemeet_ingest.stations.sightings import check_station_count
from bikemeet_ingest.times import DAY
from bikemeet_ingest.trips.events import Timeline
from bikemeet_ingest.trips.sorting import Integers, sorted_keys

_EPOCH = date(1970, 1, 1)
_LOW_BITS = 0xFFFF_FFFF
_IN_WORDS = {
    "no_station": "without a station",
    "duplicate": "repeated",
    "not_public": "at a depot or test dock",
    "bad_row": "unreadable",
    "staff": "made by the operator's staff",
}


@dataclass(frozen=True, eq=False)
class Census:
    """What a tally starts from: a table of trips, and what never reached it.

    ``stations`` has a row for each station number.
    """

    database: Database
    files: str
    stations: pd.DataFrame
    duplicates: int
    bad_rows: int
    table: str = "trips"


@dataclass(frozen=True, eq=False, kw_only=True)
class Tally:
    """The part of ``TripData`` that depends on the filters."""

    filters: Filters
    stations: pd.DataFrame = field(repr=False)
    od: pd.DataFrame = field(repr=False)
    trips: int
    dropped: dict[str, int]
    has_times: bool
    has_bike_ids: bool
    _census: Census = field(repr=False)
    _timeline: Timeline = field(repr=False)


def tally_trips(census: Census, filters: Filters) -> Tally:
    size, in_period = len(census.stations), _period_condition(filters)
    passes = f"selected AND {in_period} AND dest >= 0 AND trips > 0"
    starts, stops = (
        census.database.run(sql(name, trips=census.table, in_period=in_period, passes=passes)).df()
        for name in ("trips_from", "trips_to")
    )
    od = _count_pairs(census, passes, _add_up(starts, "origin", size, "passing"))
    too_small = _too_small(od, size, filters.min_trips or 0)
    if too_small.any():
        od = od[~too_small[od["origin"]] & ~too_small[od["dest"]]]
    trips = int(od["count"].sum())
    dropped = _dropped(census, starts, trips)
    if od.empty:
        raise _nothing_left(census, filters, dropped)

    stations = census.stations.assign(
        departures=_add_up(od, "origin", size),
        arrivals=_add_up(od, "dest", size),
        all_departures=_add_up(starts, "origin", size),
        all_arrivals=_add_up(stops, "dest", size),
    )
    is_shown = (stations["departures"] + stations["arrivals"] > 0).to_numpy()
    check_station_count(census.files, int(is_shown.sum()))
    rows = np.where(is_shown, is_shown.cumsum() - 1, -1)
    timed = _add_up(starts, "origin", size, "timed") + _add_up(stops, "dest", size, "timed")
    tracked = int(starts["tracked"].sum())
    timeline = Timeline(census.database, census.table, in_period, rows, too_small, timed, tracked)
    return Tally(
        filters=filters,
        stations=stations[is_shown].reset_index(drop=True),
        od=od.assign(origin=rows[od["origin"]], dest=rows[od["dest"]]).reset_index(drop=True),
        trips=trips,
        dropped=dropped,
        has_times=bool(timed.any()) and timeline.has_counted("started"),
        has_bike_ids=tracked > 0 and timeline.has_counted("bike"),
        _census=census,
        _timeline=timeline,
    )


def _period_condition(filters: Filters) -> str:
    conditions = ["true"]
    if filters.from_date:
        conditions.append(f"started >= {(filters.from_date - _EPOCH).days * DAY}")
    if filters.to_date:
        conditions.append(f"started < {((filters.to_date - _EPOCH).days + 1) * DAY}")
    return " AND ".join(conditions)


def _count_pairs(census: Census, passes: str, rows_from: Integers) -> pd.DataFrame:
    """Return the trips that pass between each two station numbers, in their order."""
    size = len(census.stations)
    query = sql("pairs", trips=census.table, stations=size, passes=passes)
    pairs, counts = [np.empty(0, np.int64)], [np.empty(0, np.int64)]
    for keys in sorted_keys(census.database, query, rows_from):
        pair = keys >> 32 & _LOW_BITS
        first = np.flatnonzero(np.r_[True, pair[1:] != pair[:-1]])
        pairs.append(pair[first])
        counts.append(np.add.reduceat(keys & _LOW_BITS, first))
    origin, dest = np.divmod(np.concatenate(pairs), size)
    columns = {"origin": origin, "dest": dest, "count": np.concatenate(counts)}
    return pd.DataFrame(columns, copy=False)


def _add_up(table: pd.DataFrame, end: str, stations: int, column: str = "count") -> Integers:
    """Add up a column by the station at one end. ``STAFF`` is the lowest of the other numbers."""
    sums = np.bincount(table[end] - STAFF, table[column], stations - STAFF)
    return sums[-STAFF:].astype(np.int64)


def _too_small(od: pd.DataFrame, stations: int, min_trips: int) -> NDArray[np.bool_]:
    """Mark stations with too few trips, again and again: removing one takes trips from others."""
    marked = np.zeros(stations, dtype=bool)
    while min_trips:
        small = _add_up(od, "origin", stations) + _add_up(od, "dest", stations) < min_trips
        if (small == marked).all():
            break
        marked = small
        od = od[~marked[od["origin"]] & ~marked[od["dest"]]]
    return marked


def _dropped(census: Census, starts: pd.DataFrame, counted: int) -> dict[str, int]:
    origin, dest, count = (starts[column] for column in ("origin", "dest", "count"))
    no_station = (origin == NO_STATION) | (dest == NO_STATION)
    not_public = ~no_station & ((origin == NOT_PUBLIC) | (dest == NOT_PUBLIC))
    return {
        "no_station": int(count[no_station].sum()),
        "duplicate": census.duplicates,
        "not_public": int(count[not_public].sum()),
        "bad_row": census.bad_rows,
        "filtered": int(count[(origin >= 0) & (dest >= 0)].sum()) - counted,
        "staff": int(count[origin == STAFF].sum()),
    }


def _nothing_left(census: Census, filters: Filters, dropped: dict[str, int]) -> InputError:
    if dropped["filtered"]:
        [span] = census.database.run("SELECT min(started), max(started) FROM trips").fetchall()
        days = [str(_EPOCH + timedelta(seconds=time)) for time in span if time]
        period = f" (they run from {' to '.join(days)})" if days else ""
        return InputError(
            f"{census.files}: no trips are left after {' '.join(filters.in_use)}, "
            f"of {dropped['filtered']:,}{period}. Widen the filters."
        )
    reasons = ", ".join(
        f"{count:,} {_IN_WORDS[reason]}" for reason, count in dropped.items() if count
    )
    cause = f"every row was dropped ({reasons})" if reasons else "there are no rows"
    return InputError(
        f"{census.files}: no trips, as {cause}. Give files of trips between public stations."
    )
