"""A station table is read by its values, and what it fails to give is said."""

import json
from itertools import islice
from pathlib import Path

import pytest

from bikemeet_ingest import add_to_store
from support.trip_files import TOWN, listed, read, read_with_table, town_table, write

TABLE = town_table()
WHOLE = [list(row[2:]) for row in TOWN]
PLACES = [row[:2] for row in WHOLE]
BIKES = [3, 20, 0, 11, 9, 26]
FREE = TABLE["docks"] - BIKES
BODY = TABLE.to_csv(index=False, header=False)


def headed(*headers, **more):
    return TABLE.set_axis(headers, axis="columns").assign(**more)


def records(shape):
    return [shape(*row) for row in TOWN]


def sexagesimal(degrees, side):
    return f"{int(degrees)}°{int(degrees * 60 % 60)}'{degrees * 3600 % 60:.2f}\"{side}"


SILENT = {
    "height first": TABLE.assign(altitude=[35.5, 41, 28, 60, 33, 47]).iloc[:, [5, 0, 1, 2, 3, 4]],
    "projected first": TABLE.assign(x=TABLE["lon"] * 3e5, y=TABLE["lat"] * 1e5).iloc[:, ::-1],
    "remarks": headed("Nr. (intern)", "Name [de]", "Lat_ETRS89", "geo longitude", "Docks today"),
    "minutes of arc": TABLE.assign(
        lat=[sexagesimal(x, "N") for x in TABLE["lat"]],
        lon=[sexagesimal(x, "E") for x in TABLE["lon"]],
    ),
    "unknown id beside row numbers": headed("ref", "name", "lat", "lon", "docks", id=range(1, 7)),
    "id inside the name": TABLE.assign(name=TABLE["id"] + " - " + TABLE["name"]).iloc[:, 1:],
    "dock as a word for station": headed("dock_id", "dock_name", "lat", "lon", "tot_docks"),
    "free docks first": TABLE.assign(docks=FREE, bikes=BIKES, zork=TABLE["docks"]),
    "free stands": headed("number", "name", "lat", "lon", "bike_stands").assign(
        available_bike_stands=FREE, available_bikes=BIKES
    ),
    "a sum in any language": headed("id", "name", "lat", "lon", "zork", blip=FREE, blop=BIKES),
    "merged cells above": "Station,,Where,,Size\nid,name,Latitude,Longitude,docks\n" + BODY,
    "headings above the gaps": "List\nStation id,Name,Place,,Docks\n,,lat,lon,\n,,deg,deg,\n"
    + BODY,
    "wrapped headings": '"Station\nid",Name,"Latitude\n(WGS 84)",Longitude,"Total\ndocks"\n' + BODY,
    "listed twice": TABLE.iloc[[0, 1, 2, 3, 4, 5, 2]],
}
DOCUMENTS = {
    "by key": {i: {"name": n, "lat": y, "lon": x, "slots": d} for i, n, y, x, d in TOWN},
    "by column": TABLE.to_dict(),
    "lists": TABLE.to_dict("list"),
    "split": TABLE.to_dict("split"),
    "rows": [list(TABLE), *TOWN],
    "nested": {
        "countries": [
            {"name": "F", "lat": 46.2, "lng": 2.2, "cities": [{"uid": n, "places": half}]}
            for n in (0, 1)
            for half in [
                records(
                    lambda i, n, y, x, d: (
                        {"number": i, "name": n, "lat": y, "lng": x}
                        | {"bike_racks": d, "bike_list": [{"number": 1, "bike_type": 2}] * 3}
                    )
                )[n::2]
            ]
        ]
    },
    "deep fields": records(
        lambda i, n, y, x, d: (
            {"code": i, "name": n, "extra": {"slots": d, "kiosk": True}}
            | {"address": {"city": "P", "position": {"latitude": y, "longitude": x}}}
        )
    ),
    "key and value": records(
        lambda i, n, y, x, d: (
            {"id": f"Point_{n}", "commonName": n, "lat": y, "lon": x}
            | {"more": [{"key": "TerminalName", "value": i}, {"key": "NbDocks", "value": str(d)}]}
        )
    ),
    "ArcGIS": {
        "fields": [{"name": n, "type": "text"} for n in "abcdefgh"],
        "features": records(
            lambda i, n, y, x, d: {
                "attributes": {"ID": i, "RACKS": d},
                "geometry": {"x": x, "y": y},
            }
        ),
    },
    "GBFS 3": {
        "data": {
            "stations": records(
                lambda i, n, y, x, d: (
                    {"station_id": i, "lat": y, "lon": x}
                    | {
                        "vehicle_docks_capacity": [
                            {"vehicle_type_ids": ["a"], "count": c} for c in (4, d - 4)
                        ]
                    }
                    | ({"capacity": d} if d > 20 else {})
                )
            )
        }
    },
}


