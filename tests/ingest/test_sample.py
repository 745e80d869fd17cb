from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from bikemeet_ingest import OptionError, read_trips
from bikemeet_ingest.sample import is_generated, write_city


@pytest.fixture(scope="module")
def month(tmp_path_factory):
    (file,) = write_city(tmp_path_factory.mktemp("city"), trips=20_000, days=30, layout="old")
    return pd.read_csv(file, parse_dates=["starttime", "stoptime"])


def test_the_seed_decides_every_byte(tmp_path):
    def city(name, seed):
        files = write_city(tmp_path / name, stations=9, trips=500, days=3, seed=seed)
        return [file.read_bytes() for file in files]

    assert city("a", 1) == city("b", 1) != city("c", 2)


def test_both_layouts_describe_the_same_stations(tmp_path):
    files = write_city(tmp_path, stations=15, trips=3_000, days=6)
    headers = [file.read_text(encoding="utf-8").split(",")[0].strip('"') for file in files]
    assert headers == ["tripduration", "ride_id"]
    assert all(is_generated(str(file)) for file in files)
    with read_trips(files) as data:
        assert (data.rows_read, len(data.stations)) == (3_000, 15)


def test_weekdays_have_two_commuter_peaks(month):
    start = month["starttime"][month["starttime"].dt.day_of_week < 5]
    by_hour = start.dt.hour.value_counts()
    assert min(by_hour[8], by_hour[17]) > 2 * by_hour[12]


def test_trips_are_shorter_than_chance_would_make_them(month):
    start, end = (month[f"{side} station latitude"].to_numpy() for side in ("start", "end"))
    shuffled = np.random.default_rng(0).permutation(end)
    assert np.abs(start - end).mean() < 0.9 * np.abs(start - shuffled).mean()


def test_a_bike_makes_one_trip_at_a_time_and_is_sometimes_trucked(month):
    before = month.groupby("bikeid").shift().dropna()
    after = month.loc[before.index]
    assert (before["stoptime"] <= after["starttime"]).all()
    assert 0.02 < (before["end station id"] != after["start station id"]).mean() < 0.3


def test_the_shipped_sample_holds_what_its_readme_says():
    with read_trips([Path(__file__).parents[2] / "data"]) as data:
        assert (data.rows_read, len(data.stations)) == (2_400, 20)


def test_an_impossible_city_is_refused(tmp_path):
    with pytest.raises(OptionError, match="2 to 10,000 stations"):
        write_city(tmp_path, stations=1)


def test_the_status_follows_the_trips_and_leaves_them_as_they_were(tmp_path):
    size = {"stations": 12, "trips": 2_000, "days": 6, "seed": 1}
    plain = write_city(tmp_path / "plain", **size)
    files = write_city(tmp_path / "city", **size, status=True)
    assert [file.read_bytes() for file in files[:-2]] == [file.read_bytes() for file in plain]
    with read_trips(files) as data:
        assert data.status.clock.agreement > 0.75
        assert (data.status.rows_read, sum(data.status.dropped.values())) == (12 * 2 * 96, 0)
    levels = pd.read_csv(files[-2])[["num_bikes_available", "num_docks_available"]]
    assert (levels == 0).mean().between(0.005, 0.2).all()
