"""A store's memo saves time, and never changes a result."""

import errno
import os
import random
import shutil
import zipfile

import pytest
from filelock import FileLock

from bikemeet_ingest import InputError, add_to_store, check_store
from bikemeet_ingest.reading import read_trips
from bikemeet_ingest.store import memo, parts
from bikemeet_ingest.store.folder import MEMO
from support.trip_files import MILL, NOWHERE, QUAY, as_csv, read, rides, trip, write

TABLE = "id,name,lat,lon,docks\n1,Quay,50.1001,4.1,9\n2,Mill,50.11,4.12,12\n"
ODD = [
    trip(QUAY, NOWHERE, ride="lost", bike="7"),
    trip(("Quay", "01", *QUAY[2:]), MILL, ride="other id", rider="casual", kind="electric_bike"),
    trip(QUAY, MILL, ride="who", rider="visiting dignitary"),
]


@pytest.fixture(autouse=True)
def every_store_is_large(monkeypatch):
    monkeypatch.setattr(memo, "LEAST_ROWS", 0)


@pytest.fixture
def files(tmp_path):
    rows = [*rides(90), *rides(4), *ODD]
    trips = write(tmp_path / "june.csv", as_csv(rows) + "torn\n")
    return [write(tmp_path / "docks.csv", TABLE), trips]


@pytest.fixture
def store(tmp_path, files):
    add_to_store(files, tmp_path / "store")
    return tmp_path / "store"


def everything(reading):
    data = reading.data
    told = data.inputs, data.warnings, data.not_public, data.listed, data.timezone
    return reading.result, data.stations.to_csv(), data.bad_rows.to_csv(), told


def is_recalled(store):
    stages = []
    with read_trips(store, progress=stages.append):
        return "Matching stations" not in stages


@pytest.mark.parametrize(
    "filters",
    [
        {},
        {"hours": "22-7", "days": "weekends"},
        {"rider": "casual", "bike_type": "electric"},
        {"from_date": "2024-06-14", "to_date": "2024-06-15", "min_trips": 2},
    ],
)
def test_each_filter_gives_from_the_memo_what_it_gives_from_the_files(store, files, filters):
    kept = (store / MEMO).read_bytes()
    assert is_recalled(store)
    assert everything(read(store, filters=filters)) == everything(read(*files, filters=filters))
    assert (store / MEMO).read_bytes() == kept


def test_a_filter_that_the_trips_cannot_answer_is_refused_from_the_memo_too(tmp_path):
    add_to_store(write(tmp_path / "od.csv", "from,to,count\n1,2,7\n"), tmp_path / "store")
    assert is_recalled(tmp_path / "store")
    with pytest.raises(InputError, match=r"od\.csv: --hours needs start times"):
        read(tmp_path / "store", filters={"hours": "7-9"})


def test_other_options_and_other_trips_are_not_answered_from_it(store, files, tmp_path):
    larger = write(tmp_path / "larger.csv", TABLE.replace(",9", ",40"))
    assert read(store, stations=larger).stations["docks"].max() == 40
    assert read(store, timezone="Asia/Tokyo").data.timezone == "Asia/Tokyo"
    assert everything(read(store)) == everything(read(*files))
    july = write(tmp_path / "july.csv", rides(5, first=500))
    assert read(store, july).result == read(*files, july).result
    assert is_recalled(store)


def test_a_small_addition_leaves_the_next_memo_to_the_first_analysis(store, files, tmp_path):
    july = write(tmp_path / "july.csv", rides(5, first=500))
    stale = (store / MEMO).read_bytes()
    add_to_store(july, store)
    assert not (store / MEMO).exists()
    (store / MEMO).write_bytes(stale)  # as an earlier release would leave it
    assert [is_recalled(store), is_recalled(store)] == [False, True]
    assert read(store).result == read(*files, july).result


def test_other_code_does_not_use_it(store, monkeypatch):
    monkeypatch.setattr(memo, "code_digest", lambda *source: "a later release")
    assert not is_recalled(store)


def test_a_damaged_memo_is_never_believed(store, tmp_path):
    sound, flips = (store / MEMO).read_bytes(), random.Random(0)
    with zipfile.ZipFile(store / MEMO) as kept:
        key, tables = kept.comment.decode(), (kept.read("trips"), kept.read("hours"))
    expected = memo.recall(store, key, tmp_path)
    noticed = 0
    for position in flips.sample(range(len(sound)), 300):
        damaged = bytearray(sound)
        damaged[position] ^= 1 << flips.randrange(8)
        (store / MEMO).write_bytes(damaged)
        if (found := memo.recall(store, key, tmp_path)) is None:
            noticed += 1
        else:
            assert found == expected
            assert (found.trips.read_bytes(), found.hours.read_bytes()) == tables
    assert noticed > 250
    (store / MEMO).write_bytes(sound[:-40])
    assert [is_recalled(store), is_recalled(store)] == [False, True]


def flip_a_bit_and_set_the_clock_back(part):
    before, content = part.stat(), bytearray(part.read_bytes())
    content[10] ^= 1
    part.write_bytes(content)
    os.utime(part, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.mark.parametrize(
    "damage",
    [
        lambda part: part.write_bytes(b"PAR1"),
        lambda part: part.unlink(),
        pytest.param(
            flip_a_bit_and_set_the_clock_back,
            marks=pytest.mark.skipif(os.name == "nt", reason="Windows keeps no time of change"),
        ),
    ],
)
def test_a_damaged_part_is_reported_although_the_memo_is_sound(store, damage):
    damage(min(store.glob("*.parquet")))
    with pytest.raises(InputError, match="the store is damaged"):
        read(store)


def test_a_part_goes_unchecked_only_while_it_is_untouched_and_unused(store, tmp_path, monkeypatch):
    monkeypatch.setattr(parts, "sha256_of", lambda part: "as if the disk had decayed")
    assert is_recalled(store)
    copy = shutil.copytree(store, tmp_path / "copy", copy_function=shutil.copyfile)
    july = write(tmp_path / "july.csv", rides(5, first=500))
    for paths, options in ([copy], {}), ([store], {"timezone": "Asia/Tokyo"}), ([store, july], {}):
        with pytest.raises(InputError, match="the store is damaged"):
            read(*paths, **options)
    assert check_store(store).damaged


def test_a_store_that_is_busy_or_full_is_read_without_one(store, files, monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    (store / MEMO).unlink()
    before, expected = set(store.iterdir()), read(*files).result
    with FileLock(store / ".lock"):
        assert read(store).result == expected
    monkeypatch.setattr(zipfile.ZipFile, "write", full)
    assert read(store).result == expected
    assert set(store.iterdir()) - {store / ".lock"} == before - {store / ".lock"}


def test_a_small_store_is_left_as_it_is(tmp_path, files, monkeypatch):
    monkeypatch.setattr(memo, "LEAST_ROWS", 1_000)
    add_to_store(files, tmp_path / "store")
    assert not is_recalled(tmp_path / "store")
    assert not (tmp_path / "store" / MEMO).exists()
