"""The station status of a generated city: what its feed would have said."""

import json
from datetime import date
from importlib.resources import files
from pathlib import Path

import numpy as np
import pandas as pd

from bikemeet_ingest.database import open_database
from bikemeet_ingest.files.discovery import GENERATED_PREFIX
from bikemeet_ingest.sample.fleet import Fleet

TIMEZONE = "America/Chicago"
RECORDED_DAYS = 28
POLL_MINUTES = 15
SNAPSHOT_HOUR = 7


def poll_times(calendar: list[date]) -> pd.DatetimeIndex:
    """Return the local times at which the feed is read, through the last four weeks."""
    days = calendar[-RECORDED_DAYS:]
    polls = len(days) * 24 * 60 // POLL_MINUTES
    return pd.date_range(days[0], periods=polls, freq=f"{POLL_MINUTES}min", unit="ms")


def write_status(
    folder: Path, ids: "pd.Series[str]", times: pd.DatetimeIndex, fleet: Fleet
) -> list[Path]:
    """Write the last weekday's morning as a GBFS snapshot, and the other polls as a long table."""
    bikes = fleet.levels()
    moments = times.tz_localize(TIMEZONE, ambiguous="NaT", nonexistent="NaT")
    rows = pd.DataFrame(
        {
            "last_updated": np.repeat(
                moments.tz_convert(None).to_numpy("M8[s]").astype(np.int64), len(ids)
            ),
            "station_id": pd.Categorical(np.tile(ids, len(times))),
            "num_bikes_available": bikes.ravel(),
            "num_docks_available": np.maximum(fleet.docks - bikes.ravel(), 0),
        }
    )[np.repeat(moments.notna(), len(ids))]
    mornings = moments[(times.hour == SNAPSHOT_HOUR) & (times.minute == 0)]
    weekdays = mornings[mornings.day_of_week < 5]
    now = int((weekdays if len(weekdays) else mornings)[-1].timestamp())
    is_now = rows["last_updated"] == now
    table = folder / f"{GENERATED_PREFIX}status-archive.csv.gz"
    snapshot = folder / f"{GENERATED_PREFIX}station_status.json"
    with open_database() as database:
        database.load("status", rows[~is_now])
        database.run("SET preserve_insertion_order = true")
        query = files(__package__).joinpath("status_layout.sql").read_text(encoding="utf-8")
        database.run(query, path=str(table.resolve()))
    stations = rows[is_now].rename(columns={"last_updated": "last_reported"})
    stations = stations.assign(is_installed=True, is_renting=True, is_returning=True)
    feed = {"last_updated": now, "ttl": 60, "version": "2.3"}
    data = {"stations": stations.to_dict("records")}
    snapshot.write_text(json.dumps(feed | {"data": data}), encoding="utf-8")
    return [table, snapshot]
