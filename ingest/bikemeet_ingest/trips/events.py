"""Hand out the trips in time order, by station or by bike, in batches that fit in memory."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.stations.resolution import STAFF

BIKE_ROWS = 4_000_000
# So few events stay in the processor's cache while they are worked on.
BATCH_ROWS = 600_000
# Each fetch is a pass over all trips, so it brings several batches.
FETCH_ROWS = 24_000_000

_STATION_SHIFT = 34  # above 32 bits of time and two flags

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Timeline:
    """The rows of the table ``trips`` that meet the SQL ``in_period``, with stations renumbered.

    The three arrays are indexed by station number, the last entries being those of the
    negative numbers: its row in the output or -1, whether ``--min-trips`` removed it, and how
    many timed trips start or end there.
    """

    database: Database
    trips: str
    in_period: str
    rows: Integers
    too_small: NDArray[np.bool_]
    ends: Integers
    tracked_trips: int

    def calendar(self) -> pd.DataFrame:
        return self.database.run(sql("calendar", trips=self._placed_trips())).df()

    def dock_events(self) -> Iterator[pd.DataFrame]:
        placed = self.rows >= 0
        sizes = np.bincount(self.rows[placed], self.ends[placed]).astype(np.int64)
        query = sql("dock_events", trips=self._placed_trips(), station_unit=1 << _STATION_SHIFT)
        for first, stop in _ranges(sizes, FETCH_ROWS):
            found = self.database.run(query, first=first, last=stop - 1)
            events = np.asarray(found.fetchnumpy()["event"], dtype=np.int64)
            events.sort()
            offsets = np.concatenate([[0], sizes[first:stop].cumsum()])
            for low, high in _ranges(sizes[first:stop], BATCH_ROWS):
                yield _unpacked(events[offsets[low] : offsets[high]])

    def bike_trips(self) -> Iterator[pd.DataFrame]:
        query = sql("bike_trips", trips=self._placed_trips())
        batches = -(-self.tracked_trips // BIKE_ROWS)
        for batch in range(batches):
            trips = self.database.run(query, batches=batches, batch=batch).df()
            if len(trips):
                yield trips

    def _placed_trips(self) -> str:
        numbers = np.r_[0 : len(self.rows) + STAFF, STAFF:0].astype(np.int32)
        frame = {"station": numbers, "row": self.rows.astype(np.int32), "too_small": self.too_small}
        table = f"numbering_{id(self)}"  # its own, since a redirected copy may be read alongside
        self.database.load(table, pd.DataFrame(frame))
        return sql("placed_trips", trips=self.trips, numbering=table, in_period=self.in_period)


def _ranges(sizes: Integers, most: int) -> Iterator[tuple[int, int]]:
    """Cut into runs whose sizes add up to at most ``most``, or that hold one larger size."""
    first, total = 0, 0
    for index, size in enumerate(sizes.tolist()):
        if total and total + size > most:
            yield first, index
            first, total = index, 0
        total += size
    if total:
        yield first, len(sizes)


def _unpacked(events: Integers) -> pd.DataFrame:
    flags = events.astype(np.int8)
    columns = {
        "station": (events >> _STATION_SHIFT).astype(np.int32),
        "time": (events >> 2) & 0xFFFF_FFFF,
        "change": 1 - (flags & 2),
        "counted": (flags & 1).astype(bool),
    }
    return pd.DataFrame(columns, copy=False)
