"""Trips that have coordinates and no stations."""

from collections import Counter

import h3
import pytest

from bikemeet_ingest import InputError, add_to_store
from support.trip_files import TOWN, listed, read, town_table, town_trips

PAIRS = {(a[0], b[0]): 1 for a in TOWN for b in TOWN if a != b}
METRE = 1 / 111_195


@pytest.fixture
def loose():
    trips = town_trips("lat", "lon")
    trips["start_lat"] += [n * METRE for n in range(len(trips))]
    return trips


def cells(trips, resolution):
    ends = (
        [
            h3.latlng_to_cell(*place, resolution)
            for place in trips[[f"{s}_lat", f"{s}_lon"]].to_numpy()
        ]
        for s in ("start", "end")
    )
    return Counter(zip(*ends, strict=True))


def test_ends_go_to_a_listed_station_within_fifty_metres(loose):
    loose.loc[0, "end_lat"] += 60 * METRE
    reading = read(loose, stations=town_table())
    assert reading.od == {pair: 1 for pair in PAIRS if pair != ("211", "305")}
    assert (reading.dropped, reading.data.zones) == ({"no_station": 1}, None)
    assert listed(reading, "name", "lat", "lon", "docks") == [list(row[1:]) for row in TOWN]


@pytest.mark.parametrize(("zones", "resolution"), [(None, 9), (7, 7)])
def test_without_a_table_ends_go_to_cells_that_have_no_docks(loose, zones, resolution):
    battery = {"start_charge": range(60, 90), "end_charge": range(55, 85)}
    reading = read(loose.assign(**battery), zones=zones)
    assert (reading.od, reading.data.zones) == (cells(loose, resolution), resolution)
    assert reading.stations["docks"].isna().all()
    assert ("grouped in H3 cells about 350 m across" in reading.warned) == (zones is None)


def test_cells_outrank_a_table_when_asked_for_or_when_it_is_of_elsewhere(loose):
    assert read(loose, stations=town_table(), zones=8).od == cells(loose, 8)
    reading = read(loose, stations=town_table().assign(lat=40.1))
    assert reading.od == cells(loose, 9)
    assert "hardly any end near a listed one" in reading.warned


def test_empty_station_columns_and_a_store_make_no_difference(tmp_path, loose):
    add_to_store(loose.assign(start_station_id=None, end_station_id=None), tmp_path)
    assert read(tmp_path, zones=8).result == read(loose, zones=8).result


def test_files_that_name_stations_are_read_as_they_are_and_lend_them_to_others(loose):
    named = town_trips("station_id", "lat", "lon")
    reading = read(named, zones=8)
    assert (reading.od, reading.data.zones) == (PAIRS, None)
    assert "--zones has no effect" in reading.warned
    later = loose.assign(start_time=loose["end_time"])
    assert read(named, later).od == dict.fromkeys(PAIRS, 2)


def test_projected_coordinates_are_refused_with_the_cause(loose):
    with pytest.raises(InputError, match="no coordinates in degrees"):
        read(loose.assign(start_lat=6.8e6, end_lat=6.8e6))
