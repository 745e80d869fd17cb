"""Cut and garbled files end in a result or in one of our errors, never in a traceback."""

import gzip
import io
import json
import re
import tarfile
from contextlib import suppress

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bikemeet_ingest import InputError
from support.trip_files import CAFE, HEADER, MILL, QUAY, as_csv, read, rides, write, zipped

TRIPS = as_csv(rides(5)).encode()
FRAME = pd.DataFrame(rides(5), columns=HEADER)
DOCKS = [
    {"station_id": id_, "name": name, "lat": lat, "lon": lon, "capacity": 12}
    for name, id_, lat, lon in (QUAY, MILL, CAFE)
]


def saved(write_to):
    write_to(content := io.BytesIO())
    return content.getvalue()


def tarred(content):
    with tarfile.open(fileobj=content, mode="w") as archive:
        member = tarfile.TarInfo("trips.csv")
        member.size = len(TRIPS)
        archive.addfile(member, io.BytesIO(TRIPS))


def workbook(content):
    with pd.ExcelWriter(content, engine="xlsxwriter") as writer:
        writer.book.set_properties({"created": pd.Timestamp("2024-07-01")})  # the same bytes always
        FRAME.to_excel(writer)


def point(dock):
    place = {"type": "Point", "coordinates": [dock["lon"], dock["lat"]]}
    return {"type": "Feature", "geometry": place, "properties": {"name": dock["name"]}}


TRIP_FILES = {
    "plain.csv": TRIPS,
    "wide.txt": as_csv(rides(5), delimiter="\t").encode("utf-16"),
    "old.csv": "Start;Dauer;Von;Nach\r\n13.06.2024 08:00;7,5;Süd (1);Kai (2)\r\n".encode("cp1252"),
    "utc.csv": b"started_at,duration,from,to\n2024-06-13T08:00:00Z,600,A,B\n1718265600,60,B,A\n",
    "od.csv": b"from,to,trips\nQuay,Mill,3\nMill,Quay,14\n",
    "matrix.csv": b",Quay,Mill,Cafe\nQuay,0,3,1\nMill,2,0,5\nCafe,4,1,0\n",
    "loose.csv": b"start_lat,start_lon,end_lat,end_lon\n50.1,4.1,50.2,4.2\n50.2,4.2,50.1,4.1\n",
    "records.json": FRAME.to_json(orient="records").encode(),
    "trips.zip": zipped({"trips.csv": TRIPS}),
    "trips.csv.gz": gzip.compress(TRIPS, mtime=0),
    "trips.tar": saved(tarred)[:2048],
    "trips.xlsx": saved(workbook),
    "trips.parquet": saved(FRAME.to_parquet),
}
STATION_TABLES = {
    "docks.csv": pd.DataFrame(DOCKS).to_csv(index=False).encode(),
    "points.csv": b"id;name;geom;docks\n1;Quay;POINT (4.1 50.1);9\n2;Mill;POINT (4.2 50.2);7\n",
    "gbfs.json": json.dumps({"last_updated": 1, "data": {"stations": DOCKS}}).encode(),
    "docks.geojson": json.dumps(
        {"type": "FeatureCollection", "features": [point(dock) for dock in DOCKS]}
    ).encode(),
}
# What means something to one parser or another, beside plain noise.
VALUE = rb'(?<=: )[\[{][^\[\]{}]*[\]}]|"[^"]*"|[\w.:-]+'
WRONG_VALUES = [
    b"null",
    b"[]",
    b"{}",
    b"[null]",
    b"true",
    b'""',
    b'"\\ud800"',
    b"1e999",
    b"9" * 400,
]
TOKENS = [
    *(bytes([byte]) for byte in b"\0\r\n\t\"',;|[]{}:-.\\ \xff"),
    *(b"null", b"[]", b"{}", b"NaN", b"1e999", b"9" * 25, b"\\ud800", b"\xef\xbb\xbf", b"\xff\xfe"),
]


def garbled(content):
    return st.randoms(use_true_random=True).map(lambda chance: garble(content, chance))


def garble(content, chance):
    content = bytearray(content)
    if chance.random() < 0.4:  # A whole value of the wrong kind leaves the syntax sound.
        value = chance.choice(list(re.finditer(VALUE, bytes(content))))
        content[value.start() : value.end()] = chance.choice(WRONG_VALUES)
        return bytes(content)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(content) + 1)
        noise = chance.choice([chance.choice(TOKENS), chance.randbytes(chance.randint(1, 4))])
        start, stop, new = chance.choice(
            [
                (at, len(content), b""),
                (at, at + chance.randint(1, 40), b""),
                (at, at, content[max(at - 40, 0) : at]),
                *[(at, at, noise), (at, at + len(noise), noise)] * 3,
            ]
        )
        content[start:stop] = new
    return bytes(content)


@pytest.mark.parametrize("name", TRIP_FILES)
@settings(max_examples=6)
@given(data=st.data())
def test_garbled_trips_are_accounted_for_or_refused_by_name(tmp_path_factory, name, data):
    path = write(tmp_path_factory.getbasetemp() / name, data.draw(garbled(TRIP_FILES[name])))
    try:
        reading = read(path)
    except InputError as error:
        assert name in str(error)  # noqa: PT017
    else:
        assert sum(reading.od.values()) == reading.data.trips


@pytest.mark.parametrize("name", STATION_TABLES)
@settings(max_examples=6)
@given(data=st.data())
def test_a_garbled_station_table_costs_no_trip_or_is_refused(tmp_path_factory, name, data):
    folder = tmp_path_factory.getbasetemp()
    table = write(folder / name, data.draw(garbled(STATION_TABLES[name])))
    with suppress(InputError):
        reading = read(write(folder / "whole.csv", TRIPS), stations=table)
        assert reading.data.trips == 5
        assert reading.stations["lat"].between(-90, 90).all()
