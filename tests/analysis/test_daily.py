import pandas as pd
import pytest

import bikemeet
from support.trips import trips_of, write_trips


@pytest.fixture(scope="module")
def trips(tmp_path_factory, counts):
    """A fortnight without its Wednesday the 3rd."""
    table = pd.read_csv(write_trips(tmp_path_factory.mktemp("days") / "a.csv", trips_of(counts)))
    table["member_casual"] = ["casual" if row % 3 else "member" for row in table.index]
    return table[~table["started_at"].str.startswith("2024-04-03")]


def test_trips_are_counted_by_date_and_rider_and_a_gap_shows(trips):
    daily = bikemeet.analyze(trips).daily.set_index("date")
    expected = pd.crosstab(trips["started_at"].str[:10], trips["member_casual"])
    assert len(daily) == 14
    assert daily.loc["2024-04-03", ["trips", "member", "covered"]].tolist() == [0, 0, False]
    for rider in ("member", "casual"):
        assert daily[rider].drop("2024-04-03").tolist() == expected[rider].tolist()
    assert daily["trips"].sum() == len(trips)
    assert daily[["classic", "electric"]].isna().all(axis=None)


def test_days_that_a_filter_rules_out_are_no_gap(trips):
    analysis = bikemeet.analyze(trips, days="weekends", rider="member")
    assert analysis.daily["date"].str[-2:].tolist() == ["06", "07", "13", "14"]
    assert analysis.daily["member"].sum() == analysis.summary["trips"]