CODE_PAGES = [
    ("cp949", "대여소번호,대여소명,위도,경도,거치대수", "시청"),
    ("gb18030", "站点编号,站点名称,纬度,经度,车位", "公园"),
    ("cp950", "場站代號,場站名稱,緯度,經度,總停車格", "公園"),
    ("cp932", "ポート番号,ポート名,緯度,経度,docks", "駅前"),
    ("cp1251", "Номер,Название,Широта,Долгота,docks", "Парк"),
    ("cp949", "id,name,lat,lon,docks", "망원역 출구 앞 버들나루"),
    ("gb18030", "id,name,lat,lon,docks", "何板涝戴"),
]


@pytest.fixture(scope="module")
def every_form(tmp_path_factory):
    """For each form its account, its rows by id and its warnings, from one reading of them all."""
    folder = tmp_path_factory.mktemp("forms")
    for form, table in SILENT.items():
        write(
            folder / f"{form}.csv", table if isinstance(table, str) else table.to_csv(index=False)
        )
    for form, document in DOCUMENTS.items():
        write(folder / f"{form}.json", json.dumps(document))
    for number, (encoding, headers, name) in enumerate(CODE_PAGES):
        text = f"{headers}\n" + TABLE.assign(name=name + TABLE["id"]).to_csv(
            index=False, header=False
        )
        write(folder / f"{number}.csv", text.encode(encoding))
    data = read_with_table(folder, TABLE).data
    rows, found = iter(data.listed), {}
    for table in data.inputs:
        own = list(islice(rows, table["rows"] * (table["kind"] == "stations")))
        by_id = {text: row for row in own for text in row.ids}
        warnings = [text for text in data.warnings if text.startswith(table["file"])]
        found[Path(table["file"]).stem] = table, [by_id.get(row[0]) for row in TOWN], warnings
    return found


@pytest.mark.parametrize("form", SILENT | DOCUMENTS)
def test_places_and_docks_are_found_whatever_the_headers_and_the_layout(every_form, form):
    account, rows, warnings = every_form[form]
    assert [[round(row.lat, 4), round(row.lon, 4), row.docks] for row in rows] == WHOLE
    assert ([account[key] for key in ("matched", "placed", "sized")], warnings) == ([6] * 3, [])


@pytest.mark.parametrize("number", range(len(CODE_PAGES)))
def test_the_code_page_is_the_one_that_makes_sense(every_form, number):
    name = CODE_PAGES[number][2]
    assert [row[1:] for row in every_form[str(number)][1]] == [(name + i, *r) for i, _, *r in TOWN]


def test_of_two_pairs_of_coordinates_the_trips_choose_their_own(tmp_path):
    table = TABLE.assign(lat=TABLE["lat"].round(1) + 0.01, a=TABLE["lon"], b=TABLE["lat"])
    reading = read_with_table(tmp_path, table, "station_id", "lat", "lon")
    assert (listed(reading, "lat", "lon", "docks"), reading.warned) == (WHOLE, "")


def test_the_column_of_names_is_the_one_that_the_trips_use(tmp_path):
    table = TABLE.assign(name=[f"Gata {n}" for n in "UVWXYZ"], zork=TABLE["name"].str.upper())
    reading = read_with_table(tmp_path, table, "station_name")
    assert listed(reading, "lat", "lon", "docks") == WHOLE
    assert reading.data.inputs[0]["columns"]["station_name"] == "zork"


def test_names_match_in_spite_of_spaces_and_remarks_unless_two_could(tmp_path):
    names = ["AshWharf", "Beech Yard (formerly Mill)", "Cork Bridge / Quay", "Damson Hill St"]
    table = TABLE.assign(name=[*names, "Elm Market (north)", "Elm Market (south)"]).iloc[:, 1:]
    assert listed(read_with_table(tmp_path, table, "station_name"), "lat", "lon") == [
        *PLACES[:4],
        *[[0, 0]] * 2,
    ]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (headed("a", "b", "c", "d", "docks"), "'c' was taken for latitude and 'd' for longitude"),
        (headed("a", "b", "c", "d", "docks").iloc[:, ::-1], "'c' was taken for latitude"),
        (headed("id", "name", "lon", "lat", "docks"), "latitude and longitude are swapped"),
        (TABLE.assign(docks=FREE, bikes=BIKES), "'docks' counts free docks"),
    ],
    ids=["nonsense", "reversed", "swapped", "no size"],
)
def test_a_guess_is_right_and_is_said(tmp_path, table, message):
    reading = read_with_table(tmp_path, table)
    assert listed(reading, "lat", "lon", "docks") == WHOLE
    assert message in reading.warned


