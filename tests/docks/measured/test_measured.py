"""Two days at three stations, of which Quay and Mill are a short walk apart."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from bikemeet.city.period import Period
from bikemeet.docks.measured import measure, status_summary, status_warnings
from bikemeet_ingest import Filters, read_trips
from support.status import with_status

START = pd.Timestamp("2024-06-03")
PLACES = pd.DataFrame({"name": ["Hill", "Mill", "Quay"], "lat": [60.02, 60.002, 60], "lon": 10})


@pytest.fixture(scope="module")
def data():
    """A trip from each station to the next every half hour."""
    times = pd.date_range(START + pd.Timedelta(minutes=1), periods=96, freq="30min")
    ends = zip(PLACES["name"], np.roll(PLACES["name"], 1), strict=True)
    trips = pd.concat(
        pd.DataFrame({"start_station": a, "end_station": b, "start_time": times}) for a, b in ends
    )
    with read_trips([trips.reset_index(drop=True), PLACES]) as data:
        yield data


def polls(*spells):
    """Return polls every 10 minutes: 5 bikes and 7 docks but for (name, from, to, changes)."""
    rows = pd.DataFrame(
        [(name, minute / 60) for minute in range(0, 48 * 60, 10) for name in PLACES["name"]],
        columns=["station", "hour"],
    ).assign(free_bikes=5, free_docks=7, is_renting=1, is_returning=1)
    for name, since, until, changes in spells:
        during = (rows["station"] == name) & rows["hour"].between(since, until - 0.01)
        rows.loc[during, list(changes)] = list(changes.values())
    return rows.assign(time=START + pd.to_timedelta(rows["hour"], "h").dt.round("s"))


EMPTY, FULL = {"free_bikes": 0, "free_docks": 12}, {"free_bikes": 12, "free_docks": 0}


def measured_on(data, rows):
    data = with_status(data, rows)
    period = Period.of(data)
    measured = measure(data, period)
    return measured, status_summary(data, measured), status_warnings(data, period, measured)


def test_shares_clusters_longest_outages_and_lost_trips(data):
    rows = polls(("Quay", 22, 28, EMPTY), ("Mill", 26, 29, EMPTY), ("Hill", 8, 8.5, FULL))
    measured, summary, warnings = measured_on(data, rows)
    expected = {
        "hours_seen": [48, 48, 48],
        "empty_share": [0, 3 / 48, 6 / 48],
        "full_share": [0.5 / 48, 0, 0],
        "cluster_empty_share": [0, 2 / 48, 2 / 48],
        "cluster_full_share": [0.5 / 48, 0, 0],
        "longest_outage_hours": [0.5, 3, 6],
        # An hour's two trips were served in half of its time, or in three quarters.
        "lost_departures_per_day": [0, 3 * 2, 6 * 2],
        "lost_returns_per_day": [2 / 0.75 - 2, 0, 0],
        "neighbours": [0, 1, 1],
        "docks_seen": [12, 12, 12],
    }
    assert list(measured.outages) == ["id", "name", *expected]
    for column, values in expected.items():
        assert measured.outages[column].tolist() == pytest.approx(values), column
    assert measured.empty_seen[2].tolist() == [0.5] * 4 + [0] * 18 + [0.5] * 2
    assert summary["empty_share"] == pytest.approx(9 / 144)
    assert (summary["rows_used"], summary["days"], warnings) == (len(rows), 2, [])


def test_a_gap_or_a_closure_is_unknown_and_not_empty(data):
    rows = polls(
        ("Quay", 9, 17, EMPTY),
        ("Mill", 30, 36, EMPTY | {"is_renting": 0}),
        ("Hill", 0, 48, FULL | {"is_returning": 0}),
    )
    outages = measured_on(data, rows[~rows["hour"].between(10, 14.99)])[0].outages
    assert outages["hours_seen"].tolist() == [43, 37, 43]
    assert outages["empty_share"].tolist() == pytest.approx([0, 0, 3 / 43])
    assert outages["longest_outage_hours"].tolist() == [0, 0, 2]
    assert outages["full_share"].isna().tolist() == [True, False, False]


def test_a_log_of_changes_is_weighed_by_time_and_believed_for_six_hours(data):
    hours = {"Quay": [0, 0.25, 0.5, 0.75, 1, 5, 47], "Mill": [0, 47.9]}
    rows = pd.DataFrame(
        [
            (name, START + pd.Timedelta(hours=h), 3 * (h != 1))
            for name in hours
            for h in hours[name]
        ],
        columns=["station", "last_reported", "free_bikes"],
    )
    quay = measured_on(data, rows)[0].outages.set_index("id").loc["Quay"]
    assert (quay["hours_seen"], quay["empty_share"]) == pytest.approx((12, 4 / 12))
    assert np.isnan(quay["full_share"])


def test_the_filters_choose_the_hours_and_days(data):
    rows = polls(("Quay", 6, 9, EMPTY), ("Quay", 31, 34, EMPTY))
    chosen = replace(data, filters=Filters.parse(hours="7-10")).between(START.date(), START.date())
    measured, summary, _ = measured_on(chosen, rows)
    quay = measured.outages.iloc[2]
    assert (quay["hours_seen"], quay["empty_share"], quay["longest_outage_hours"]) == (3, 2 / 3, 2)
    assert summary["rows_used"] == summary["dropped"]["other_dates"] == len(rows) / 2


@pytest.mark.parametrize("days", [10, 400])
def test_status_of_other_dates_says_so(data, days):
    rows = polls()
    measured, summary, warnings = measured_on(
        data, rows.assign(time=rows["time"] + pd.Timedelta(days=days))
    )
    assert (measured, summary["empty_share"]) == (None, None)
    assert summary["dropped"]["other_dates"] == len(rows)
    assert "other dates, 2024-06-03 to 2024-06-04" in warnings[0]


def test_one_snapshot_gives_sizes_but_no_outages(data):
    measured, summary, warnings = measured_on(data, polls()[30:33])
    assert measured.docks.tolist() == [12] * 3
    assert measured.outages is summary["empty_share"] is None
    assert np.isnan(measured.empty_seen).all()
    assert "single snapshot" in warnings[0]
