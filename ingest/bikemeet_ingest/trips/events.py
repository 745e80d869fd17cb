"""Hand out the trips in time order, by station or by bike, in batches that fit in memory."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.trips.sorting import Integers, sorted_keys

BIKE_ROWS = 4_000_000

_STATION_SHIFT = 34  # above 32 bits of time and two flags


@dataclass(frozen=True)
class Timeline:
    """The timed rows of the table ``trips`` that meet the SQL ``in_period``.

    The three arrays are indexed by station number: its row in the output or -1, whether
    ``--min-trips`` removed it, and at most how many of these trips start or end there.
    """

    database: Database
    trips: str
    hours: str | None
    """The totals by hour, unless stations were closed or found too small after they were made."""
    in_period: str
    rows: Integers
    too_small: NDArray[np.bool_]
    ends: Integers

    def has_counted(self, column: str) -> bool:
        """Tell whether any of the trips that are counted has a value in this column."""
        wanted = f"counted AND origin >= 0 AND dest >= 0 AND trips > 0 AND {column} IS NOT NULL"
        query = f"SELECT 1 FROM ({self._timed_trips()}) WHERE {wanted} LIMIT 1"
        return bool(self.database.run(query).fetchall())

    def calendar(self) -> pd.DataFrame:
        if self.hours:
            by_hour = f"FROM {self.hours} WHERE {self.in_period}"
        else:
            by_hour = sql("by_hour", trips=f"({self._timed_trips()})", counted="counted")
        return self.database.run(sql("calendar", by_hour=by_hour)).df()

    def dock_events(self) -> Iterator[pd.DataFrame]:
        query = sql("dock_events", trips=self._timed_trips(), station_unit=1 << _STATION_SHIFT)
        rows = self.rows.astype(np.int32)
        for events in sorted_keys(self.database, query, self.ends, _STATION_SHIFT):
            station = rows.take(events >> _STATION_SHIFT)
            if station.min() < 0:
                events, station = events[station >= 0], station[station >= 0]
            if len(events):
                yield _unpacked(station, events)

    def bike_trips(self) -> Iterator[pd.DataFrame]:
        query = sql("bike_trips", trips=self._timed_trips())
        tracked = self.database.run(f"SELECT count(bike) FROM ({self._timed_trips()})")
        batches = -(-tracked.fetchall()[0][0] // BIKE_ROWS)
        rows = np.append(self.rows, -1).astype(np.int32)
        for batch in range(batches):
            trips = self.database.run(query, batches=batches, batch=batch).df()
            if len(trips):
                ends = {end: rows[np.maximum(trips[end], -1)] for end in ("origin", "dest")}
                yield trips.assign(**ends)

    def _timed_trips(self) -> str:
        small = ", ".join(map(str, np.flatnonzero(self.too_small)))
        are_large = f"origin NOT IN ({small}) AND dest NOT IN ({small})" if small else "true"
        return sql("timed_trips", trips=self.trips, in_period=self.in_period, are_large=are_large)


def _unpacked(station: NDArray[np.int32], events: Integers) -> pd.DataFrame:
    flags = events.astype(np.int8)
    columns = {
        "station": station,
        "time": (events >> 2) & 0xFFFF_FFFF,
        "change": 1 - (flags & 2),
        "counted": (flags & 1).astype(bool),
    }
    return pd.DataFrame(columns, copy=False)
