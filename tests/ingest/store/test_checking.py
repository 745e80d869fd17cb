"""Damage is noticed, named and mended, in today's stores and in those of release 1.0.0."""

import json
import random
import shutil
from pathlib import Path

import duckdb
import pytest

from bikemeet_ingest import InputError, ReadOptions, add_to_store
from bikemeet_ingest.store.checking import check_store, open_store
from bikemeet_ingest.store.manifest import read_manifest
from support.cli import run
from support.trip_files import as_csv, read, rides, write, zipped

MANIFEST = "_bikemeet-store.json"
RELEASED = Path(__file__).parents[2] / "released" / "1.0.0"


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sound")
    write(folder / "in" / "a.csv", rides(40))
    write(folder / "in" / "b.zip", zipped({"b.csv": as_csv(rides(40, first=40))}))
    write(folder / "in" / "c.csv", rides(25, first=80))
    write(folder / "in" / "docks.csv", "id,name,lat,lon,docks\n1,Quay,50.1001,4.1,9\n")
    add_to_store([folder / "in"], folder / "store", options=ReadOptions(timezone="Europe/Oslo"))
    return folder


@pytest.fixture(scope="module")
def expected(sound):
    return read(sound / "store").result


@pytest.fixture
def store(sound, tmp_path):
    return shutil.copytree(sound / "store", tmp_path / "store")


def without_seals(store):
    """Leave what release 1.0.0 would have written."""
    manifest = json.loads((store / MANIFEST).read_bytes())
    for table in manifest["tables"]:
        del table["detected"]["seal"]
    write(store / MANIFEST, json.dumps(manifest))


def flip(path, position, bit=0):
    content = bytearray(path.read_bytes())
    content[position] ^= 1 << bit
    path.write_bytes(content)


def rewrite(part, change):
    query = f"COPY (SELECT * REPLACE ({change}) FROM read_parquet($part)) TO $new (FORMAT parquet)"
    duckdb.connect().execute(query, {"part": str(part), "new": f"{part}.new"})
    Path(f"{part}.new").replace(part)


HARMS = {
    "the file is gone": lambda part, other: part.unlink(),
    "it cannot be read": lambda part, other: write(
        part, b"PAR1" + bytes(200) + part.read_bytes()[204:]
    ),
    "it holds 25 .* instead of 40": lambda part, other: shutil.copy(other, part),
}


@pytest.mark.parametrize("is_old", [False, True])
@pytest.mark.parametrize("cause", HARMS)
def test_a_damaged_part_is_named_and_mended_from_its_file(sound, expected, store, cause, is_old):
    if is_old:
        without_seals(store)
    _, part, other = read_manifest(store).parts
    HARMS[cause](part, other)
    with pytest.raises(InputError, match=rf"{part.name}, from .*b\.zip/b\.csv, is lost: {cause}"):
        read(store)
    update = add_to_store([sound / "in"], store)
    assert [Path(name).name for name in update.mended] == ["b.csv"]
    assert (update.added, len(update.unchanged), update.rows_total) == ((), 3, 105)
    assert read(store).result == expected
    assert (check_store(store).warnings, len(list(store.glob("*.parquet")))) == ((), 3)


def test_every_flipped_bit_of_a_part_is_noticed(store):
    part, chance = read_manifest(store).parts[0], random.Random(0)
    for position in chance.sample(range(part.stat().st_size), 12):
        flip(part, position, bit := chance.randrange(8))
        with pytest.raises(InputError, match=r"from .*a\.csv, is lost"):
            open_store(store, print)
        flip(part, position, bit)


def test_a_flipped_bit_in_the_manifest_is_noticed_or_changes_no_table(store):
    before, chance = read_manifest(store).sources, random.Random(0)
    noticed = 0
    for position in chance.sample(range((store / MANIFEST).stat().st_size), 60):
        flip(store / MANIFEST, position, bit := chance.randrange(8))
        try:
            found = open_store(store, print).sources
        except InputError:
            noticed += 1
        else:
            assert [(s.rows, s.part, s.stations, s.columns) for s in found] == [
                (s.rows, s.part, s.stations, s.columns) for s in before
            ]
        flip(store / MANIFEST, position, bit)
    assert noticed > 50


