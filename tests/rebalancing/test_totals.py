import numpy as np
import pytest

import bikemeet
from support.docks import commute, downhill, forecast_of, shuttle, trips_in
from support.trips import write_trips

DAYS = range(14)


@pytest.fixture(scope="module")
def trips(tmp_path_factory):
    """Twenty commute each day, six ride downhill each day, and two more do so each week."""
    linked = [ride for station in range(5) for ride in shuttle(station, station + 1, DAYS, 1)]
    rides = linked + commute(0, 1, DAYS) + downhill(2, 3, DAYS) + downhill(5, 4, [0, 7], 2)
    return write_trips(tmp_path_factory.mktemp("totals") / "trips.csv", rides)


@pytest.mark.parametrize(
    ("filters", "drift", "undone", "crew"),
    [
        ({}, 6 + 2 / 7, 0, [[6, "day"], [2, "week"]]),
        ({"days": "weekdays", "hours": "6-11"}, 4.4, 20, [[20, "day"], [20, "week"], [2, "week"]]),
    ],
)
def test_swing_and_drift_add_up_to_the_bikes_on_trucks(trips, filters, drift, undone, crew):
    analysis = bikemeet.analyze(trips, **filters)
    total, moves = analysis.summary["rebalancing"], analysis.moves
    on_trucks = total["bikes_on_trucks_per_day"]
    assert on_trucks == pytest.approx(analysis.rebalancing["need_per_day"].sum() / 2)
    assert total["swing_per_day"] == pytest.approx(on_trucks - drift)
    assert total["swing_per_day"] > 0
    assert total["drift_per_day"] == pytest.approx(drift)
    assert total["undone_by_riders_per_day"] == pytest.approx(undone)
    assert moves["bikes_per_day"].sum() == pytest.approx(drift + undone)
    assert moves[["whole_bikes", "every"]].to_numpy().tolist() == crew
    assert total["crew_bikes_per_week"] == round((drift + undone) * (5 if filters else 7))


def test_more_docks_never_need_more_trucks_and_vast_ones_leave_only_the_drift(trips):
    with trips_in(trips) as data:
        needs = [forecast_of(data, docks).need for docks in (2, 10, 19, 60, 500)]
    work = np.array([need["need_per_day"] for need in needs])
    assert (np.diff(work, axis=0) <= 1e-9).all()
    assert work[-1, 0] < work[2, 0] / 20
    assert work[-1] == pytest.approx(needs[-1]["lasting_per_day"].abs(), abs=0.3)


def test_the_docks_of_the_next_town_change_no_need(real_data):
    feed = real_data / "gbfs/station_information-2024-10-02.json"
    with trips_in(sorted(real_data.glob("citibike/jc-2024/*202410*")), stations=feed) as data:
        forecast = forecast_of(data)
        outside = forecast.docks["turned_away_per_day"].isna()
        data.stations.loc[outside, "docks"] = np.nan
        without = forecast_of(data)
    assert outside.sum() > 100
    assert forecast.need["need_per_day"][outside].sum() == 0
    assert forecast.need["need_per_day"].tolist() == without.need["need_per_day"].tolist()
