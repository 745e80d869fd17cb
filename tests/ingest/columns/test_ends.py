"""Trips whose headers do not name their ends, and matrices."""

import json
import random

import pandas as pd
import pytest

from bikemeet_ingest import InputError
from support.trip_files import TOWN, listed, read, read_with_table, town_table, town_trips, write

TRIPS = town_trips("station_id", "station_name", "lat", "lon")
COUNTS = pd.DataFrame([[0, 5, 1200], [4, 1, 0], [3, 7, 2]], index=list("ABC"), columns=list("ABC"))
FLOWS = {pair: count for pair, count in COUNTS.stack().items() if count}


@pytest.fixture(scope="module")
def expected():
    return read(TRIPS).result


def saved(tmp_path, frame):
    return write(tmp_path / "trips.csv", frame.to_csv(index=False)).parent


def test_a_word_that_tells_the_ends_apart_also_tells_their_times_and_places(tmp_path, expected):
    frame = TRIPS.rename(columns=lambda h: h.replace("start", "alku").replace("end", "loppu"))
    reading = read(saved(tmp_path, frame))
    assert reading.result == expected
    assert "trips go from 'alku_station_id' to 'loppu_station_id'" in reading.warned


def test_areas_serve_as_stations_and_the_end_may_come_first(tmp_path, expected):
    frame = TRIPS.rename(columns=lambda h: h.replace("station", "census tract")).iloc[:, ::-1]
    reading = read(saved(tmp_path, frame))
    assert (reading.result, reading.warned) == (expected, "")


def test_ends_and_times_are_found_under_headers_that_say_nothing(tmp_path, expected):
    frame = TRIPS.iloc[:, [1, 0, 2, 5, 3, 4]].set_axis(list("abcefg"), axis="columns")
    reading = read(saved(tmp_path, frame))
    assert reading.result[1:] == expected[1:]
    assert listed(reading, "name") == [[row[1]] for row in TOWN]
    assert "'b' was taken for the start time" in reading.warned


def test_measurements_that_share_their_values_are_no_trips(tmp_path):
    noise = random.Random(0)
    weather = pd.DataFrame({"when": pd.date_range("2024-06-13", periods=99, freq="h")})
    for name in ("temp", "dew", "wind"):
        weather[name] = [noise.randrange(20) for _ in weather.index]
    write(tmp_path / "weather.csv", weather.to_csv(index=False))
    reading = read(saved(tmp_path, TRIPS))
    assert reading.data.trips == len(TRIPS)
    assert "weather.csv: skipped" in reading.warned


def test_a_feed_of_stations_with_two_counts_and_two_times_is_no_table_of_trips(tmp_path):
    feed = town_table().set_axis(["sno", "sna", "lat", "lng", "tot"], axis="columns")
    feed = feed.assign(
        sna="Velo2.0_" + feed["sna"], sbi=[1, 2, 3, 4, 5, 6], bemp=[2, 1, 5, 3, 6, 4]
    )
    feed = feed.assign(mday=TRIPS["start_time"], updated=TRIPS["end_time"])
    reading = read_with_table(tmp_path, feed, "station_name")
    assert listed(reading, "lat", "lon", "docks") == [list(row[2:]) for row in TOWN]


def test_two_pairs_of_coordinates_and_a_time_are_trips_and_never_stations():
    frame = town_trips("lat", "lon").assign(id=range(100, 130))
    numbered = frame.set_axis(["t1", "t2", "lat1", "lat2", "lon1", "lon2", "id"], axis="columns")
    assert read(numbered).result == read(frame).result
    with pytest.raises(InputError, match="--column start_lat=HEADER"):
        read(frame.set_axis([*"abcefg", "id"], axis="columns"))


def test_the_trips_own_swapped_axes_are_turned_round(expected):
    swap = {"start_lat": "start_lon", "start_lon": "start_lat"}
    reading = read(TRIPS.rename(columns=swap | {"end_lat": "end_lon", "end_lon": "end_lat"}))
    assert reading.result == expected
    assert "'start_lat' and 'start_lon' are swapped" in reading.warned


MATRICES = {
    "plain": COUNTS.to_csv(),
    "other order": COUNTS.iloc[::-1].to_csv(index_label="origin"),
    "ends down the side": COUNTS.T.to_csv(index_label="to \\ from"),
    "pivot table": "Trips in June;\nRow Labels;A;B;C;Grand Total\nA;;5;1.200;1.205\nB;4;1;-;5\n"
    "C;3;7;2;12\nGrand Total;7;13;1.202;1.222\n",
    "nought for a corner": COUNTS.to_csv(index_label="0"),
    "no corner": '"A","B","C"\n"A",0,5,1200\n"B",4,1,0\n"C",3,7,2\n',
    "no row labels": COUNTS.to_csv(index=False),
    "names beside ids": "id,name,A,B,C\nA,Quay,0,5,1200\nB,Mill,4,1,0\nC,Park,3,7,2\n",
    "JSON": json.dumps(COUNTS.to_dict("index")),
}


@pytest.mark.parametrize("form", MATRICES)
def test_a_matrix_is_an_od_table(tmp_path, form):
    reading = read(write(tmp_path / "flows.txt", MATRICES[form]))
    assert (reading.od, reading.data.inputs[0]["kind"]) == (FLOWS, "od")


def test_a_crosstab_is_a_matrix_whichever_way_round_and_however_wide():
    ends = TRIPS["start_station_id"].astype(float), TRIPS["end_station_id"].astype(int)
    assert read(pd.crosstab(*ends)[1:]).od == read(pd.crosstab(*ends[::-1]).iloc[:, 1:]).od
    ring = pd.DataFrame([[int(j == (i + 1) % 600) for j in range(600)] for i in range(600)])
    assert read(ring).od == {(str(i), str((i + 1) % 600)): 1 for i in range(600)}


def test_a_matrix_of_something_else_is_refused_or_passed_over(tmp_path):
    with pytest.raises(InputError, match=r"on line 2 of its matrix, 0\.5 is not a whole number"):
        read(COUNTS / 10)
    write(tmp_path / "distances.csv", COUNTS.to_csv())
    reading = read(saved(tmp_path, TRIPS))
    assert reading.data.trips == len(TRIPS)
    assert "distances.csv: by its name, it is not a matrix of trips" in reading.warned
