import zipfile
from collections import Counter
from contextlib import nullcontext

import pandas as pd
import pytest

from bikemeet_ingest import ReadOptions, read_trips
from support.trip_files import read

# Rows, rows dropped for reasons other than depots, stations, and the first and last day.
FOLDERS = {
    "citibike/jc-2019": (430_967, {}, 118, "2019-01-01", "2020-01-31"),
    "citibike/jc-2024": (340_316, {"no_station": 878}, 308, "2024-07-31", "2024-10-31"),
    "citibike/jc-overlap": (83_919, {"duplicate": 13_451}, 72, "2020-09-01", "2020-10-31"),
    "citibike/jc-schema-change": (33_628, {"no_station": 145}, 66, "2021-01-01", "2021-03-31"),
    "citibike/jc-odd": (208_116, {"no_station": 645}, 210, "2016-11-01", "2024-03-31"),
    "citibike/nyc-2017": (242_393, {}, 618, "2017-06-09", "2017-07-17"),
    "pittsburgh": (76_374, {}, 52, "2016-01-01", "2016-12-31"),
    "baywheels": (94_802, {}, 273, "2018-01-01", "2018-01-31"),
    "boston": (26_698, {}, 80, "2016-01-01", "2016-02-29"),
    "capital": (200, {}, 152, "2017-03-31", "2017-03-31"),
    "divvy": (104_974, {"no_station": 99}, 610, "2016-12-31", "2020-04-30"),
    "helsinki": (14_676, {}, 347, "2021-05-01", "2021-05-02"),
    "la": (11_695, {}, 209, "2020-04-01", "2020-06-30"),
    "london": (260, {}, 302, "2016-01-10", "2023-03-06"),
    "montreal": (11_609, {"no_station": 1}, 750, "2014-04-15", "2022-05-23"),
    "oslo": (15_539, {}, 268, "2016-07-01", "2022-02-01"),
    "pogoh": (11_351, {"no_station": 6}, 37, "2023-04-01", "2023-04-30"),
    "taxi": (6_500, {}, 219, "2019-02-28", "2019-03-31"),
}


@pytest.mark.parametrize("folder", FOLDERS)
def test_operators_folders_need_no_option(real_data, folder):
    with read_trips([real_data / folder]) as data:
        days = pd.to_datetime(data.calendar["day"], unit="D").dt.strftime("%F")
    dropped = {why: count for why, count in data.dropped.items() if count and why != "not_public"}
    found = (data.rows_read, dropped, len(data.stations), days.iloc[0], days.iloc[-1])
    assert found == FOLDERS[folder]
    assert data.rows_read == data.trips + sum(data.dropped.values())


def test_flows_across_the_change_of_ids_equal_a_count_by_name(real_data):
    folder = real_data / "citibike/jc-schema-change"
    expected = Counter()
    for path in folder.iterdir():
        with zipfile.ZipFile(path) if path.suffix == ".zip" else nullcontext() as archive:
            frame = pd.read_csv(archive.open(path.stem) if archive else path)
        names = frame.filter(regex="station.name").dropna()
        expected.update(pair for pair in names.itertuples(index=False, name=None))
    reading = read(folder)
    name = reading.stations["name"]
    found = {(name[origin], name[dest]): count for (origin, dest), count in reading.od.items()}
    depots = set(reading.data.not_public)
    assert found == {pair: count for pair, count in expected.items() if depots.isdisjoint(pair)}


def test_a_month_saved_by_a_spreadsheet_equals_its_original(real_data):
    month = "JC-201901-citibike-tripdata.csv"
    paths = [real_data / "citibike" / folder / month for folder in ("jc-2019", "resaved")]
    original, resaved = map(read, paths)
    assert resaved.od == original.od
    pd.testing.assert_frame_equal(resaved.stations, original.stations, atol=1e-7)
    assert read(*paths).od == original.od


@pytest.mark.parametrize("folder", ["od-201705", "od-202502"])
def test_no_two_docks_of_new_york_are_merged(real_data, folder):
    expected = pd.read_csv(real_data.parent / "expected" / f"{folder}.csv", dtype=str)
    stations = read(real_data / "citibike" / folder).stations
    assert set(expected["id"]) <= set(stations.index)
    assert not stations["merged_ids"].any()


@pytest.mark.parametrize(
    ("trips", "feed"), [("201705-head.csv", "2019-07-05"), ("2023-sample-quoted.csv", "2024-10-02")]
)
def test_feeds_give_dock_counts_before_and_after_the_change_of_ids(real_data, trips, feed):
    options = ReadOptions(stations=real_data / "gbfs" / f"station_information-{feed}.json")
    with read_trips([real_data / "citibike/nyc-samples" / trips], options=options) as data:
        assert data.stations["docks"].notna().mean() > 0.85
