import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from bikemeet.docks.measured import Measured
from bikemeet.rebalancing import forecast_stations
from bikemeet_ingest import OptionError
from support.docks import commute, downhill, forecast_of, shuttle, trips_in
from support.trips import trip, write_trips

DAYS = range(28)
WEEKDAYS = [day for day in DAYS if day % 7 < 5]
CHANCES = ["empty_chance", "full_chance", "expected_bikes"]
FIGURES = ["empty_hours_per_day", "full_hours_per_day", "turned_away_per_day", "gain_per_dock"]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """S0 and S1 commute, S2 and S3 shuttle, S4 drains into S5, S6 is quiet, and S7 closes."""
    folder = tmp_path_factory.mktemp("docks")
    quiet = [ride for day in range(18) for ride in (trip(6, 2, day, 8), trip(2, 6, day + 9, 17))]
    trips = commute(0, 1, WEEKDAYS) + shuttle(2, 3, DAYS) + downhill(4, 5, DAYS) + quiet
    trips += shuttle(4, 5, DAYS, 1) + shuttle(7, 3, range(10), 5)
    write_trips(folder / "trips.csv", trips)
    (folder / "stations.csv").write_text(
        "id,name,lat,lon,capacity\nS0,Stop 0,45,7,15\nS2,Stop 2,45.02,7,0\n", "utf-8"
    )
    return folder


@pytest.fixture(scope="module")
def data(files):
    with trips_in(files) as data:
        yield data


@pytest.fixture(scope="module")
def plain(data):
    return forecast_of(data)


def by_id(forecast):
    return forecast.docks.join(forecast.need).set_index("id")


def curve(forecast, station, column):
    return forecast.hourly.query("id == @station")[column].to_numpy()


def seen_always(data, *, empty, docks=np.nan, trusted=True):
    hours = np.ones((len(data.stations), 24))
    sizes = np.full(len(hours), docks)
    return Measured(np.arange(20), empty * hours, 0 * hours, 20 * hours, sizes, trusted, None)


def test_a_home_empties_in_the_morning_and_should_start_full(plain):
    home, work = (by_id(plain).loc[station] for station in ("S0", "S1"))
    empty = curve(plain, "S0", "empty_chance")
    assert empty[12] > 0.5 > 0.1 > empty[5]
    assert home["empty_hours"] in ("09:00-17:00", "09:00-18:00")
    assert (home["target_weekday"], work["target_weekday"]) == (15, 0)
    assert (home["target_weekend"], work["target_weekend"]) == (7, 9)
    assert 3 < home["hours_to_outage"] < 6
    assert home["empty_hours_per_day"] == pytest.approx(empty.sum(), abs=1e-3)


def test_a_quiet_station_has_no_hours_and_could_spare_docks(plain):
    quiet = by_id(plain).loc["S6"]
    assert (quiet["empty_hours"], quiet["full_hours"]) == ("", "")
    summary = plain.docks_summary
    assert [station["id"] for station in summary["could_spare"]] == ["S6"]
    assert summary["need_more"][0]["id"] == "S0"
    assert json.loads(json.dumps(summary, allow_nan=False)) == summary


def test_giving_up_the_spare_docks_costs_next_to_nothing(data, plain):
    quiet = by_id(plain).loc["S6"]
    smaller = forecast_of(data, what_if={"S6": quiet["docks"] - quiet["spare_docks"]})
    assert by_id(smaller).loc["S6", "turned_away_per_day"] < 0.05


def test_sizes_say_where_they_come_from(data, plain):
    def sizes(forecast):
        return forecast.docks[["docks", "docks_source"]].to_numpy().tolist()[:3]

    assert sizes(plain) == [[15, "real"], [19, "estimated"], [19, "estimated"]]
    assert sizes(forecast_of(data, 30, {"S1": 5})) == [[15, "real"], [5, "what-if"], [30, "given"]]
    seen = forecast_of(data, 30, measured=seen_always(data, empty=0, docks=22))
    assert sizes(seen) == [[15, "real"], [22, "status"], [22, "status"]]
    assert "1 from a station table, 6 estimated" in plain.docks_summary["note"]


def test_a_busy_station_is_estimated_to_be_larger(tmp_path):
    with trips_in(write_trips(tmp_path / "a.csv", shuttle(0, 1, range(2), 200))) as busy:
        forecast = forecast_of(busy)
    assert forecast.docks["docks"].tolist() == [40, 40]
    assert "no weekend" in forecast.docks_summary["note"]


@pytest.mark.parametrize("status", [False, True])
def test_a_what_if_moves_its_own_station_and_no_other(data, status):
    measured = seen_always(data, empty=0.3) if status else None
    before = by_id(forecast_of(data, measured=measured))
    forecast = forecast_of(data, what_if={"S0": 40, "S1": 19}, measured=measured)
    after = by_id(forecast)
    same = before.columns.drop("docks_source")
    assert_frame_equal(after.drop("S0")[same], before.drop("S0")[same], check_exact=True)
    falling = [*FIGURES, "need_per_day"]
    assert (after.loc["S0", falling] < 0.9 * before.loc["S0", falling]).all()
    told = forecast.docks_summary["what_ifs"][0]
    assert (told["docks_before"], told["docks"]) == (15, 40)
    assert told["turned_away_before"] == before.loc["S0", "turned_away_per_day"]


