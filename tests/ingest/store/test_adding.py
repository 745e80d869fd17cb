import errno
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import duckdb
import pandas as pd
import pyarrow.parquet as pq
import pytest

from bikemeet_ingest import InputError, ReadOptions, add_to_store
from bikemeet_ingest.store import renaming
from bikemeet_ingest.store.checking import check_store
from bikemeet_ingest.store.manifest import read_manifest
from support.trip_files import as_csv, read, rides, write, zipped

# Adds a file, and dies without any clean-up at the given call of fsync.
KILLED_WRITER = """
import itertools, os, sys
from bikemeet_ingest import add_to_store
calls = itertools.count()
os.fsync = lambda descriptor: next(calls) == int(sys.argv[3]) and os._exit(9)
add_to_store([sys.argv[1]], sys.argv[2])
"""


def contents(store):
    return {path.name: path.read_bytes() for path in store.iterdir() if path.name != ".lock"}


@pytest.fixture
def store(tmp_path):
    add_to_store([write(tmp_path / "may.csv", rides(4))], tmp_path / "store")
    return tmp_path / "store"


@pytest.fixture
def june(tmp_path):
    return write(tmp_path / "june.csv", rides(5, first=3))


def test_a_store_filled_month_by_month_reads_as_its_files_do(tmp_path):
    files = [
        write(tmp_path / "docks.csv", "id,name,lat,lon,docks\n1,Quay,50.1001,4.1,9\n"),
        write(tmp_path / "june.zip", zipped({"a.csv": as_csv(rides(9, first=3)) + "torn\n"})),
        write(tmp_path / "may.csv", rides(4)),
    ]
    filters = {"hours": "7-15", "rider": "member"}
    expected = read(*files, filters=filters)
    for file in reversed(files):
        update = add_to_store([file], tmp_path / "store")
        file.unlink()
    stored = read(tmp_path / "store", filters=filters)
    assert stored.result == expected.result
    assert (stored.data.inputs, stored.warned) == (expected.data.inputs, expected.warned)
    assert stored.data.bad_rows.equals(expected.data.bad_rows)
    assert update.rows_total == stored.data.rows_read == 14


def test_only_new_content_is_parsed_and_adding_it_twice_changes_nothing(store, june):
    steps = []
    update = add_to_store([store.parent], store, progress=steps.append)
    assert steps == ["Reading june.csv"]
    assert (len(update.added), len(update.unchanged), update.rows_added) == (1, 1, 5)
    before = contents(store)
    again = add_to_store(
        [june, write(june.with_name("b.zip"), zipped({"c.csv": june.read_bytes()}))], store
    )
    assert (again.added, again.rows_total, contents(store)) == ((), 9, before)


def test_parts_with_and_without_gaps_open_together_in_pandas(store):
    add_to_store([write(store.with_name("od.csv"), "from,to,count\n1,2,7\n")], store)
    schemas = [pq.read_schema(part) for part in store.glob("*.parquet")]
    assert schemas[0].equals(schemas[1])
    assert pd.read_parquet(store)["trips"].sum() == 11


def test_a_frame_is_stored_once(store, june):
    assert add_to_store(pd.read_csv(june), store).rows_added == 5
    assert add_to_store(pd.read_csv(june), store).rows_added == 0


def test_station_status_is_left_out_with_a_word_on_where_to_give_it(store, june):
    log = "time,station_id,num_bikes_available,num_docks_available\n2024-06-13 08:00:00,1,3,6\n"
    status = write(june.with_name("status.csv"), log)
    with pytest.raises(InputError, match="--status PATH"):
        add_to_store([status], store)
    update = add_to_store([status, june], store)
    assert (len(update.added), "--status PATH" in update.warnings[0]) == (1, True)


@pytest.mark.parametrize("batches", [["a b"], ["b", "a"]])
def test_a_neighbour_settles_day_and_month_when_adding_and_when_mending(tmp_path, batches):
    store, header = tmp_path / "store", "start_time,from,to\n"
    write(tmp_path / "a.csv", f"{header}05/03/2024 08:00,A,B\n")
    write(tmp_path / "b.csv", f"{header}14/03/2024 08:00,B,A\n")
    with pytest.raises(InputError, match="--day-first"):
        add_to_store(tmp_path / "a.csv", store)
    for batch in batches:
        add_to_store([tmp_path / f"{name}.csv" for name in batch.split()], store)
    assert pd.read_parquet(store)["start_time"].dt.month.tolist() == [3, 3]
    read_manifest(store).parts[0].unlink()
    assert add_to_store(tmp_path / "a.csv", store).mended
    assert pd.read_parquet(store)["start_time"].dt.month.tolist() == [3, 3]


def test_stores_and_files_can_be_mixed(store, june):
    assert read(store, june).dropped == {"duplicate": 1}


