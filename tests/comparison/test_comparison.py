from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import bikemeet
from support.cli import run
from support.trips import trip, trips_of, write_trips


def test_a_closure_shows_at_the_station_and_its_neighbour(tmp_path, town, counts):
    bikemeet.analyze(town).write(tmp_path / "now")
    bikemeet.analyze(town, close="S0").write(tmp_path / "then")
    comparison = bikemeet.compare(tmp_path / "now", tmp_path / "then")
    changes = comparison.changes.set_index("id").sort_index()
    assert changes["status"].tolist() == ["closed", "both", "both", "both", "both"]
    assert_allclose(changes["departures_change"], np.array([-1, 1, 0, 0, 0]) * counts[0].sum() / 14)
    assert changes.loc["S1", "mean_time_change"] < 0 < changes.loc["S1", "od_rank_change"]
    assert comparison.write(tmp_path / "out").exists()


def test_renumbered_stations_are_matched_and_periods_compared_by_the_day(tmp_path, town, counts):
    later = write_trips(tmp_path / "a.csv", trips_of(2 * counts, days=28), prefix="NEW")
    changes = bikemeet.compare(bikemeet.analyze(town), bikemeet.analyze(later)).changes
    assert sorted(changes["id"]) == [f"NEW{number}" for number in range(5)]
    assert_allclose(changes["departures_change"], 0)


def test_an_id_reused_for_another_place_is_two_stations(town):
    before, after = bikemeet.analyze(town), bikemeet.analyze(town)
    after.stations.loc[0, ["name", "lat"]] = "Elsewhere", 44.0
    changes = bikemeet.compare(before, after).changes.set_index("name")
    assert changes.loc[["Stop 0", "Elsewhere"], "status"].tolist() == ["closed", "opened"]
    assert changes["id"].is_unique


def test_steps_are_not_compared_with_hours(town):
    comparison = bikemeet.compare(bikemeet.analyze(town), bikemeet.analyze(town, mode="continuous"))
    assert comparison.changes["mean_time_change"].isna().all()
    assert "encounter times are left out" in comparison.summary["warnings"][0]


def test_a_folder_that_is_no_report_is_named(tmp_path):
    with pytest.raises(bikemeet.OutputError, match="bikemeet analyze"):
        bikemeet.compare(tmp_path, tmp_path)


@pytest.fixture(scope="module")
def plain(town):
    return bikemeet.analyze(town, docks=4)


def test_more_docks_show_at_that_station_alone(tmp_path, town, plain):
    plain.write(tmp_path / "now", tiles="none")
    bikemeet.analyze(town, docks=[4, "Stop 1=40"]).write(tmp_path / "then", tiles="none")
    comparison = bikemeet.compare(tmp_path / "now", tmp_path / "then")
    [row] = comparison.largest("turned_away_per_day").to_dict("records")
    assert (row["id"], row["docks_before"], row["docks_after"]) == ("S1", 4, 40)
    assert row["turned_away_per_day_change"] < 0
    assert set(comparison.largest()["id"]) <= {"S1"}
    assert comparison.summary["sides"]["after"]["what_ifs"] == ["Stop 1 with 40 docks"]
    assert comparison.summary["warnings"] == []
    shown = run("compare", tmp_path / "now", tmp_path / "then", "--out", tmp_path / "out").stdout
    assert "2024-04-01 to 2024-04-14; no filters; Stop 1 with 40 docks" in shown
    assert "Stop 0" not in shown


@pytest.mark.parametrize(
    ("options", "doubt"),
    [
        ({"docks": 4, "hours": (7, 10)}, r"different trips \(no filters, against --hours 7-10\)"),
        ({"docks": 4, "from_date": "2024-04-05", "close": "S3"}, "both their dates and"),
        ({"docks": 4, "from_date": "2024-04-12"}, "under a week"),
        ({"docks": 4, "start": "S1"}, "start at different stations"),
        ({"docks": 30}, "different sizes"),
        ({"stations": pd.DataFrame({"id": ["S0", "S1", "S2"], "capacity": 9})}, "dock counts"),
    ],
)
def test_reports_that_are_not_comparable_say_why(town, plain, options, doubt):
    other = bikemeet.analyze(town, **options)
    with pytest.warns(bikemeet.DataWarning, match=doubt):
        assert len(bikemeet.compare(plain, other).summary["warnings"]) == 1


def test_two_spellings_of_a_filter_are_comparable(town):
    sides = bikemeet.analyze(town, days="mon-fri"), bikemeet.analyze(town, days=range(5))
    assert bikemeet.compare(*sides).summary["warnings"] == []


@pytest.mark.parametrize("marked", [True, False], ids=["marked", "as 1.0.0 wrote them"])
def test_stations_of_the_next_town_neither_open_nor_close(tmp_path, counts, marked):
    sides = [
        bikemeet.analyze(write_trips(tmp_path / "a.csv", [*trips_of(counts), trip(0, stray)]))
        for stray in (20, 30)
    ]
    if not marked:
        sides = [replace(side, stations=side.stations.drop(columns="in_system")) for side in sides]
    comparison = bikemeet.compare(*sides)
    assert [comparison.summary[key] for key in ("opened", "closed", "outside")] == [0, 0, 2]
    assert sorted(comparison.changes["id"]) == ["S0", "S1", "S2", "S3", "S4"]


def test_a_side_of_the_wrong_type_is_named(plain):
    with pytest.raises(bikemeet.OptionError, match="after"):
        bikemeet.compare(plain, plain.stations)
