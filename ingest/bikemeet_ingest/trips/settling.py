"""Put the sources together as far as no filter matters: repeats, stations and local times."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.progress import Progress, Stage, Step
from bikemeet_ingest.sources.source import ListedStation, Source, name_files
from bikemeet_ingest.stations.locating import locate_trips
from bikemeet_ingest.stations.naming import Station
from bikemeet_ingest.stations.resolution import STAFF, Resolution, resolve_stations
from bikemeet_ingest.times.zones import choose_timezone
from bikemeet_ingest.trips.categories import Categories
from bikemeet_ingest.trips.parts import open_parts, time_warnings
from bikemeet_ingest.trips.repeats import mark_repeats
from bikemeet_ingest.trips.selection import filter_refusals, filter_warnings
from bikemeet_ingest.trips.totals import Ends, count_ends, write_hours


@dataclass(frozen=True)
class Settled:
    """Every trip once, in a Parquet file as ``sql/trips.sql`` writes it, and what is known of them.

    ``hours`` is a file as ``sql/by_hour.sql`` gives it. ``stations`` has an entry for each station
    number. ``refusals`` and ``filter_warnings`` say, by its option, what to tell a user who asks
    for a filter.
    """

    trips: Path
    hours: Path
    ends: Ends
    files: str
    rows_read: int
    duplicates: int
    bad_rows: list[tuple[str, int, str]]
    stations: list[Station]
    listed: list[ListedStation]
    not_public: list[str]
    timezone: str | None
    zones: int | None
    inputs: list[dict[str, Any]]
    warnings: list[str]
    refusals: dict[str, str]
    filter_warnings: dict[str, list[str]]


def settle(
    database: Database,
    sources: Sequence[Source],
    *,
    timezone: str | None,
    zones: int | None,
    progress: Progress,
) -> Settled:
    located = locate_trips(database, sources, zones)
    parts = open_parts(database, located.sources)
    trip_sources = [part.source for part in parts]
    progress("Looking for repeated trips")
    duplicates = mark_repeats(database, parts)
    progress("Matching stations")
    resolution = resolve_stations(database, located.sources)
    sources = resolution.sources
    warnings = [text for source in sources for text in source.warnings]
    warnings += [*located.warnings, *_station_warnings(resolution, sources)]
    if timezone is None and any(part.zoned_rows for part in parts):
        timezone, doubts = choose_timezone(database, station_frame(resolution.stations))
        warnings += doubts
    warnings += time_warnings(parts, timezone)

    progress(Stage("Giving the trips their stations", 0, 1, running=Step(1, database.share_done)))
    trips, categories = database.scratch_file(), Categories.of(parts)
    without_clock = [n for n, part in enumerate(parts) if part.source.dates_only]
    database.define(zone=timezone, parts_without_clock=without_clock, staff_number=STAFF)
    database.run(sql("trips"), target=str(trips), **categories.words)
    table = database.view("all_trips", trips)
    return Settled(
        trips,
        write_hours(database, table),
        count_ends(database, table, len(resolution.stations)),
        files=name_files(trip_sources),
        rows_read=sum(source.rows for source in trip_sources),
        duplicates=duplicates,
        bad_rows=sorted((source.file, *row) for source in trip_sources for row in source.bad_rows),
        stations=resolution.stations,
        listed=[station for source in sources for station in source.stations],
        not_public=resolution.dropped_depots,
        timezone=timezone,
        zones=located.zones,
        inputs=[source.describe() for source in sources],
        warnings=warnings,
        refusals=filter_refusals(parts),
        filter_warnings=filter_warnings(parts, categories),
    )


def station_frame(stations: Sequence[Station]) -> pd.DataFrame:
    frame = pd.DataFrame(stations, columns=list(Station._fields))
    return frame.astype({"lat": float, "lon": float, "docks": float})


def _station_warnings(resolution: Resolution, sources: Sequence[Source]) -> Iterator[str]:
    if resolution.kept_depots:
        yield (
            "An OD table is taken as given, so these stations were kept although they look like "
            f"depots or test docks: {', '.join(resolution.kept_depots)}."
        )
    with_places = [source for source in sources if "start_lat" in source.columns]
    if with_places and all(station.lat is None for station in resolution.stations):
        yield f"{name_files(with_places)}: no coordinates are degrees of latitude and longitude."
    yield from resolution.warnings
