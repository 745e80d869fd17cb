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


def test_a_gap_between_files_is_no_stay(tmp_path):
    days = [*range(3), *range(100, 103)]
    trips = [trip(leg % 2, 1 - leg % 2, day, 6 * leg, bike=1) for day in days for leg in range(4)]
    analysis = bikemeet.analyze(write_trips(tmp_path / "a.csv", trips), mode="continuous")
    assert analysis.summary["rates"]["trips_per_bike"] == pytest.approx(24 / (6 - 1 / 60))
