"""The whole of ``bikemeet analyze``, report included, beside peers that only read the same files.

    python -m benchmarks.analyze [PART ...] [--repeats N] [--keep FOLDER]

The parts are month, bad-row, store, months, large-store and stations; by default all. Each city is
generated in Citi Bike's new layout, with five million trips a month. DuckDB counts the station
pairs and does nothing else; pandas only loads the files. Beside those peers, times are the best of
the repeats; for a bad row and a store, the mean of runs that take turns.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import fmean

from benchmarks.timing import run_command, timed
from bikemeet.city.inputs import silently
from bikemeet.docks.priming import prime_store
from bikemeet_ingest import add_to_store, read_trips
from bikemeet_ingest.sample import write_city
from bikemeet_ingest.store.folder import STATION_MEMO

TRIPS_A_MONTH = 5_000_000
FILTERS = [
    "--days weekdays --hours 7-10",
    "--from 2024-04-08 --to 2024-04-14",
    "--rider casual",
    "--days weekends --hours 7-12",
    "--from 2024-04-08 --to 2024-04-10",
    "--from 2024-04-08 --to 2024-04-08",
]
FAULTS = {
    "a line cut short": lambda line: line[:30] + b"\n",
    "a time that is none": lambda line: line.replace(b"2024-", b"soon-", 1),
}

# Only the peer's work is timed, not its imports.
PEER = """
import sys, time
{}
started = time.perf_counter()
{}
print(time.perf_counter() - started)
"""
PAIRS = "SELECT start_station_id, end_station_id, count(*) FROM read_csv(?) GROUP BY ALL"
# A file at a time, so that pandas never runs out of memory.
LOAD = "for path in sys.argv[1:]: pandas.read_csv(path)"
PEERS = {
    "bare count": PEER.format(
        "import duckdb; duckdb.execute('SET enable_progress_bar = false')",
        f"duckdb.execute('CREATE TABLE pairs AS {PAIRS}', [sys.argv[1:]])",
    ),
    "read_csv": PEER.format("sys.modules['pyarrow'] = None; import pandas", LOAD),
}
if find_spec("pyarrow"):
    PEERS["read_csv with pyarrow"] = PEER.format("import pandas", LOAD)


def generated_city(folder, months=1, stations=2_000):
    """Return the city's files, generating them unless an earlier run has."""
    city = folder / f"{months}-months-{stations}-stations"
    if not city.exists():
        print(f"Generating {city.name}", file=sys.stderr)
        unfinished, trips = folder / "unfinished", months * TRIPS_A_MONTH
        shutil.rmtree(unfinished, ignore_errors=True)
        write_city(unfinished, stations=stations, trips=trips, days=30 * months, layout="new")
        unfinished.rename(city)
    return sorted(city.glob("*.csv"))


def analyze(repeats, *arguments):
    runs = [run_command("analyze", *arguments) for _ in range(repeats)]
    return min(seconds for seconds, _ in runs), max(gigabytes for _, gigabytes in runs)


def run_peer(program, files):
    command = [sys.executable, "-c", program, *files]
    return float(subprocess.run(command, capture_output=True, check=True).stdout)


def in_turn(first, second, repeats):
    """Return two jobs' mean times and their ratio. Taking turns, both feel the machine's pace."""
    runs = [(timed(first)[0], timed(second)[0]) for _ in range(repeats)]
    before, after = map(fmean, zip(*runs, strict=True))
    return [f"{before:.1f} s", f"{after:.1f} s", f"{after / before:.2f}"]


def by_size(folder, repeats, *sizes):
    yield ["trips", "stations", "analyze", "peak", *(c for peer in PEERS for c in (peer, "ratio"))]
    for months, stations in sizes:
        files = generated_city(folder, months, stations)
        seconds, gigabytes = analyze(repeats, *files)
        cells = [f"{months * TRIPS_A_MONTH / 1e6:g} million", f"{stations:,}"]
        cells += [f"{seconds:.1f} s", f"{gigabytes:.2f} GB"]
        for program in PEERS.values():
            peer = min(run_peer(program, files) for _ in range(repeats))
            cells += [f"{peer:.1f} s", f"{seconds / peer:.2f}"]
        yield cells


def with_a_bad_row(folder, repeats):
    def read(path, bad_rows):
        with read_trips(path) as data:
            assert data.dropped["bad_row"] == bad_rows

    yield ["the month with", "clean", "spoiled", "ratio"]
    [month] = generated_city(folder)
    for fault, spoil in FAULTS.items():
        with tempfile.TemporaryDirectory() as scratch:
            spoiled = Path(scratch, month.name)
            with month.open("rb") as source, spoiled.open("wb") as target:
                # Near the end, where a reader that starts again would lose the most.
                target.write(source.read(month.stat().st_size * 9 // 10) + source.readline())
                target.write(spoil(source.readline()))
                shutil.copyfileobj(source, target)
            yield [fault, *in_turn(partial(read, month, 0), partial(read, spoiled, 1), repeats)]


def from_a_store(folder, repeats, months, filters):
    yield [f"{months * TRIPS_A_MONTH / 1e6:g} million trips, with", "files", "store", "ratio"]
    files = generated_city(folder, months)
    with tempfile.TemporaryDirectory() as store:
        add_to_store(files, store)
        prime_store(Path(store), silently)
        as_ingested = Path(store, STATION_MEMO).read_bytes()

        def for_the_first_time(*options):
            Path(store, STATION_MEMO).write_bytes(as_ingested)
            run_command("analyze", store, *options)

        for options in filters:
            loose = partial(run_command, "analyze", *files, *options.split())
            stored = partial(for_the_first_time, *options.split())
            yield [f"`{options}`", *in_turn(loose, stored, repeats)]


PARTS = {
    "month": lambda *given: by_size(*given, (1, 2_000)),
    "bad-row": with_a_bad_row,
    "store": lambda *given: from_a_store(*given, 1, FILTERS),
    "months": lambda *given: by_size(*given, (10, 2_000)),
    "large-store": lambda *given: from_a_store(*given, 10, FILTERS[:2]),
    "stations": lambda *given: by_size(*given, (1, 6_000), (1, 10_000)),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="keep the generated files here for the next run")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - PARTS.keys():
        parser.error(f"no part is called {min(unknown)}")
    with tempfile.TemporaryDirectory() as scratch:
        for part in arguments.parts or PARTS:
            rows = PARTS[part](arguments.keep or Path(scratch), arguments.repeats)
            header = next(rows)
            print("\n|", " | ".join(header), "|\n|" + "---:|" * len(header))
            for row in rows:
                print("|", " | ".join(row), "|", flush=True)


if __name__ == "__main__":
    main()