def test_other_options_replace_a_files_rows_and_the_time_zone_is_remembered(tmp_path):
    path, store = (
        write(tmp_path / "a.csv", "start,from,to\n01/06/2024 08:00Z,A,B\n"),
        tmp_path / "s",
    )
    add_to_store([path], store, options=ReadOptions(day_first=False, timezone="Europe/Oslo"))
    add_to_store([path], store, options=ReadOptions(day_first=True))
    assert read(store).times == ["2024-06-01 10:00:00"] * 2
    assert len(list(store.glob("*.parquet"))) == 1


def test_one_bad_file_leaves_the_store_as_it_was(store, june):
    before = contents(store)
    with pytest.raises(InputError, match="damaged"):
        add_to_store([june, write(june.with_name("z.zip"), b"PK\3\4")], store)
    assert contents(store) == before


@pytest.mark.parametrize("failing", [".parquet", ".json"])
def test_a_full_disk_leaves_the_store_as_it_was(store, june, monkeypatch, failing):
    replace, before = os.replace, contents(store)

    def replace_unless_full(source, target):
        if str(target).endswith(failing):
            raise OSError(errno.ENOSPC, "No space left on device")
        replace(source, target)

    monkeypatch.setattr(os, "replace", replace_unless_full)
    with pytest.raises(InputError, match=r"store: the store's disk is full: No space left on dev"):
        add_to_store([june], store)
    assert contents(store) == before


def test_a_refused_rename_is_tried_again_but_not_for_ever(store, june, monkeypatch):
    replace, before, refusals = os.replace, contents(store), []

    def every_other_time(source, target):
        refusals.append(target)
        if len(refusals) % 2:
            raise PermissionError(errno.EACCES, "In use")
        replace(source, target)

    monkeypatch.setattr(os, "replace", every_other_time)
    with monkeypatch.context() as patch:
        patch.setattr(renaming, "PATIENCE_SECONDS", 0)
        with pytest.raises(InputError, match="In use"):
            add_to_store([june], store)
    assert contents(store) == before
    assert add_to_store([june], store).rows_total == 9


def test_no_kill_shows_other_tools_a_part_that_does_not_belong(store, june, monkeypatch):
    """A copy of the folder taken just before a rename is what a kill there would leave."""
    wrecks, replace = [], os.replace

    def copy_first(source, target):
        wrecks.append(shutil.copytree(store, store.with_name(f"wreck{len(wrecks)}")))
        replace(source, target)

    # With another option May's part is replaced, so parts go out as well as come in.
    files, options = [store.with_name("may.csv"), june], ReadOptions(encoding="utf-8")
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", copy_first)
        add_to_store(files, store, options=options)
    assert len(wrecks) == 6
    for wreck in wrecks:
        shown, listed = set(wreck.glob("*.parquet")), set(read_manifest(wreck).parts)
        assert shown <= listed
        assert bool(check_store(wreck).warnings) == (shown != listed)
        assert read(wreck).data.rows_read == (4 if len(listed) == 1 else 9)
        add_to_store(files, wreck, options=options)
        assert (len(pd.read_parquet(wreck)), len(contents(wreck))) == (9, 3)


@pytest.mark.skipif(os.name == "nt", reason="Windows does not flush folders, so steps differ")
@pytest.mark.parametrize(("step", "trips"), [(0, 4), (1, 4), (2, 4), (3, 8)])
def test_a_kill_at_any_step_leaves_the_old_store_or_the_new(store, june, step, trips):
    scratch = dict.fromkeys(("TMPDIR", "TEMP"), str(store.parent))
    command = [sys.executable, "-c", KILLED_WRITER, june, store, str(step)]
    assert subprocess.run(command, env=os.environ | scratch, check=False).returncode == 9
    stored = read(store).data
    assert stored.trips == trips
    query = "SELECT count(*) FROM read_parquet(?)"
    assert duckdb.execute(query, [f"{store}/*.parquet"]).fetchall() == [(stored.rows_read,)]
    assert add_to_store([june], store).rows_total == 9
    assert len(contents(store)) == 3


def test_writers_take_turns_even_on_a_new_store(tmp_path):
    files = [write(tmp_path / f"{n}.csv", rides(2, first=2 * n)) for n in range(3)]
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda file: add_to_store([file], tmp_path / "store"), files))
    assert [source.rows for source in read_manifest(tmp_path / "store").sources] == [2, 2, 2]


def test_a_folder_of_other_things_is_not_made_a_store(june):
    with pytest.raises(InputError, match="is in use and is not a bikemeet store"):
        add_to_store([june], june.parent)
    assert list(june.parent.iterdir()) == [june]


def test_a_lost_part_is_named(store):
    part = next(store.glob("*.parquet"))
    part.write_bytes(part.read_bytes()[:-9])
    with pytest.raises(InputError, match=r"store is damaged: .*from .*may\.csv, is lost"):
        read(store)
