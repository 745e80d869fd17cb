"""What a month of station status adds to ``bikemeet analyze``, beside DuckDB reading its files.

    python -m benchmarks.status [FORM ...] [--days N]

The city has 2,000 stations, polled every 5 minutes: 17 million rows in 30 days. The forms are csv,
parquet and json (a GBFS snapshot in each file, 4 GB in all). DuckDB parses every field of the same
files into a table and does nothing more.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from benchmarks.timing import run_command
from bikemeet_ingest.sample import write_city

STATIONS, DOCKS, POLL_SECONDS = 2_000, 30, 300
FIRST_MIDNIGHT = 1_711_947_600
TRIPS_A_DAY = 20_000

ROWS = f"""
SELECT
    last_updated, printf('GC%04d', station + 1) AS station_id, bikes AS num_bikes_available,
    {DOCKS} - bikes AS num_docks_available, 0 AS num_bikes_disabled, 0 AS num_docks_disabled,
    1 AS is_installed, 1 AS is_renting, 1 AS is_returning, last_updated - 20 AS last_reported
FROM levels
"""
SNAPSHOTS = f"""
SELECT last_updated, to_json({{'last_updated': last_updated, 'ttl': 60, 'data': {{'stations': list(
    struct_pack(*COLUMNS(* EXCLUDE last_updated))
)}}}})
FROM ({ROWS}) GROUP BY last_updated
"""
PEER = """
import sys, time, duckdb
started = time.perf_counter()
duckdb.connect(config={"temp_directory": sys.argv[2]}).execute("CREATE TABLE t AS " + sys.argv[1])
print(time.perf_counter() - started)
"""
PEER_QUERIES = {
    "csv": "FROM read_csv('{}/*.csv')",
    "parquet": "FROM read_parquet('{}/*.parquet')",
    "json": "SELECT last_updated, unnest(data.stations, recursive := true) FROM '{}/*.json'",
}


def write_status(folder, form, days):
    """Write levels that wander, a third of them changing at each poll. They follow no trips."""
    rng, polls = np.random.default_rng(0), 86_400 // POLL_SECONDS
    walk = rng.integers(2 * DOCKS, size=(1, STATIONS))
    for day in range(days):
        walk = walk[-1] + rng.choice([-1, 0, 0, 0, 0, 1], (polls, STATIONS)).cumsum(axis=0)
        times = FIRST_MIDNIGHT + POLL_SECONDS * (day * polls + np.arange(polls))
        levels = {
            "last_updated": np.repeat(times, STATIONS),
            "station": np.tile(np.arange(STATIONS), polls),
            "bikes": np.abs(walk % (2 * DOCKS) - DOCKS).ravel(),
        }
        with duckdb.connect() as connection:
            connection.register("levels", pd.DataFrame(levels))
            if form == "json":
                for time, text in connection.execute(SNAPSHOTS).fetchall():
                    (folder / f"{time}.json").write_text(text)
            else:
                connection.execute(f"COPY ({ROWS}) TO $path", {"path": f"{folder}/{day}.{form}"})


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("forms", nargs="*", default=list(PEER_QUERIES))
    parser.add_argument("--days", type=int, default=30)
    arguments = parser.parse_args()
    days = arguments.days
    print("| status | seconds added | GB added | DuckDB, seconds | ratio |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as city:
        write_city(city, stations=STATIONS, trips=TRIPS_A_DAY * days, days=days, layout="new")
        alone = np.array(run_command("analyze", city))
        for form in arguments.forms:
            with tempfile.TemporaryDirectory() as folder:
                write_status(Path(folder), form, days)
                seconds, gigabytes = run_command("analyze", city, "--status", folder) - alone
                peer = [sys.executable, "-c", PEER, PEER_QUERIES[form].format(folder), folder]
                reading = float(
                    subprocess.run(peer, capture_output=True, check=True).stdout.split()[-1]
                )
            cells = f"{seconds:.1f} | {gigabytes:.2f} | {reading:.1f} | {seconds / reading:.1f}"
            print(f"| {form} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
