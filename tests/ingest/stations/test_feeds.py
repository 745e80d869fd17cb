"""Station tables in the shapes that operators publish, and ids that the trips spell otherwise."""

import json

import pytest

from bikemeet_ingest import InputError, add_to_store
from support.trip_files import (
    TOWN,
    listed,
    read,
    read_with_table,
    town_table,
    town_trips,
    write,
)

TABLE = town_table()
WHOLE = [list(row[2:]) for row in TOWN]
NOW = "2024-06-13T10:00:00Z"


def each(shape):
    return [shape(*row) for row in TOWN]


def tags(**fields):
    return "".join(f"<{tag}>{value}</{tag}>" for tag, value in fields.items())


NESTED_LEVELS = each(
    lambda i, n, y, x, d: {
        "number": i,
        "position": {"latitude": y, "longitude": x},
        "lastUpdate": NOW,
        "totalStands": {"availabilities": {"bikes": 3, "stands": d - 3}, "capacity": d},
    }
)
FORMS = {
    "nested levels.json": json.dumps(NESTED_LEVELS),
    "id among extras.json": json.dumps(
        each(
            lambda i, n, y, x, d: (
                {"id": f"f{d}{i}", "latitude": y, "longitude": x, "timestamp": NOW}
                | {"free_bikes": 2, "empty_slots": d - 2, "extra": {"uid": i, "slots": d}}
            )
        )
    ),
    "levels and a point.csv": "station;capacity;available bikes;last update;where\n"
    + "".join(each(lambda i, n, y, x, d: f"{i};{d};4;{NOW};{y}, {x}\n")),
    "by district.json": json.dumps(
        {name: TABLE[n::2].to_dict("records") for n, name in enumerate(["East", "West"])}
    ),
    "portal.json": json.dumps(
        {"meta": {"view": {"columns": [{"name": header} for header in TABLE]}}, "data": TOWN}
    ),
    "feed.xml": "<stations>{}</stations>".format(
        "".join(each(lambda i, n, y, x, d: tags(station=tags(id=i, lat=y, long=x, nbDocks=d))))
    ),
    "map.kml": '<kml xmlns="urn:kml"><Document>{}</Document></kml>'.format(
        "".join(
            each(
                lambda i, n, y, x, d: tags(
                    Placemark=tags(
                        name=f"{i} - {n}",
                        ExtendedData=f'<Data name="docks">{tags(value=d)}</Data>',
                        Point=tags(coordinates=f"{x},{y},0"),
                    )
                )
            )
        )
    ),
    "address first.csv": "id,docks,Location\n"
    + "".join(each(lambda i, n, y, x, d: f'{i},{d},"7 {n}\nParis\n({y}, {x})"\n')),
    "district first.csv": TABLE.set_axis(["id", "name", "geo_lat", "geo_lon", "docks"], axis=1)
    .assign(zone_lat=[48.8011, 48.8122] * 3, zone_lon=[2.3011, 2.3122] * 3)
    .rename(columns={"zone_lat": "borough_lat", "zone_lon": "borough_lon"})
    .iloc[:, ::-1]
    .to_csv(index=False),
    "id in the name.csv": TABLE.assign(name=TABLE["id"] + ". " + TABLE["name"])
    .assign(id=[f"S{n}" for n in range(6)])
    .to_csv(index=False),
}


@pytest.mark.parametrize("name", FORMS)
def test_each_form_places_and_sizes_the_stations_without_a_word(tmp_path, name):
    reading = read_with_table(tmp_path, FORMS[name], name=name)
    assert (listed(reading, "lat", "lon", "docks"), reading.warned) == (WHOLE, "")
    assert reading.data.status is None


def test_projected_coordinates_are_not_names(tmp_path):
    table = TABLE.rename(columns={"name": "zork"}).assign(X=TABLE["lon"] * -4.1e6 / 3)
    table = table.assign(east=table["X"]).iloc[:, ::-1]
    assert set(read_with_table(tmp_path, table).stations["name"]) == set(TABLE["name"])


def test_a_store_keeps_a_station_table_that_has_levels_in_it(tmp_path):
    read_with_table(tmp_path / "in", FORMS["nested levels.json"], name="feed.json")
    add_to_store(tmp_path / "in", tmp_path / "store")
    assert listed(read(tmp_path / "store"), "lat", "lon", "docks") == WHOLE


def test_trips_filed_by_day_are_all_read_and_so_are_the_stations_beside_them(tmp_path):
    trips = town_trips("station_id").astype(str)
    by_day = {d: t.to_dict("records") for d, t in trips.groupby(trips["start_time"].str[:10])}
    document = {"days": by_day, "stations": TABLE.to_dict("records")}
    reading = read(write(tmp_path / "all.json", json.dumps(document)))
    assert (reading.data.trips, listed(reading, "lat", "lon", "docks")) == (30, WHOLE)


def test_xml_that_declares_entities_is_refused(tmp_path):
    path = write(tmp_path / "a.xml", '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><a/>')
    with pytest.raises(InputError, match="declares entities"):
        read(path)


def test_xml_of_other_things_is_passed_over(tmp_path):
    parts = each(lambda i, *_: tags(part=tags(id=i, name="Zork")))
    write(tmp_path / "z.xml", tags(build="".join(parts)))
    write(tmp_path / "cut.xml", "<a>" * 500_000)
    reading = read_with_table(tmp_path, TABLE)
    assert (listed(reading, "lat", "lon", "docks"), reading.warned) == (WHOLE, "")


