import numpy as np
import pytest

from benchmarks.intervals import coverage
from support.chains import stochastic


def city(*, round_trips=0.0, river=1.0):
    rng = np.random.default_rng(5)
    x, size = np.sort(rng.uniform(0, 5, 20)), rng.lognormal(0, 0.7, 20)
    pull = size / (1 + (x[:, None] - x) ** 2) * np.where((x[:, None] < 2.5) == (x < 2.5), 1, river)
    return stochastic(stochastic(pull) + round_trips * np.eye(20))


@pytest.mark.parametrize(
    ("transitions", "trips", "start"),
    [
        (city(), 600, ()),
        (city(), 50_000, (0, 7, 19)),
        (city(round_trips=0.4), 5_000, ()),
        (city(river=0.05), 10_000, ()),
    ],
    ids=["few trips", "given starts", "many round trips", "two banks"],
)
def test_intervals_cover_the_truth_nine_times_in_ten(transitions, trips, start):
    for share in coverage(transitions, trips=trips, samples=120, start=start):
        assert 0.85 <= share <= 0.95