@pytest.mark.parametrize("fields", [["station_id"], ["station_id", "lat", "lon"]])
def test_single_rows_with_a_lost_sign_or_swapped_axes_are_mended(tmp_path, fields):
    town = [(i, n, -y + 15, -x - 56, d) for i, n, y, x, d in TOWN]
    table = town_table(town)
    table.loc[1, "lat"] *= -1
    table.loc[4, ["lat", "lon"]] = town[4][3], town[4][2]
    reading = read_with_table(tmp_path, table, *fields, town=town)
    assert (
        listed(reading, "lat", "lon")
        == town_table(town)[["lat", "lon"]].round(4).to_numpy().tolist()
    )
    assert "305 (Beech Yard) had the wrong sign" in reading.warned
    assert "127 (Elm Market) had latitude and longitude swapped" in reading.warned


@pytest.mark.parametrize("loser", ["table", "trips"])
def test_of_table_and_trips_the_one_with_the_minus_sign_is_right(tmp_path, loser):
    west, east = ([(i, n, y, sign * (x + 98), d) for i, n, y, x, d in TOWN] for sign in (-1, 1))
    table, town = (east, west) if loser == "table" else (west, east)
    reading = read_with_table(tmp_path, town_table(table), "station_id", "lat", "lon", town=town)
    assert listed(reading, "lon", "docks") == [[round(x, 4), d] for *_, x, d in west]
    assert "wrong sign" in reading.warned


def test_a_place_far_from_all_others_is_not_used(tmp_path):
    reading = read_with_table(tmp_path, TABLE.replace({48.8456: 43.8456}))
    assert listed(reading, "lat", "lon") == [*PLACES[:2], [0, 0], *PLACES[3:]]
    assert "218 (Cork Bridge) lay far from" in reading.warned


def test_an_id_with_another_name_is_not_trusted_without_a_word(tmp_path):
    table = TABLE.replace({"Elm Market": "Oak Market Hall", "Fig Corner": "Gorse Common"})
    warned = read_with_table(tmp_path, table, "station_id", "station_name").warned
    assert "362 is 'Fig Corner' in the trips and 'Gorse Common' there" in warned
    assert "Elm" not in warned


def test_another_citys_table_is_not_used_unless_its_names_are_withdrawn(tmp_path):
    table = TABLE.assign(name=["Zoo", "Opera", "Museum", "Library", "Stadium", "Pool"])
    fields = "station_id", "station_name"
    reading = read_with_table(tmp_path, table, *fields)
    assert listed(reading, "lat", "lon") == [[0, 0]] * 6
    assert "--column station_name= " in reading.warned
    assert listed(read(tmp_path, columns={"station_name": ""}), "lat", "lon") == PLACES


def test_two_columns_that_both_fit_the_trips_are_named(tmp_path):
    table = headed("a", "name", "lat", "lon", "docks", b=TABLE["id"][::-1].to_numpy())
    assert "both 'a' and 'b' have the trips' ids" in read_with_table(tmp_path, table).warned
    assert listed(read(tmp_path, columns={"station_id": "b"}), "lat", "lon") == PLACES[::-1]


def test_row_numbers_are_not_taken_for_ids_unless_the_user_says_so(tmp_path):
    town = [(str(number), *row[1:]) for number, row in enumerate(TOWN, 1)]
    reading = read_with_table(tmp_path, TABLE.assign(fid=range(1, 7)), town=town)
    assert reading.stations["lat"].isna().all()
    assert "--column 'station_id=fid'" in reading.warned
    assert (
        read(tmp_path, columns={"station_id": "fid"})
        .stations["lat"]
        .equals(TABLE["lat"].set_axis(reading.stations.index))
    )


def test_the_advice_on_unused_columns_helps_and_is_given_only_then(tmp_path):
    reading = read_with_table(tmp_path, headed("id", "name", "lat", "lon", "zork", town="P"))
    assert "places 6 and gives the docks of 0. Its unused columns are zork, town" in reading.warned
    assert "--column 'docks=zork'" in reading.warned
    assert listed(read(tmp_path, columns={"docks": "zork"}), "lat", "lon", "docks") == WHOLE
    warned = read_with_table(tmp_path, TABLE[["id", "name", "docks"]]).warned
    assert "places 0" in warned
    assert "--column" not in warned


def test_a_store_chooses_the_same_columns_as_its_files(tmp_path):
    from_files = read_with_table(tmp_path / "in", SILENT["unknown id beside row numbers"])
    add_to_store(tmp_path / "in" / "stations.csv", tmp_path / "store")
    add_to_store(tmp_path / "in" / "trips.csv", tmp_path / "store")
    assert read(tmp_path / "store").result == from_files.result


def test_a_table_that_is_passed_over_shows_its_headers_and_its_code_page(tmp_path):
    write(tmp_path / "notes.csv", "año,señal\n1,a\n".encode("cp1252"))
    assert "among: año, señal. It was read as cp1252" in read_with_table(tmp_path, TABLE).warned
