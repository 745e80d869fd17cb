"""Put the sources together: repeats, then stations, then filters, then the count."""

from collections.abc import Iterator, Sequence

import pandas as pd

from bikemeet_ingest.database import Database
from bikemeet_ingest.filters import Filters
from bikemeet_ingest.progress import Progress, Stage, Step
from bikemeet_ingest.sources.source import Source, name_files
from bikemeet_ingest.stations.locating import locate_trips
from bikemeet_ingest.stations.naming import Station
from bikemeet_ingest.stations.resolution import Resolution, resolve_stations
from bikemeet_ingest.times.zones import choose_timezone
from bikemeet_ingest.trips.parts import open_parts, time_warnings
from bikemeet_ingest.trips.repeats import mark_repeats
from bikemeet_ingest.trips.selection import check_filters, select_trips
from bikemeet_ingest.trips.tally import Census, tally_trips
from bikemeet_ingest.trips.trip_data import TripData

_MOST_LIKELY_STAFF = 0.25


def assemble(
    database: Database,
    sources: Sequence[Source],
    *,
    filters: Filters,
    timezone: str | None,
    zones: int | None,
    progress: Progress,
) -> TripData:
    located = locate_trips(database, sources, zones)
    parts = open_parts(database, located.sources)
    trip_sources = [part.source for part in parts]
    unanswered = check_filters(parts, filters)
    progress("Looking for repeated trips")
    duplicates = mark_repeats(database, parts)
    progress("Matching stations")
    resolution = resolve_stations(database, located.sources)
    sources = resolution.sources
    warnings = [text for source in sources for text in source.warnings]
    warnings += [*located.warnings, *unanswered, *_station_warnings(resolution, sources)]
    stations = pd.DataFrame(resolution.stations, columns=list(Station._fields))
    if timezone is None and any(part.zoned_rows for part in parts):
        timezone, doubts = choose_timezone(database, stations)
        warnings += doubts
    warnings += time_warnings(parts, timezone)
    progress(Stage("Counting trips", 0, 1, running=Step(1, database.share_done)))
    warnings += select_trips(database, parts, filters, timezone)

    bad_rows = _bad_rows(trip_sources)
    census = Census(
        database,
        files=name_files(trip_sources),
        stations=stations.astype({"lat": float, "lon": float, "docks": float}),
        duplicates=duplicates,
        bad_rows=len(bad_rows),
    )
    tally, rows_read = tally_trips(census, filters), sum(source.rows for source in trip_sources)
    if tally.dropped["staff"] > _MOST_LIKELY_STAFF * rows_read:
        warnings.append(
            f"{census.files}: {tally.dropped['staff']:,} of {rows_read:,} rows were dropped as the "
            "operator's own moves. If they are riders, pass --column rider= --column trip_type= "
            "--column staff=."
        )
    return TripData(
        **vars(tally),
        rows_read=rows_read,
        inputs=[source.describe() for source in sources],
        warnings=warnings,
        bad_rows=bad_rows,
        not_public=resolution.dropped_depots,
        timezone=timezone,
        zones=located.zones,
        listed=tuple(station for source in sources for station in source.stations),
    )


def _bad_rows(sources: Sequence[Source]) -> pd.DataFrame:
    rows = sorted((source.file, *row) for source in sources for row in source.bad_rows)
    frame = pd.DataFrame(rows, columns=["file", "line", "cause"])
    return frame.astype({"file": str, "line": "int64", "cause": str})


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
