import json
import random
from datetime import datetime, timedelta

import pytest

from bikemeet_ingest import InputError
from support.trip_files import MILL, NOWHERE, QUAY, TOWN, read, town_trips, trip, write, zipped

IDS = [row[0] for row in TOWN]
ID_ONLY = "start_time,from,to\n2024-06-03 08:00,7,5379.1\n"
PLACES = {"7": ["Quay", 50.1, 4.1, 20], "5379.10": ["Mill", 50.2, 4.2, 0]}


def described(reading):
    columns = reading.stations[["name", "lat", "lon", "docks"]].fillna(0)
    return {station: row.tolist() for station, row in columns.iterrows()}


def gbfs(id_field, name=lambda text: text):
    stations = [
        {"station_id": f"uuid-{text}", "name": name(text), "lat": lat, "lon": lon}
        | {id_field: station_id, "rental_uris": {"ios": "a", "android": "b"}}
        | ({"capacity": docks} if docks else {})
        for station_id, (text, lat, lon, docks) in PLACES.items()
    ]
    return json.dumps({"ttl": 5, "data": {"stations": stations}})


TABLES = {
    "titled table": "Updated:,2024\nNumber,Name,Latitude,Longitude,Total docks\n"
    "7,Quay,50.1,4.1,20\n5379.10,Mill,50.2,4.2,\n",
    "one cell for the place": "code;nom;position;capacité\n"
    "7;Quay;50.1, 4.1;20\n5379,10;Mill;50.2, 4.2;\n",
    "row numbers beside ids": "id,terminal,station,y,x,dockcount\n"
    "1,7,Quay,50.1,4.1,20\n7,5379.10,Mill,50.2,4.2,\n",
    "GBFS station_id": gbfs("station_id"),
    "GBFS short_name": gbfs("short_name"),
    "GBFS 3": gbfs("short_name", lambda text: [{"text": text, "language": "en"}]),
}


@pytest.mark.parametrize("form", TABLES)
def test_a_table_beside_the_trips_gives_names_places_and_docks(tmp_path, form):
    archive = write(tmp_path / "a.zip", zipped({"trips.csv": ID_ONLY, "docks.txt": TABLES[form]}))
    assert described(read(archive)) == PLACES


def test_the_chosen_table_outranks_a_found_one_and_the_trips(tmp_path):
    write(tmp_path / "in" / "trips.csv", [trip(QUAY, MILL)])
    write(tmp_path / "in" / "docks.csv", "id,name,lat,lon,docks\n1,Quay,50.1001,4.1,9\n")
    point = {"type": "Point", "coordinates": [4.1, 50.1002]}
    features = [{"type": "Feature", "geometry": point, "properties": {"name": "Quay"}}]
    chosen = write(tmp_path / "mine.geojson", json.dumps({"features": features}))
    assert described(read(tmp_path / "in", stations=chosen))["1"] == ["Quay", 50.1002, 4.1, 9]


def test_each_folders_ids_are_looked_up_in_its_own_table(tmp_path):
    for year, names in {"2023": ("Quay", "Mill"), "2024": ("Mill", "Quay")}.items():
        places = [f"{name},{50.1 if name == 'Quay' else 50.2},4" for name in names]
        write(tmp_path / year / "docks.csv", "id,name,lat,lon\n1,{}\n2,{}\n".format(*places))
        write(tmp_path / year / "trips.csv", f"start,from,to\n{year}-06-03 08:00,1,2\n")
    assert read(tmp_path).od == {("2", "1"): 1, ("1", "2"): 1}


def test_a_table_of_another_place_is_not_used_and_that_is_said(tmp_path):
    write(tmp_path / "trips.csv", [trip(QUAY, MILL)])
    write(tmp_path / "docks.csv", "id,name,lat,lon,docks\n1,Harbour,10.5,20.5,30\n")
    reading = read(tmp_path)
    assert described(reading)["1"] == ["Quay", 50.1, 4.1, 0]
    assert "docks.csv: none of these stations is in the trips" in reading.warned