def test_a_prefix_is_overlooked_with_a_warning_unless_the_trips_confirm_it(tmp_path):
    table = TABLE.assign(id="Dock_" + TABLE["id"])
    reading = read_with_table(tmp_path, table)
    assert listed(reading, "lat", "lon", "docks") == WHOLE
    assert "'Dock_211' was taken for the trips' '211'" in reading.warned
    reading = read_with_table(tmp_path, table, "station_id", "lat", "lon")
    assert (listed(reading, "lat", "lon", "docks"), reading.warned) == (WHOLE, "")


def test_no_prefix_is_overlooked_where_another_table_has_the_ids_as_they_are(tmp_path):
    elsewhere = TABLE.assign(id="JC" + TABLE["id"], lat=TABLE["lat"] - 1)
    write(tmp_path / "z.csv", elsewhere.to_csv(index=False))
    assert listed(read_with_table(tmp_path, TABLE), "lat", "lon", "docks") == WHOLE


def test_a_second_pair_of_ids_in_the_trips_is_suggested_and_helps():
    trips, table = town_trips("station_id"), TABLE.assign(id=list("UVWXYZ"))
    for side in ("start", "end"):
        trips[f"{side} code"] = trips[f"{side}_station_id"].map(
            dict(zip(TABLE["id"], table["id"], strict=True))
        )
    assert "--column 'end_station_id=end code'" in read(trips, stations=table).warned
    columns = {"start_station_id": "start code", "end_station_id": "end code"}
    stations = read(trips, stations=table, columns=columns).stations
    assert stations["docks"].tolist() == TABLE["docks"].tolist()


def test_ids_under_two_different_prefixes_are_not_matched(tmp_path):
    town = [("AB" + i, *rest) for i, *rest in TOWN]
    reading = read_with_table(tmp_path, TABLE.assign(id="CD" + TABLE["id"]), town=town)
    assert reading.stations["lat"].isna().all()


def test_ids_from_one_upwards_beat_a_column_that_has_fewer_of_them(tmp_path):
    town = [(str(number), *row[1:]) for number, row in enumerate(TOWN, 1)]
    table = town_table(town).assign(number=["1a", "1", "2", "3", "4", "5"])
    stations = read_with_table(tmp_path, table, town=town).stations
    assert stations["docks"].tolist() == TABLE["docks"].tolist()


def test_one_table_may_name_the_ids_and_another_place_the_names(tmp_path):
    write(tmp_path / "names.csv", TABLE[["id", "name"]].to_csv(index=False))
    reading = read_with_table(tmp_path, TABLE.drop(columns="id"))
    assert (listed(reading, "lat", "lon", "docks"), reading.warned) == (WHOLE, "")


def test_occupied_docks_are_no_size_and_a_doubtful_size_is_said(tmp_path):
    table = TABLE.drop(columns="docks")
    parts = table.assign(occupied_docks=TABLE["docks"] - 3, vacant_docks=3)
    assert listed(read_with_table(tmp_path, parts), "lat", "lon", "docks") == WHOLE
    kinds = table.assign(red_docks=TABLE["docks"], blue_docks=5)
    assert "--column 'docks=blue_docks'" in read_with_table(tmp_path, kinds).warned


def test_neither_ids_nor_row_numbers_nor_grades_are_suggested_as_docks(tmp_path):
    town = [(i[1:], *rest) for i, *rest in TOWN]
    table = town_table(town).set_axis(["ref", "name", "lat", "lon", "zork"], axis=1)
    table = table.assign(grade=[1, 2, 3] * 2, row=range(71, 77)).iloc[:, [6, 5, 0, 1, 2, 3, 4]]
    warned = read_with_table(tmp_path, table, town=town).warned
    assert (warned.count("--column"), "'docks=zork'" in warned) == (1, True)


def test_a_table_that_lost_every_minus_sign_is_noticed_at_sea(tmp_path):
    table = TABLE.assign(lat=TABLE["lat"] - 83.45, lon=TABLE["lon"] + 56.1)
    assert "at sea, around -34.60, 58.44" in read_with_table(tmp_path, table).warned


def test_files_without_a_header_lose_no_row(tmp_path):
    write(tmp_path / "a.csv", town_trips("station_name").to_csv(index=False, header=False))
    write(tmp_path / "b.csv", TABLE.to_csv(index=False, header=False))
    reading = read(tmp_path, columns={"docks": "column 5"})
    assert (reading.data.trips, listed(reading, "lat", "lon", "docks")) == (30, WHOLE)


def test_a_frame_keeps_an_unnamed_index_of_consecutive_ids():
    town = [(str(number), *row[1:]) for number, row in enumerate(TOWN, 41)]
    table = TABLE.drop(columns="id").set_axis(range(41, 47))
    stations = read(town_trips("station_id", town=town), stations=table).stations
    assert stations["docks"].tolist() == TABLE["docks"].tolist()


def test_matrices_as_a_pivot_table_and_r_leave_them(tmp_path):
    matrix = town_trips("station_id").pivot_table(
        ["start_time"], "start_station_id", "end_station_id", "count", fill_value=0
    )
    path = write(tmp_path / "r.csv", matrix["start_time"].add_prefix("X").to_csv())
    for source in (matrix, path):
        assert read(source).stations["arrivals"].to_dict() == dict.fromkeys(TABLE["id"], 5)


def test_a_flag_and_a_half_empty_division_are_not_stations():
    named = town_trips("station_name")
    flagged = named.assign(return_is_station=1)
    areas = town_trips("station_id").set_axis(["a", "b", "start_area", "end_area"], axis=1)
    tracts = {
        f"{s}_tract": areas[f"{s}_area"].where(areas.index % 3 > 0) + "0" for s in ("start", "end")
    }
    assert set(read(flagged).stations.index) == set(TABLE["name"])
    assert set(read(areas.assign(**tracts).iloc[:, ::-1]).stations.index) == set(TABLE["id"])
