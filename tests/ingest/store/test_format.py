"""Version 1 of the store is a promise: these tests may gain cases but must never be changed."""

import hashlib
import json
from datetime import datetime

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from bikemeet_ingest import InputError, add_to_store
from support.trip_files import read, write

MANIFEST = "_bikemeet-store.json"
TRIPS = (
    "ride_id,start_time,end_time,from_id,from_name,from_lat,from_lon,to_id,to_name,to_lat,to_lon,"
    "bike_id,bike_type,user_type\n"
    "R1,2024-06-03 08:00:10.5+02:00,2024-06-03 08:10:00+02:00,01,Quay,50.1,4.1,2,Mill,,,B5,e-bike,"
    "Subscriber\ntorn\n"
)
DOCKS = "id,name,lat,lon,docks\n2,Mill,50.2,4.2,12\n"
COLUMNS = {
    "ride_id": (pa.string(), "R1"),
    "start_time": (pa.timestamp("us"), datetime(2024, 6, 3, 8, 0, 10, 500_000)),
    "end_time": (pa.timestamp("us"), datetime(2024, 6, 3, 8, 10)),
    "start_utc_offset": (pa.int16(), 120),
    "end_utc_offset": (pa.int16(), 120),
    "start_station_id": (pa.string(), "01"),
    "start_station_name": (pa.string(), "Quay"),
    "start_lat": (pa.float64(), 50.1),
    "start_lon": (pa.float64(), 4.1),
    "end_station_id": (pa.string(), "2"),
    "end_station_name": (pa.string(), "Mill"),
    "end_lat": (pa.float64(), None),
    "end_lon": (pa.float64(), None),
    "bike_id": (pa.string(), "B5"),
    "bike_type": (pa.string(), "e-bike"),
    "rider": (pa.string(), "Subscriber"),
    "trips": (pa.int64(), 1),
}
PART = pa.table({name: pa.array([value], kind) for name, (kind, value) in COLUMNS.items()})
ROLES = [name for name in COLUMNS if not name.endswith(("offset", "trips"))]


def table_record(file, content, **fields):
    sha256 = hashlib.sha256(content.encode()).hexdigest()
    blank = {"options": {}, "warnings": [], "bad_rows": [], "stations": [], "preferred": False}
    return {"file": file, "sha256": sha256, "part": None, "detected": {}} | blank | fields


def manifest(part):
    station = {"ids": ["2"], "name": "Mill", "lat": 50.2, "lon": 4.2, "docks": 12}
    headers = TRIPS.partition("\n")[0].split(",")
    trips = {
        "part": part,
        "detected": {"columns": dict(zip(ROLES, headers, strict=True))},
        "bad_rows": [{"line": 3, "cause": "torn"}],
    }
    tables = [
        table_record("docks.csv", DOCKS, kind="stations", rows=1, stations=[station]),
        table_record("june.csv", TRIPS, kind="trips", rows=2, **trips),
    ]
    return {"format_version": 1, "timezone": None, "tables": tables}


def test_a_store_is_written_in_version_1_and_opens_in_pandas_and_duckdb(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "june.csv", TRIPS)
    write(tmp_path / "docks.csv", DOCKS)
    add_to_store(["june.csv", "docks.csv"], "store")
    [part] = (tmp_path / "store").rglob("*.parquet")
    assert pq.read_table(part).equals(PART)
    assert pd.read_parquet("store")["ride_id"].tolist() == ["R1"]
    assert duckdb.connect().sql("SELECT sum(trips) FROM 'store/*.parquet'").fetchall() == [(1,)]

    written = json.loads((tmp_path / "store" / MANIFEST).read_bytes())
    docks, trips = written["tables"]
    # The wording of messages and the further details of what was detected may change.
    docks["detected"], trips["detected"] = {}, {"columns": trips["detected"]["columns"]}
    trips["warnings"], trips["bad_rows"][0]["cause"] = [], "torn"
    assert written == manifest(part.name)


def test_a_version_1_store_is_read_even_with_keys_added_later(tmp_path):
    part = f"trips-{'0' * 32}.parquet"
    pq.write_table(PART, tmp_path / part)
    write(tmp_path / MANIFEST, json.dumps(manifest(part) | {"added_later": 1}))
    reading = read(tmp_path, timezone="UTC", filters={"rider": "member"})
    assert (reading.od, reading.dropped) == ({("01", "2"): 1}, {"bad_row": 1})
    assert reading.times == ["2024-06-03 06:00:10", "2024-06-03 06:10:00"]
    assert reading.stations.loc["2", ["lat", "docks"]].tolist() == [50.2, 12]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format_version": 2}', "format version 2.*Upgrade bikemeet"),
        ('{"format_ver', "store is damaged"),
        (json.dumps(manifest("../elsewhere.parquet")), "store is damaged"),
    ],
    ids=["newer", "cut", "escaping"],
)
def test_a_store_that_cannot_be_understood_is_neither_read_nor_changed(tmp_path, text, message):
    write(tmp_path / "store" / MANIFEST, text)
    part = write(tmp_path / "store" / f"trips-{'0' * 32}.parquet", "theirs")
    with pytest.raises(InputError, match=message):
        read(tmp_path / "store")
    with pytest.raises(InputError, match=message):
        add_to_store([write(tmp_path / "june.csv", TRIPS)], tmp_path / "store")
    assert part.exists()
