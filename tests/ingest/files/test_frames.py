"""A frame reads as the file that it came from."""

import subprocess
import sys

import geopandas as gpd
import pandas as pd
import pytest

from bikemeet_ingest import InputError, OptionError, ReadOptions, read_trips
from support.trip_files import MILL, NOWHERE, read, rides, trip, write

IDS, TIMES = ["start_station_id", "end_station_id"], ["started_at", "ended_at"]


def dated(frame, convert=lambda times: times):
    return frame.assign(**{name: convert(pd.to_datetime(frame[name])) for name in TIMES})


def in_brussels(times):
    return times.dt.tz_localize("Europe/Brussels")


def with_points(frame):
    points = {
        f"{side}_point": gpd.GeoSeries.from_xy(frame[f"{side}_lng"], frame[f"{side}_lat"], crs=4326)
        for side in ("start", "end")
    }
    return gpd.GeoDataFrame(frame.filter(regex="^(?!.*_(lat|lng))").assign(**points))


FORMS = {
    "as read": lambda frame: frame,
    "floats": lambda frame: frame.astype(dict.fromkeys(IDS, "float32")),
    "categories": lambda frame: dated(frame).astype("category"),
    "objects": lambda frame: dated(frame).astype(object),
    "nullable": lambda frame: frame.convert_dtypes(),
    "arrow": lambda frame: dated(frame, in_brussels).convert_dtypes(dtype_backend="pyarrow"),
    "local zone": lambda frame: dated(frame, in_brussels),
    "other zone": lambda frame: dated(frame, lambda t: in_brussels(t).dt.tz_convert("Asia/Kabul")),
    "named index": lambda frame: dated(frame).set_index(["started_at", "ride_id"]),
    "shuffled": lambda frame: frame.sample(frac=1, random_state=0),
    "points": with_points,
}


@pytest.fixture(scope="module")
def june(tmp_path_factory):
    rows = [*rides(12), trip(MILL, NOWHERE, ride="lost")]
    path = write(tmp_path_factory.mktemp("june") / "june.csv", rows)
    return pd.read_csv(path), read(path).result


@pytest.mark.parametrize("form", FORMS)
def test_types_make_no_difference_and_the_frame_is_not_changed(june, form):
    frame = FORMS[form](june[0])
    before = frame.copy(deep=True)
    assert read(frame).result == june[1]
    pd.testing.assert_frame_equal(frame, before)


def test_counts_by_pair_may_be_a_series(june):
    assert read(june[0].groupby(IDS).size()).od == june[1][1]


def test_stations_may_be_projected_points_indexed_by_id(june):
    points = gpd.points_from_xy([4.1, 4.12, 4.14], [50.1, 50.11, 50.12], crs=4326)
    table = gpd.GeoDataFrame({"capacity": [5.0, None, 7.0]}, geometry=points).to_crs(3857)
    table.index = pd.Index([1, 2, 3], name="station_id")
    stations = read(june[0][IDS + TIMES], stations=table).stations
    assert stations["lat"].tolist() == pytest.approx([50.1, 50.11, 50.12])
    assert stations["docks"].fillna(0).tolist() == [5, 0, 7]


def test_frames_need_no_pyarrow():
    program = (
        "import sys; sys.modules['pyarrow'] = None; import pandas, bikemeet_ingest as b\n"
        "with b.read_trips(pandas.DataFrame({'from': ['A'], 'to': ['B']})) as d: print(d.trips)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "1"


def test_a_wrong_type_or_an_empty_frame_is_named():
    with pytest.raises(OptionError, match=r"paths: .* not dict"), read_trips({"from": ["A"]}):
        pass
    with pytest.raises(InputError, match="trips DataFrame: it is empty"):
        read(pd.DataFrame())
    for argument in ("stations", "status", "timezone", "encoding", "columns", "day_first", "zones"):
        with pytest.raises(OptionError, match=f"^{argument}.*not float"):
            ReadOptions(**{argument: 2.5})
