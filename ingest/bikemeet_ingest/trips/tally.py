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
from bikemeet_ingest.trips.sorting import Integers, sorted_keys, takes_one_fetch
from bikemeet_ingest.trips.totals import Ends, count_ends

_EPOCH = date(1970, 1, 1)
_DEST_SHIFT, _STATION_BITS = 32, 16
_ORIGIN_SHIFT = _DEST_SHIFT + _STATION_BITS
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

    ``stations`` has a row for each station number. ``hours`` names the table's totals by hour, if
    they have been made.
    """

    database: Database
    files: str
    stations: pd.DataFrame
    ends: Ends
    duplicates: int
    bad_rows: int
    table: str = "trips"
    hours: str | None = "hours"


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
    ends = census.ends
    # These only size the fetches, so counting the dates' own ends pays where it may save one.
    if (filters.from_date or filters.to_date) and not takes_one_fetch(2 * sum(ends.rows_from)):
        ends = count_ends(census.database, census.table, size, in_period)
    od = _count_pairs(census, in_period, np.array(ends.rows_from))
    too_small = _too_small(od, size, filters.min_trips or 0)
    if too_small.any():
        od = od[~too_small[od["origin"]] & ~too_small[od["dest"]]]
    trips = int(od["count"].sum())
    dropped = _dropped(census, sum(census.ends.departures) - trips)
    if od.empty:
        raise _nothing_left(census, filters, dropped)

    stations = census.stations.assign(
        departures=_add_up(od, "origin", size),
        arrivals=_add_up(od, "dest", size),
        all_departures=census.ends.departures,
        all_arrivals=census.ends.arrivals,
    )
    is_shown = (stations["departures"] + stations["arrivals"] > 0).to_numpy()
    check_station_count(census.files, int(is_shown.sum()))
    rows = np.where(is_shown, is_shown.cumsum() - 1, -1)
    events = np.add(ends.rows_from, ends.rows_to)
    hours = None if too_small.any() else census.hours
    timeline = Timeline(census.database, census.table, hours, in_period, rows, too_small, events)
    return Tally(
        filters=filters,
        stations=stations[is_shown].reset_index(drop=True),
        od=od.assign(origin=rows[od["origin"]], dest=rows[od["dest"]]).reset_index(drop=True),
        trips=trips,
        dropped=dropped,
        has_times=timeline.has_counted("started"),
        has_bike_ids=timeline.has_counted("bike"),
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


def _count_pairs(census: Census, in_period: str, rows_from: Integers) -> pd.DataFrame:
    """Return the trips that pass between each two station numbers, in their order."""
    units = {"origin_unit": 1 << _ORIGIN_SHIFT, "dest_unit": 1 << _DEST_SHIFT}
    query = sql("pairs", trips=census.table, in_period=in_period, **units)
    pairs, counts = [np.empty(0, np.uint32)], [np.empty(0, np.int64)]
    for keys in sorted_keys(census.database, query, rows_from, _ORIGIN_SHIFT):
        pair = (keys >> _DEST_SHIFT).astype(np.uint32)
        first = np.flatnonzero(np.r_[True, pair[1:] != pair[:-1]])
        pairs.append(pair[first])
        counts.append(np.add.reduceat(keys & 0xFFFF_FFFF, first))
    both, count = np.concatenate(pairs, dtype=np.int64), np.concatenate(counts)
    origin, dest = both >> _STATION_BITS, both & ((1 << _STATION_BITS) - 1)
    return pd.DataFrame({"origin": origin, "dest": dest, "count": count}, copy=False)


def _add_up(od: pd.DataFrame, end: str, stations: int) -> Integers:
    return np.bincount(od[end], od["count"], stations).astype(np.int64)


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


def _dropped(census: Census, uncounted: int) -> dict[str, int]:
    """``uncounted`` are the trips that leave a station, and are not counted."""
    lost = census.database.run(sql("lost_trips", trips=census.table)).df()
    origin, dest, count = (lost[column] for column in ("origin", "dest", "count"))
    no_station = (origin == NO_STATION) | (dest == NO_STATION)
    not_public = ~no_station & ((origin == NOT_PUBLIC) | (dest == NOT_PUBLIC))
    return {
        "no_station": int(count[no_station].sum()),
        "duplicate": census.duplicates,
        "not_public": int(count[not_public].sum()),
        "bad_row": census.bad_rows,
        "filtered": uncounted - int(count[origin == 0].sum()),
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