@pytest.mark.parametrize(("old", "new"), [('"docks": 9', '"docks": 8'), ("Oslo", "Osmo")])
def test_a_manifest_that_is_still_json_is_not_believed_for_that(store, old, new):
    write(store / MANIFEST, (store / MANIFEST).read_text(encoding="utf-8").replace(old, new))
    with pytest.raises(InputError, match="store is damaged"):
        read(store)


def test_a_copy_with_as_many_rows_is_refused_or_in_an_old_store_doubted(sound, expected, store):
    shutil.copy(*read_manifest(store).parts[:2])
    with pytest.raises(InputError, match=r"b\.csv, is lost: it has been changed"):
        read(store)
    without_seals(store)
    assert "copied over the other" in read(store).warned
    assert len(add_to_store([sound / "in"], store).mended) == 1
    assert read(store).result == expected


def test_damage_is_mended_file_by_file_and_blocks_other_additions(sound, store, tmp_path):
    for part in read_manifest(store).parts[::2]:
        part.unlink()
    with pytest.raises(InputError, match=r"a\.csv, is lost.*\n.*c\.csv, is lost.*\nTo mend it"):
        add_to_store([write(tmp_path / "new.csv", rides(2, first=200))], store)
    [warning] = add_to_store([sound / "in" / "a.csv"], store).warnings
    assert ("a.csv" in warning, "c.csv" in warning) == (False, True)
    assert add_to_store([sound / "in" / "c.csv"], store).warnings == ()
    assert read(store).data.trips == 105


def test_a_file_is_mended_with_the_options_it_was_read_by(tmp_path):
    file, store = write(tmp_path / "a.csv", "time,x,y\n01/06/2024 08:00,A,B\n"), tmp_path / "store"
    columns = {"start_time": "time", "start_station": "x", "end_station": "y"}
    add_to_store([file], store, options=ReadOptions(columns=columns, day_first=False))
    read_manifest(store).parts[0].unlink()
    assert add_to_store([file], store).mended
    assert read(store, filters={"to_date": "2024-01-06"}).od == {("A", "B"): 1}


def test_a_released_store_is_sealed_by_any_ingest_and_vouched_for_by_its_own_files(tmp_path):
    store = shutil.copytree(RELEASED / "store", tmp_path / "store")
    first, second = sorted((RELEASED / "trips").glob("*.csv"))
    [part] = read_manifest(store).parts
    rewrite(part, "'Elsewhere' AS start_station_name")  # nothing in 1.0.0's manifest can show this
    add_to_store([second], store)
    assert "1 of its 2 tables without a digest" in check_store(store).warnings[0]
    flip(part, 10)
    assert len(check_store(store).damaged) == 1
    flip(part, 10)
    assert len(add_to_store([first], store).mended) == 1
    assert read(store).result == read(first, second).result
    assert check_store(store).warnings == ()


def test_a_value_outside_an_old_parts_own_bounds_is_noticed(store):
    without_seals(store)
    part = read_manifest(store).parts[0]
    rewrite(part, "50.25::DOUBLE AS start_lat")
    assert not check_store(store).damaged
    footer = int.from_bytes(part.read_bytes()[-8:-4], "little")
    flip(part, part.read_bytes().index(bytes.fromhex("0000000000204940"), 0, -footer) + 6)
    assert [damage.cause for damage in check_store(store).damaged] == ["it has been changed"]


def test_the_command_checks_without_writing_and_fails_on_damage(sound, store):
    before = {path: path.read_bytes() for path in store.iterdir()}
    assert "105 rows in 3 parts. No damage" in run("ingest", "--check", "--store", store).stdout
    assert {path: path.read_bytes() for path in store.iterdir()} == before
    read_manifest(store).parts[0].unlink()
    outcome = run("ingest", "--check", "--store", store, "--json")
    [damage] = json.loads(outcome.stdout)["damaged"]
    assert (outcome.status, Path(damage["file"]).name) == (1, "a.csv")
    assert "Mended the rows of" in run("ingest", sound / "in", "--store", store).stdout


@pytest.mark.parametrize(("more", "status"), [([], 2), (["--check", "data"], 2), (["--check"], 1)])
def test_the_command_makes_no_store_out_of_a_mistake(tmp_path, more, status):
    assert run("ingest", "--store", tmp_path / "typo", *more).status == status
    assert not list(tmp_path.iterdir())
