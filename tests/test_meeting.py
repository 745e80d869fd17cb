import numpy as np
import pytest
from numpy.testing import assert_allclose

import bikemeet
from support.product_chain import ProductChain


@pytest.mark.parametrize("mode", ["sync", "async"])
def test_when_and_where_equal_a_direct_solve(town, transitions, mode):
    meeting = bikemeet.meet(town, start=["S0", "Stop 3", "S3"], at="S1", mode=mode)
    exact = ProductChain([transitions] * 3, mode)
    mean_time, where = exact.first_meeting([0, 3, 3])
    assert meeting.mean_time == pytest.approx(mean_time, rel=1e-10)
    assert_allclose(meeting.stations.sort_values("id")["probability"], where, rtol=1e-9)
    assert meeting.stations["probability"].is_monotonic_decreasing
    at = meeting.summary["at"]
    assert_allclose([at["mean_time"], at["sd_time"]], exact.passage([0, 3, 3], [1, 1, 1]))
    steps = np.arange(2000)
    anywhere = exact.cdf([0, 3, 3], exact.meetings(), steps)
    there = exact.cdf([0, 3, 3], [exact.state([1, 1, 1])], steps)
    assert [meeting.median_time, meeting.p90_time] == list(anywhere.searchsorted([0.5, 0.9]))
    assert [at["median_time"], at["p90_time"]] == list(there.searchsorted([0.5, 0.9]))
    in_a_day = {"sync": 4, "async": 12}[mode]
    assert meeting.mean_days == pytest.approx(mean_time / in_a_day)
    assert meeting.p90_days == meeting.p90_time / in_a_day
    assert meeting.month_chance == pytest.approx(anywhere[30 * in_a_day])
    assert at["month_chance"] == pytest.approx(there[30 * in_a_day])


def test_a_notebook_shows_the_assumption_beside_the_days(town):
    meeting = bikemeet.meet(town, start=["S0", "S3"], trips_per_bike=0.1)
    assert f"{meeting.mean_days:.0f} days at the given 0.1 trips a bike" in meeting._repr_html_()


def test_a_refused_distribution_leaves_the_means_and_a_warning(town, monkeypatch):
    def refuse(*_):
        raise bikemeet.PrecisionError

    monkeypatch.setattr(bikemeet.Walkers, "first_meeting_quantile", refuse)
    with pytest.warns(bikemeet.DataWarning, match="medians.* are blank"):
        meeting = bikemeet.meet(town, start=["S0", "S3"])
    assert np.isnan(meeting.median_time)
    assert meeting.mean_time > 1


def test_one_bike_cannot_meet(town):
    with pytest.raises(bikemeet.OptionError, match="2 to 20 bikes"):
        bikemeet.meet(town, start="S0")
