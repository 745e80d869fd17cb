"""Sort the table ``trips`` into counted trips and reasons for dropping."""

from dataclasses import dataclass, field
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.filters import Filters
from bikemeet_ingest.stations.resolution import NO_STATION, NOT_PUBLIC, STAFF
from bikemeet_ingest.stations.sightings import check_station_count
from bikemeet_ingest.trips.events import Integers, Timeline

_EPOCH = date(1970, 1, 1)
_DAY = 86_400
_NEGATIVE_NUMBERS = -STAFF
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
    pairs = census.database.run(sql("pairs", trips=census.table, in_period=in_period)).df()
    origin, dest, count = (pairs[column].to_numpy() for column in ("origin", "dest", "count"))
    no_station = (origin == NO_STATION) | (dest == NO_STATION)
    not_public = ~no_station & ((origin == NOT_PUBLIC) | (dest == NOT_PUBLIC))
    usable = (origin >= 0) & (dest >= 0)
    passing = usable & pairs["passes"].to_numpy() & (count > 0)
    too_small = _too_small(pairs, passing, size, filters.min_trips or 0)
    is_counted = passing & ~too_small[origin] & ~too_small[dest]
    counted = pairs[is_counted]
    dropped = {
        "no_station": int(count[no_station].sum()),
        "duplicate": census.duplicates,
        "not_public": int(count[not_public].sum()),
        "bad_row": census.bad_rows,
        "filtered": int(count[usable & ~is_counted].sum()),
        "staff": int(count[origin == STAFF].sum()),
    }
    if counted.empty:
        raise _nothing_left(census, filters, dropped)

    shown = np.flatnonzero(_ends(counted, "count", size))
    rows = np.full(size + _NEGATIVE_NUMBERS, -1)
    rows[shown] = np.arange(len(shown))
    check_station_count(census.files, len(shown))
    stations, od = _tabulate(census.stations.iloc[shown], counted, rows)
    for column, end in (("all_departures", origin), ("all_arrivals", dest)):
        stations[column] = np.bincount(end[end >= 0], count[end >= 0], size)[shown].astype(np.int64)
    ends, tracked = _ends(pairs, "timed", size), int(pairs["tracked"].sum())
    timeline = Timeline(census.database, census.table, in_period, rows, too_small, ends, tracked)
    return Tally(
        filters=filters,
        stations=stations,
        od=od,
        trips=int(od["count"].sum()),
        dropped=dropped,
        has_times=bool(counted["timed"].any()),
        has_bike_ids=bool(counted["tracked"].any()),
        _census=census,
        _timeline=timeline,
    )


def _period_condition(filters: Filters) -> str:
    conditions = ["true"]
    if filters.from_date:
        conditions.append(f"started >= {(filters.from_date - _EPOCH).days * _DAY}")
    if filters.to_date:
        conditions.append(f"started < {((filters.to_date - _EPOCH).days + 1) * _DAY}")
    return " AND ".join(conditions)


def _ends(pairs: pd.DataFrame, column: str, stations: int) -> Integers:
    """Add up a column at both ends. The negative numbers index the last entries."""
    size = stations + _NEGATIVE_NUMBERS
    weights = pairs[column].to_numpy()
    sums = [np.bincount(pairs[end].to_numpy() % size, weights, size) for end in ("origin", "dest")]
    return (sums[0] + sums[1]).astype(np.int64)


def _too_small(
    pairs: pd.DataFrame, passing: NDArray[np.bool_], stations: int, min_trips: int
) -> NDArray[np.bool_]:
    """Mark stations with too few trips, again and again: removing one takes trips from others."""
    marked = np.zeros(stations + _NEGATIVE_NUMBERS, dtype=bool)
    while min_trips:
        small = _ends(pairs[passing], "count", stations) < min_trips
        small[stations:] = False
        if (small == marked).all():
            break
        marked = small
        passing = passing & ~marked[pairs["origin"].to_numpy()] & ~marked[pairs["dest"].to_numpy()]
    return marked


def _tabulate(
    stations: pd.DataFrame, pairs: pd.DataFrame, rows: Integers
) -> tuple[pd.DataFrame, pd.DataFrame]:
    size = len(stations)
    origins, dests = (rows[pairs[end].to_numpy()] for end in ("origin", "dest"))
    order = np.argsort(origins * size + dests)
    origins, dests, counts = origins[order], dests[order], pairs["count"].to_numpy()[order]
    with_flows = stations.reset_index(drop=True).assign(
        departures=np.bincount(origins, counts, size).astype(np.int64),
        arrivals=np.bincount(dests, counts, size).astype(np.int64),
    )
    od = pd.DataFrame({"origin": origins, "dest": dests, "count": counts}, copy=False)
    return with_flows, od


def _nothing_left(census: Census, filters: Filters, dropped: dict[str, int]) -> InputError:
    if dropped["filtered"]:
        query = "SELECT min(start_time)::DATE, max(start_time)::DATE FROM rows"
        [(first, last)] = census.database.run(query).fetchall()
        period = f" (they run from {first} to {last})" if first else ""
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
