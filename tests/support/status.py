"""Station status for tests: a generated town's, as a table or as feeds, and the real sets."""

import json
from dataclasses import replace

import pandas as pd

from bikemeet_ingest import ReadOptions
from bikemeet_ingest.sample import write_city
from bikemeet_ingest.sources.reader import open_reader
from bikemeet_ingest.status import StatusArchive

ZONE = "America/Chicago"

# The files, and the first day, the split and the last day of each test of the forecast.
REAL_SETS = {
    "boston-2021-spring": (["status/boston-2021-spring"], "2021-03-01", "2021-04-01", "2021-04-29"),
    "boston-2021-12": (["status/boston-2021-12"], "2021-12-02", "2021-12-12", "2021-12-21"),
    "jc-2024-03": (
        ["citibike/jc-odd/JC-202403-citibike-tripdata.csv.zip", "status/jc-2024-03"],
        *("2024-03-13", "2024-03-18", "2024-03-22"),
    ),
}


def small_town(folder, *, stations=6, trips=500, days=2, layout="new"):
    """Return the trip files of a generated town, and all of its status as one long table."""
    *files, table, snapshot = write_city(
        folder, stations=stations, trips=trips, days=days, layout=layout, status=True
    )
    now = pd.DataFrame(json.loads(snapshot.read_text())["data"]["stations"])
    now = now.rename(columns={"last_reported": "last_updated"})
    earlier = pd.read_csv(table, dtype={"station_id": str})
    rows = pd.concat([earlier, now.astype(earlier.dtypes)])
    return files, rows.sort_values(["last_updated", "station_id"], ignore_index=True)


def feeds(rows):
    """Return the rows as GBFS snapshots, by their time."""
    by_time = {}
    for row in rows.to_dict("records"):
        time = row.pop("last_updated")
        by_time.setdefault(time, []).append(row | {"last_reported": time})
    return {
        time: {"last_updated": time, "ttl": 60, "data": {"stations": stations}}
        for time, stations in by_time.items()
    }


def local_times(rows):
    return pd.to_datetime(rows["last_updated"], unit="s", utc=True).dt.tz_convert(ZONE)


def with_status(data, *inputs, **options):
    """Return open trips with this status, without reading them again."""
    with open_reader(ReadOptions(**options), None) as reader:
        archive = StatusArchive(reader)
        listed = [entry for source in archive.read(inputs) for entry in source.stations]
        return archive.tied_to(replace(data, listed=(*data.listed, *listed)))
