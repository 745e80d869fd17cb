import numpy as np
import pytest
from numpy.testing import assert_allclose

import bikemeet
from support.trips import trips_of, write_trips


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
