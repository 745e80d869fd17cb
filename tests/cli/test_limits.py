"""The stated limits, in a process whose memory and processor time are capped.

Input at a limit must be read, and input far beyond it refused before it costs much.
"""

import bz2
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import xlsxwriter

from support.trip_files import as_csv, rides, write, zipped

resource = pytest.importorskip("resource", reason="needs POSIX limits on a process")

MEMORY_BYTES, SECONDS, FILE_BYTES = 1_500_000_000, 60, 150_000_000
# Commands share a process, as most of their time would go on starting one.
RUN_EACH = """
import json, sys
sys.path.append(sys.argv[1])
from support.cli import run
print(json.dumps({line: vars(run(*line.split())) for line in sys.argv[2:]}))
"""
READ = """
import sys
from bikemeet_ingest import read_trips
with read_trips(sys.argv[1:]) as data:
    print(len(data.stations), data.trips)
"""


def capped(folder, *arguments, file_bytes=FILE_BYTES):
    def set_caps():
        caps = {"DATA": MEMORY_BYTES, "CPU": SECONDS, "FSIZE": file_bytes}
        for name, cap in caps.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (cap, cap))
        # Libraries reserve memory for each core, whatever the input.
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])

    (folder / "scratch").mkdir()
    done = subprocess.run(
        [sys.executable, "-B", *map(str, arguments)],
        cwd=folder,
        env=os.environ | {"TMPDIR": str(folder / "scratch")},
        preexec_fn=set_caps,
        capture_output=True,
        encoding="utf-8",
        timeout=5 * SECONDS,
    )
    assert not list((folder / "scratch").iterdir())
    return done


def outcomes(folder, commands, **caps):
    done = capped(folder, "-c", RUN_EACH, Path(__file__).parents[1], *commands, **caps)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def ring(stations):
    return "from,to\n" + "".join(f"S{n},S{(n + 1) % stations}\n" for n in range(stations))


def nested(content, depth):
    return zipped({"in.zip": nested(content, depth - 1)} if depth > 1 else {"trips.csv": content})


def endless_line(path):
    os.truncate(write(path, ring(3) + "x" * 2_000_000), 4_000_000_000)


def far_cell(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["from", "to"])
        sheet.write("XFD1048576", "stray")


REFUSALS = {
    "analyze stations.csv": "limit of 10,000",
    "analyze deep.zip": "limit of 4 deep",
    "analyze bomb.zip": "limit of 200-fold",
    "analyze bomb.csv.bz2": "limit of 200-fold",
    "analyze line.csv": "limit of 1 MB",
    "analyze sheet.xlsx": "limit of 50,000,000 cells",
    "analyze small.csv --bikes 1000000000": "limit of 20",
    "walk ring:1000000000": "limit of 10,000",
    "walk stations.csv": "limit of 10,000",
    "demo --stations 1000000000": "10,000 stations",
}
MOST_WALKERS = "walk ring:101 --json" + " --walker normal" * 20


@pytest.fixture(scope="module")
def ended(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    write(folder / "small.csv", ring(3))
    write(folder / "stations.csv", ring(100_000))
    write(folder / "deep.zip", nested(ring(3), 100))
    write(folder / "bomb.zip", zipped({"a.csv": bytes(101_000_000)}))
    write(folder / "bomb.csv.bz2", bz2.compress(bytes(10**7)) * 1000)
    endless_line(folder / "line.csv")
    far_cell(folder / "sheet.xlsx")
    yield outcomes(folder, [*REFUSALS, MOST_WALKERS])
    (folder / "line.csv").unlink()


@pytest.mark.parametrize("command", REFUSALS)
def test_what_is_far_beyond_a_limit_is_refused_within_the_caps(ended, command):
    assert ended[command]["status"] in (1, 2)
    assert REFUSALS[command] in ended[command]["stderr"].partition("Error: ")[2]


def test_the_most_stations_the_deepest_archive_and_the_longest_line_are_read(tmp_path):
    rows = ring(10_000).replace("\n", ",\n").replace("to,", "to,note", 1)
    write(tmp_path / "most.zip", nested(f"{rows}S1,S2,{'x' * 999_000}\n", 4))
    done = capped(tmp_path, "-c", READ, "most.zip")
    assert done.stdout.split() == ["10000", "10001"], done.stderr


def test_the_most_walkers_are_solved(ended):
    assert ended[MOST_WALKERS]["status"] == 0
    assert "mean_time" in ended[MOST_WALKERS]["stdout"]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce this cap")
def test_the_cap_on_memory_holds(tmp_path):
    assert "MemoryError" in capped(tmp_path, "-c", f"bytearray({MEMORY_BYTES})").stderr


def test_a_full_temporary_folder_is_named_whether_duckdb_or_we_were_writing(tmp_path):
    write(tmp_path / "trips.csv", text := as_csv(rides(2000)))
    write(tmp_path / "trips.zip", zipped({"a.csv": text}))
    commands = [f"ingest trips.{suffix} --store city" for suffix in ("csv", "zip")]
    told = f"Error: {tmp_path / 'scratch'}: the temporary folder is full"
    ended = outcomes(tmp_path, commands, file_bytes=4000)
    assert [told in outcome["stderr"] for outcome in ended.values()] == [True, True]
