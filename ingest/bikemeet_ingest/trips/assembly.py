"""Apply the filters to the settled trips, and count them."""

import pandas as pd

from bikemeet_ingest.database import Database
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.filters import Filters
from bikemeet_ingest.progress import Progress, Stage, Step
from bikemeet_ingest.trips.selection import select_trips
from bikemeet_ingest.trips.settling import Settled, station_frame
from bikemeet_ingest.trips.tally import Census, tally_trips
from bikemeet_ingest.trips.trip_data import TripData

_MOST_LIKELY_STAFF = 0.25


def assemble(
    database: Database, settled: Settled, filters: Filters, progress: Progress
) -> TripData:
    warnings = list(settled.warnings)
    for option in filters.in_use:
        if option in settled.refusals:
            raise InputError(settled.refusals[option])
        warnings += settled.filter_warnings.get(option, [])
    progress(Stage("Counting trips", 0, 1, running=Step(1, database.share_done)))
    select_trips(database, settled.trips, settled.hours, filters)
    census = Census(
        database,
        files=settled.files,
        stations=station_frame(settled.stations),
        ends=settled.ends,
        duplicates=settled.duplicates,
        bad_rows=len(settled.bad_rows),
    )
    tally, rows_read = tally_trips(census, filters), settled.rows_read
    if tally.dropped["staff"] > _MOST_LIKELY_STAFF * rows_read:
        warnings.append(
            f"{census.files}: {tally.dropped['staff']:,} of {rows_read:,} rows were dropped as the "
            "operator's own moves. If they are riders, pass --column rider= --column trip_type= "
            "--column staff=."
        )
    bad_rows = pd.DataFrame(settled.bad_rows, columns=["file", "line", "cause"])
    return TripData(
        **vars(tally),
        rows_read=rows_read,
        inputs=settled.inputs,
        warnings=warnings,
        bad_rows=bad_rows.astype({"file": str, "line": "int64", "cause": str}),
        not_public=settled.not_public,
        timezone=settled.timezone,
        zones=settled.zones,
        listed=tuple(settled.listed),
    )
