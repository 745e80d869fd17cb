from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from bikemeet_ingest import InputError, read_trips
from bikemeet_ingest.status import read_snapshot
from bikemeet_ingest.status.clock import Clock, zone_named
from support.status import ZONE, with_status


def placeless(data):
    return replace(data, stations=data.stations.assign(lat=np.nan, lon=np.nan))


@pytest.mark.parametrize("through", [["short_name"], ["name"], ["lat", "lon"]])
def test_a_feeds_own_ids_are_tied_through_its_station_table(rows, data, through):
    # The feed's ids are those of the trips, but each of another station.
    own = dict(zip(data.stations["id"], np.roll(data.stations["id"], 1), strict=True))
    own["GC0001"] = "f3a9"
    table = data.stations.assign(short_name=data.stations["id"], station_id=own.values())
    table = table[["station_id", *through]].assign(capacity=30)
    status = with_status(data, rows.replace({"station_id": own}), table).status
    assert len(status.tied) == 6
    assert status.clock.agreement > 0.75


def test_equal_ids_in_another_city_are_not_tied(rows, data):
    table = data.stations[["id", "lat", "lon"]].assign(lat=59.9, name="Torg")
    found = with_status(data, rows, table)
    assert found.status.dropped["no_station"] == len(rows)
    assert "another city" in found.warnings[-1]
    with pytest.raises(InputError, match="another city"):
        read_snapshot(rows.assign(station_id="9" + rows["station_id"]), data)


def test_a_station_keeps_its_status_when_its_id_changes(rows, data):
    rows["name"] = rows["station_id"].map(data.stations.set_index("id")["name"])
    rows.loc[600:, "station_id"] = "new " + rows["station_id"][600:]
    assert with_status(data, rows).status.used_by_day.sum() == len(rows)


def test_without_places_the_trips_tell_the_zone(rows, data):
    found = with_status(placeless(data), rows)
    assert (found.status.timezone, found.status.clock.source) == ("UTC-05:00", "trips")
    assert found.warnings == data.warnings


def test_the_trips_tell_a_change_of_the_clocks(rows, files):
    trips = pd.read_csv(files[0], parse_dates=["started_at", "ended_at"]).filter(regex="_at|_id")
    # The two days become 9 and 10 March, and the clocks go forward in the night between.
    trips[["started_at", "ended_at"]] -= pd.Timedelta(days=23)
    local = pd.to_datetime(rows["last_updated"] - 5 * 3600 - 23 * 86_400, unit="s")
    rows = rows.assign(
        last_updated=local.dt.tz_localize(ZONE, nonexistent="NaT").dt.tz_convert("UTC")
    )
    with read_trips([trips, rows.dropna()]) as data:
        assert data.status.timezone == ZONE


def test_local_times_that_never_came_are_unknown():
    times = np.array(["2024-03-10T01:30", "2024-03-10T02:30", "2024-11-03T01:30"], "M8[s]")
    clock = Clock(zone_named("america/chicago"), "option")
    expected = np.array(["2024-03-10T07:30", "1970-01-01", "2024-11-03T06:30"], "M8[s]")
    assert clock.from_local(times.astype(np.int64)).tolist() == expected.astype(np.int64).tolist()


def test_a_clock_that_is_off_is_set_by_the_trips_with_a_warning(rows, data):
    found = with_status(data, rows.assign(last_updated=rows["last_updated"] + 2 * 3600))
    assert (found.status.timezone, found.status.follows_trips) == ("UTC-07:00", True)
    assert "do not follow the trips in the stations' time zone" in found.warnings[-1]


def test_a_wrong_timezone_is_obeyed_and_questioned(rows, data):
    found = with_status(replace(data, timezone="Europe/Oslo"), rows, timezone="Europe/Oslo")
    assert (found.status.timezone, found.status.follows_trips) == ("Europe/Oslo", False)
    assert "They would in UTC-05:00" in found.warnings[-1]


def test_levels_that_follow_no_trips_get_a_warning(rows, data):
    rows["num_bikes_available"] = np.random.default_rng(0).permutation(rows["num_bikes_available"])
    found = with_status(data, rows)
    assert (found.status.timezone, found.status.follows_trips) == (ZONE, False)
    assert "the levels do not follow the trips" in found.warnings[-1]
    assert "pass --timezone" in with_status(placeless(data), rows).warnings[-1]
    with pytest.raises(InputError, match="Pass --timezone"):
        read_snapshot(rows[:6], placeless(data))