def test_ids_made_of_letters_are_matched_across_columns_and_with_a_table(tmp_path):
    write(tmp_path / "od.csv", "from,to,count\n7,QY,1\n8,7,2\n")
    write(tmp_path / "docks.csv", "id,name,lat,lon\nQY,Quay,50.1,4.1\n")
    reading = read(tmp_path)
    assert reading.od == {("7", "QY"): 1, ("8", "7"): 2}
    assert described(reading)["QY"] == ["Quay", 50.1, 4.1, 0]


def test_a_chosen_table_without_stations_is_an_error(tmp_path):
    trips = write(tmp_path / "trips.csv", ID_ONLY)
    with pytest.raises(InputError, match=r"notes\.csv: no stations found"):
        read(trips, stations=write(tmp_path / "notes.csv", "a,b\n1,2\n"))


def test_a_place_is_the_typical_fix_not_the_first_or_the_mean(tmp_path):
    noise = random.Random(1)
    fixes = [(50.145, 4.1)] * 300 + [(0, 0), (-1, -1), ("", "")] * 900
    fixes += [(noise.gauss(50.1, 1e-4), noise.gauss(4.1, 1e-4)) for _ in range(3000)]
    starts = (str(datetime(2024, 6, 1) + timedelta(minutes=n)) for n in range(len(fixes)))
    rows = [
        trip(("Quay", "1", *fix), MILL, start) for fix, start in zip(fixes, starts, strict=True)
    ]
    place = read(write(tmp_path / "a.csv", rows)).stations.loc["1", ["lat", "lon"]]
    assert place.tolist() == pytest.approx([50.1, 4.1], abs=5e-5)


def test_rows_without_a_public_station_at_both_ends_are_counted_under_a_reason(tmp_path):
    depot, zero, null = ("JCBS Depot", "9", 50, 4), ("", "0", "", ""), ("N/A", " NULL", "", "")
    ends = [MILL, ("Mill", "", 50.1, 4.1), depot, ("", "9", "", ""), NOWHERE, zero, null]
    reading = read(write(tmp_path / "a.csv", [trip(QUAY, end) for end in ends]))
    assert (reading.od, reading.dropped) == ({("1", "2"): 2}, {"no_station": 3, "not_public": 2})
    assert reading.data.not_public == ["JCBS Depot"]


def test_an_od_table_is_taken_as_given_and_each_row_stands_for_its_count(tmp_path):
    text = 'origin,dest,count\nA,JCBS Depot,"1,200"\nA,B,0\nB,A,2.0\nB,A,3\nA,,4\nA,B,1.5\nA,B,-1\n'
    reading = read(write(tmp_path / "od.csv", text))
    assert reading.od == {("A", "JCBS Depot"): 1200, ("B", "A"): 5}
    assert reading.dropped == {"no_station": 4, "bad_row": 2}
    assert "look like depots or test docks: JCBS Depot" in reading.warned
    assert not reading.data.has_times


def test_more_stations_than_the_limit_are_refused_unless_filtered(tmp_path):
    text = "from,to,count\n1,2,9\n" + "".join(f"1,{number},1\n" for number in range(3, 10_002))
    with pytest.raises(InputError, match="10,001 stations, beyond the limit of 10,000"):
        read(write(tmp_path / "od.csv", text))
    assert read(tmp_path / "od.csv", filters={"min_trips": 2}).od == {("1", "2"): 9}


@pytest.mark.parametrize("fields", [[], ["lat", "lon"]])
@pytest.mark.parametrize("ids", [range(1, 7), IDS[1:] + IDS[:1], ["9", *IDS[1:]]])
def test_ids_that_change_for_one_file_and_come_back_are_one_station(fields, ids):
    changed = [(str(i), n, y + 2e-4, x) for i, (_, n, y, x, _) in zip(ids, TOWN, strict=True)]
    months = [
        town_trips(
            "station_id", "station_name", *fields, town=town, first=datetime(2024, month, 13)
        )
        for month, town in enumerate([TOWN, changed, TOWN], 1)
    ]
    assert read(*months).od == {(a[0], b[0]): 3 for a in TOWN for b in TOWN if a != b}
