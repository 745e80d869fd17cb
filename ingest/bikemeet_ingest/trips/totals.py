"""Add up the trips by station and by hour. Done once, this serves filter after filter."""

from pathlib import Path
from typing import NamedTuple

from bikemeet_ingest.database import Database, sql


class Ends(NamedTuple):
    """For each station number, the trips that start and end there, and the rows they are in."""

    departures: list[int]
    rows_from: list[int]
    arrivals: list[int]
    rows_to: list[int]


def count_ends(database: Database, trips: str, stations: int, in_period: str = "true") -> Ends:
    totals = []
    for end in ("origin", "dest"):
        found = database.run(sql("trips_at", end=end, trips=trips, in_period=in_period)).df()
        found = found.set_index("station").reindex(range(stations), fill_value=0)
        totals += [found["count"].tolist(), found["rows"].tolist()]
    return Ends(*totals)


def write_hours(database: Database, trips: str) -> Path:
    target, query = database.scratch_file(), sql("by_hour", trips=trips, counted="true")
    database.run(f"COPY ({query}) TO $target (FORMAT parquet)", target=str(target))
    return target
