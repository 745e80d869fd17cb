"""Columns and tables that look like a trip's ends, its count or trips, and are not."""

import numpy as np
import pandas as pd

from support.trip_files import TOWN, read, town_table, town_trips, write

IDS = {row[0] for row in TOWN}


def test_readings_of_a_battery_are_not_stations():
    trips = pd.concat([town_trips("lat", "lon")] * 4, ignore_index=True)
    start, end = np.random.default_rng(0).integers(20, 100, (2, len(trips)))
    trips = trips.assign(id=trips.index, start_battery=start, end_battery=end)
    assert set(read(trips, stations=town_table()).stations.index) == IDS


def test_a_date_under_an_unknown_word_joins_the_clock():
    trips = town_trips("station_id")
    starts = trips.pop("start_time").dt
    trips = trips.drop(columns="end_time").assign(DataZork=starts.date, HoraRetirada=starts.time)
    assert read(trips).data.has_times


def test_distances_beside_the_trips_add_no_trips(tmp_path):
    trips = town_trips("station_id")
    trips.to_csv(tmp_path / "trips.csv", index=False)
    write(tmp_path / "far.csv", trips.iloc[:, 2:].assign(distance_m=900).to_csv(index=False))
    reading = read(tmp_path)
    assert reading.data.trips == len(trips)
    assert "far.csv: skipped, since it seems to list distances" in reading.warned


def test_a_count_under_an_unknown_word_is_suggested():
    flows = town_trips("station_id").iloc[:, 2:].assign(zork=3, year=2024)
    warned = read(flows).warned
    assert "each row was taken for one trip. If 'zork' counts them" in warned
    assert "year" not in warned
    assert read(flows, columns={"count": "zork"}).data.trips == 3 * len(flows)


def test_coordinates_run_together_with_korean_words():
    trips = town_trips("station_id", "lat", "lon").set_axis(
        [
            "a",
            "b",
            "대여_대여소ID",
            "반납_대여소ID",
            "대여_Y좌표",
            "반납_Y좌표",
            "대여_X좌표",
            "반납_X좌표",
        ],
        axis=1,
    )
    assert read(trips).stations.loc["211", ["lat", "lon"]].tolist() == list(TOWN[0][2:4])
