from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest
from scipy.stats import poisson

import bikemeet
from bikemeet.docks.ahead import look_ahead, riders_ahead
from support.docks import commute, play_hour, shuttle, within_chance
from support.trips import write_trips

WEEKDAYS = [day for day in range(14) if day % 7 < 5]


@pytest.fixture(scope="module")
def trips(tmp_path_factory):
    rides = commute(0, 1, WEEKDAYS) + shuttle(2, 3, range(14), 4)
    return write_trips(tmp_path_factory.mktemp("outlook") / "trips.csv", rides)


def snapshot(time="2024-04-15 07:00", **columns):
    levels = {"num_bikes_available": [4, 1, 10, 0], "num_docks_available": [21, 29, 10, 20]}
    table = {"station_id": ["S0", "S1", "S2", "S3"], "last_reported": time, **levels, **columns}
    return pd.DataFrame({name: cells for name, cells in table.items() if cells is not None})


def test_the_outlook_agrees_with_a_simulation_across_midnight_into_the_weekend():
    rates = np.zeros((1, 2, 24, 2))
    rates[0, 0, 23], rates[0, 0, 0], rates[0, 1, 0] = (8, 2), (99, 0), (1, 6)
    friday_night = int(datetime(2024, 4, 5, 23, 30, tzinfo=UTC).timestamp())
    row = look_ahead(riders_ahead(rates, friday_night, 1.25), np.array([2]), np.array([3])).iloc[0]
    rng = np.random.default_rng(4)
    first = play_hour(rng, np.full(8000, 2), 5, 4, 1)
    second = play_hour(rng, first.bikes, 5, 0.75, 4.5)
    assert within_chance(row["empty_chance"], second.bikes == 0)
    assert within_chance(row["full_chance"], second.bikes == 5)
    assert within_chance(row["turned_away"], first.turned_away + second.turned_away)


def test_a_vast_dock_is_still_empty_if_it_has_few_bikes():
    table = look_ahead([np.full((2, 2), [5.0, 0])], np.array([3, 9000]), np.array([9997, 1000]))
    assert table["empty_chance"].tolist() == pytest.approx([poisson.sf(2, 5), 0], abs=1e-3)
    assert table["docks"].tolist() == [10_000, 10_000]
    assert table["best_bikes"].between(10, 9990).all()


def test_the_home_that_is_short_of_bikes_before_the_rush_comes_first(trips):
    result = bikemeet.outlook(trips, now=snapshot())
    assert list(result.stations)[:9] == [
        *("rank", "id", "name", "bikes", "docks", "empty_chance", "full_chance"),
        *("turned_away", "best_bikes"),
    ]
    first = result.stations.iloc[0]
    assert first[["rank", "id", "bikes", "docks", "best_bikes"]].tolist() == [1, "S0", 4, 25, 25]
    assert first["turned_away"] == pytest.approx(20 - 4, rel=0.05)
    assert first["empty_chance"] > 0.9
    assert (result.stations["turned_away_at_best"] <= result.stations["turned_away"]).all()
    assert (result.summary["until"], result.summary["empty_now"]) == ("2024-04-15T10:00", 1)
    assert "Stop 0" in result._repr_html_()


def test_nobody_commutes_on_a_saturday(trips):
    stations = bikemeet.outlook(trips, now=snapshot("2024-04-20 07:00")).stations.set_index("id")
    assert stations.loc["S0", "turned_away"] < 0.1


def test_stations_out_of_service_are_left_out_and_unknown_sizes_are_named(trips):
    now = snapshot(num_docks_available=None, is_renting=[1, 1, 1, 0], is_installed=[1, 1, 1, 0])
    result = bikemeet.outlook(trips, now=now, docks=[12, "S0=3"])
    table = result.stations.set_index("id").sort_index()
    assert table[["bikes", "docks"]].to_numpy().tolist() == [[3, 3], [1, 12], [10, 12]]
    assert result.summary["out_of_service"] == 1
    said = " ".join(result.summary["warnings"])
    assert "1 of the 4 stations" in said
    assert "no free docks for 2" in said


def test_an_old_snapshot_and_old_trips_are_told_apart(trips):
    with pytest.warns(bikemeet.DataWarning, match="starts then, not now"):
        old = bikemeet.outlook(trips, now=snapshot())
    fresh = bikemeet.outlook(trips, now=snapshot(int(datetime.now(UTC).timestamp())))
    (stale,), (season,) = old.summary["warnings"], fresh.summary["warnings"]
    assert "2024-04-15 07:00" in stale
    assert "riders change with the season" in season


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"now": snapshot(station_id=list("abcd"))}, "another city"),
        ({"now": snapshot(is_renting=0, is_installed=0)}, "service"),
        ({"within": 0}, "--within 0"),
        ({"within": float("nan")}, "--within nan"),
        ({"hours": "7-10"}, "Filter by dates only"),
    ],
)
def test_what_allows_no_outlook_is_refused(trips, options, message):
    with pytest.raises(bikemeet.InputError, match=message):
        bikemeet.outlook(trips, **{"now": snapshot(), **options})


def test_trips_without_times_are_refused():
    table = pd.DataFrame({"origin": ["S0", "S1"], "dest": ["S1", "S0"], "count": 5})
    with pytest.raises(bikemeet.InputError, match="no times"):
        bikemeet.outlook(table, now=snapshot())