def test_a_closure_moves_only_the_stations_that_take_its_riders(data, plain):
    closed = data.redirect({0: 1})
    forecast = forecast_of(data, after_closures=closed)
    assert_frame_equal(forecast.docks_before, plain.docks)
    assert_frame_equal(
        forecast.docks.iloc[2:].set_index("id"), plain.docks.iloc[3:].set_index("id")
    )
    before, after = (by_id(made).loc["S1"] for made in (plain, forecast))
    assert after["docks"] == before["docks"]
    assert after["target_weekday"] > before["target_weekday"]
    with pytest.raises(OptionError, match="--close closes that station"):
        forecast_of(data, what_if={"S0": 30}, after_closures=closed)


@pytest.mark.parametrize("docks", [0, 1, 1000, 10_000])
def test_any_size_gets_a_sensible_row(data, docks):
    forecast = forecast_of(data, what_if={"S2": docks})
    row = by_id(forecast).loc["S2"]
    assert row[["target_weekday", "target_weekend", "spare_docks"]].between(0, docks).all()
    assert (row[[*FIGURES, "hours_to_outage"]] >= 0).all()
    assert pd.Series(curve(forecast, "S2", "expected_bikes")).between(0.2 * docks, docks).all()
    out = row["empty_hours_per_day"] + row["full_hours_per_day"]
    assert out == pytest.approx({0: 48, 1: 24}.get(docks, 0), abs=0.01)
    assert (row["hours_to_outage"] > 1000) == (docks >= 1000)


def test_closed_and_outside_stations_keep_blank_rows(data):
    inside = (data.stations["id"] != "S5").to_numpy()
    forecast = forecast_stations(data, inside)
    table = by_id(forecast).loc[["S5", "S7"]]
    assert table[[*FIGURES, "docks", "target_weekday"]].isna().all(axis=None)
    assert (
        table[["need_per_day", "empty_hours", "full_hours"]].to_numpy().tolist()
        == [[0, "", ""]] * 2
    )
    assert np.isnan(curve(forecast, "S5", "full_chance")).all()
    assert curve(forecast, "S5", "arrivals").sum() == pytest.approx(7)
    assert forecast.docks_summary["stations"] == 6


def test_filters_choose_what_is_added_up_and_hide_no_rider_from_a_dock(files, plain):
    def filtered(**filters):
        with trips_in(files, **filters) as data:
            return forecast_of(data)

    day, night = filtered(hours="6-12"), filtered(hours="12-6")
    for column in CHANCES:
        assert_allclose(curve(day, "S0", column), curve(plain, "S0", column), atol=2e-3)
    parts = [by_id(part).loc["S0"] for part in (day, night, plain)]
    assert_allclose(
        *(x.astype(float) for x in ((parts[0] + parts[1])[FIGURES[:3]], parts[2][FIGURES[:3]])),
        atol=0.02,
    )
    weekdays = by_id(filtered(days="weekdays")).loc["S0"]
    assert weekdays["turned_away_per_day"] == pytest.approx(
        7 / 5 * parts[2]["turned_away_per_day"], rel=1e-3
    )
    assert weekdays["target_weekend"] == parts[2]["target_weekend"]


def test_status_pulls_the_chances_toward_what_it_saw_if_it_follows_the_trips(data, plain):
    measured = seen_always(data, empty=0.8)
    blended = forecast_of(data, measured=measured)
    weight = 0.75 * 20 / (20 + 5)
    assert_allclose(curve(blended, "S6", "empty_chance"), weight * 0.8, atol=0.005)
    bikes = [curve(forecast, "S6", "expected_bikes") for forecast in (blended, plain)]
    assert_allclose(bikes[0], (1 - weight * 0.8) * bikes[1], atol=0.05)
    assert blended.docks_summary["uses_status"]
    doubted = forecast_of(data, measured=replace(measured, trusted=False))
    assert_frame_equal(doubted.docks, plain.docks)
    assert (doubted.hourly["empty_seen"] == 0.8).all()


def test_zones_are_never_full_and_have_no_docks(data):
    zones = replace(data, zones=8)
    table = by_id(forecast_of(zones)).drop("S7")
    assert table[["docks", "gain_per_dock", "hours_to_outage"]].isna().all(axis=None)
    assert (table["full_hours_per_day"] == 0).all()
    assert table.loc["S0", "target_weekday"] > 20 > 5 > table.loc["S5", "target_weekday"]
    for sizes in ({"default": 20}, {"what_if": {"S0": 20}}):
        with pytest.raises(OptionError, match="zones"):
            forecast_of(zones, **sizes)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_one_trip_is_enough(tmp_path):
    with trips_in(write_trips(tmp_path / "a.csv", [trip(0, 0, day=5)])) as data:
        forecast = forecast_of(data)
    assert forecast.docks["turned_away_per_day"].item() < 0.01
    assert "no weekday" in forecast.docks_summary["note"]
