import numpy as np
import pytest
from numpy.testing import assert_allclose

import bikemeet
from support.product_chain import ProductChain
from support.trips import trip, wandering_bikes, write_trips


def hours(analysis):
    assert set(analysis.encounters["unit"]) == {"hours"}
    return analysis.encounters.sort_values("id")["mean_time"]


@pytest.mark.parametrize(("given", "assumed"), [(6, 6), (None, 4)])
def test_without_bike_ids_the_assumed_pace_is_used_and_stated(town, transitions, given, assumed):
    analysis = bikemeet.analyze(town, bikes=2, mode="continuous", trips_per_bike=given)
    exact = ProductChain([transitions] * 2, "continuous", np.full((2, 4), assumed / 24))
    assert_allclose(hours(analysis), exact.encounters()[0], rtol=1e-10)
    assert f"{assumed} trips a day" in analysis.summary["rates"]["note"]


def test_bike_ids_give_each_station_its_own_rate(tmp_path, transitions):
    rates = np.array([0.2, 1.0, 0.5, 2.0])
    file = write_trips(tmp_path / "a.csv", wandering_bikes(transitions, rates, bikes=30, days=40))
    analysis = bikemeet.analyze(file, bikes=2, mode="continuous")
    exact = ProductChain([transitions] * 2, "continuous", [rates] * 2).encounters()[0]
    assert_allclose(hours(analysis), exact, rtol=0.08)
    assert analysis.summary["rates"]["source"] == "bike_ids"


@pytest.mark.parametrize(("mode", "in_a_day"), [("sync", 0.3), ("async", 0.9), ("continuous", 24)])
def test_days_and_monthly_chances_follow_the_pace_in_every_mode(town, transitions, mode, in_a_day):
    analysis = bikemeet.analyze(town, bikes=3, mode=mode, trips_per_bike=0.3)
    exact = ProductChain([transitions] * 3, mode, np.full((3, 4), 0.3 / 24))
    table, month = analysis.encounters.sort_values("id"), round(30 * in_a_day)
    assert_allclose(table["mean_days"], exact.encounters()[0] / in_a_day, rtol=1e-10)
    chances = [exact.cdf(None, [state], [month])[0] for state in exact.meetings()]
    assert_allclose(table["month_chance"], chances, atol=1e-8)
    assert analysis.summary["pace"]["phrase"] == "at the given 0.3 trips a bike a day"


@pytest.mark.parametrize(("hours", "trips"), [(None, "12 trips"), ("6-12", "3 chosen trips")])
def test_the_measured_pace_is_that_of_the_chosen_trips(tmp_path, transitions, hours, trips):
    bikes = wandering_bikes(transitions, np.full(4, 0.5), bikes=20, days=30)
    pace = bikemeet.analyze(write_trips(tmp_path / "a.csv", bikes), hours=hours).summary["pace"]
    assert pace["source"] == "measured"
    assert pace["trips_per_bike"] == pytest.approx(int(trips.split()[0]), rel=0.04)
    assert f"{trips.partition(' ')[2]} a bike a day that bike ids show" in pace["phrase"]


def test_a_gap_between_files_is_no_stay(tmp_path):
    days = [*range(3), *range(100, 103)]
    trips = [trip(leg % 2, 1 - leg % 2, day, 6 * leg, bike=1) for day in days for leg in range(4)]
    analysis = bikemeet.analyze(write_trips(tmp_path / "a.csv", trips), mode="continuous")
    assert analysis.summary["rates"]["trips_per_bike"] == pytest.approx(24 / (6 - 1 / 60))


def test_a_closure_leaves_the_other_stations_their_measured_rates(tmp_path, transitions):
    bikes = wandering_bikes(transitions, np.array([0.2, 1.0, 0.5, 2.0]), bikes=10, days=10)
    file = write_trips(tmp_path / "a.csv", bikes)
    before = bikemeet.analyze(file, mode="continuous")._per_hour
    after = bikemeet.analyze(file, mode="continuous", close="S1")._per_hour
    assert after.to_dict() == before.drop("S1").to_dict()
