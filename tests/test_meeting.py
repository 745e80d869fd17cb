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


def test_one_bike_cannot_meet(town):
    with pytest.raises(bikemeet.OptionError, match="2 to 20 bikes"):
        bikemeet.meet(town, start="S0")
