"""The whole of ``bikemeet analyze``, report included, beside ``pandas.read_csv`` on the same files.

    python -m benchmarks.analyze [MILLIONS ...] [--repeats N] [--keep FOLDER]

Each size is a generated city of 2,000 stations in Citi Bike's new layout, at five million trips
a month. With pyarrow installed pandas reads on every core and is several times faster than
without; bikemeet does not install it, so both are shown. Times are the best of the repeats.
"""

import argparse
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from benchmarks.timing import run_command
from bikemeet_ingest.sample import write_city

STATIONS = 2_000
MILLIONS_A_MONTH = 5

# Only the loading is timed, a file at a time, so that the peer never runs out of memory.
READ_CSV = """
import sys, time
{prelude}
import pandas
started = time.perf_counter()
for path in sys.argv[1:]:
    pandas.read_csv(path)
print(time.perf_counter() - started)
"""
PEERS = {"read_csv": "sys.modules['pyarrow'] = None"}
if find_spec("pyarrow"):
    PEERS["read_csv with pyarrow"] = ""


def generated_city(folder, millions):
    """Return the city's files, generating them unless an earlier run has."""
    city = folder / f"{millions:g}-million"
    if not city.exists():
        print(f"Generating {millions:g} million trips", file=sys.stderr)
        days = 30 * max(1, round(millions / MILLIONS_A_MONTH))
        unfinished = folder / "unfinished"
        write_city(
            unfinished, stations=STATIONS, trips=int(millions * 1e6), days=days, layout="new"
        )
        unfinished.rename(city)
    return sorted(city.glob("*.csv"))


def run_peer(prelude, files):
    command = [sys.executable, "-c", READ_CSV.format(prelude=prelude), *files]
    return float(subprocess.run(command, capture_output=True, check=True).stdout)


def table_row(millions, files, repeats):
    runs = [run_command("analyze", *files) for _ in range(repeats)]
    seconds, gigabytes = min(run[0] for run in runs), max(run[1] for run in runs)
    cells = [f"{millions:g} million", f"{seconds:.1f} s", f"{gigabytes:.2f} GB"]
    for prelude in PEERS.values():
        peer = min(run_peer(prelude, files) for _ in range(repeats))
        cells += [f"{peer:.1f} s", f"{seconds / peer:.2f}"]
    return cells


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("millions", nargs="*", type=float, default=[5, 50])
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="keep the generated files here for the next run")
    arguments = parser.parse_args()
    header = ["trips", "analyze", "peak memory", *(c for peer in PEERS for c in (peer, "ratio"))]
    print("|", " | ".join(header), "|")
    print("|" + "---:|" * len(header))
    for millions in arguments.millions:
        with tempfile.TemporaryDirectory() as scratch:
            files = generated_city(arguments.keep or Path(scratch), millions)
            print("|", " | ".join(table_row(millions, files, arguments.repeats)), "|", flush=True)


if __name__ == "__main__":
    main()
