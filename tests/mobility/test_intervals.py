import numpy as np
import pytest
from scipy import linalg

from benchmarks.intervals import coverage
from bikemeet.engine import Walker
from bikemeet.mobility.intervals import fundamental_matrix
from support import chains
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


@pytest.mark.parametrize("coupling", [1, 1e-6])
@pytest.mark.parametrize("kind", [chains.thin, chains.periodic, chains.directed_cycle])
def test_the_fundamental_matrix_of_a_large_chain_is_the_pivoted_inverse(kind, coupling):
    rng = np.random.default_rng(2)
    banks = linalg.block_diag(kind(rng, 150), kind(rng, 210))
    banks[0, -1] = banks[-1, 0] = coupling
    walker = Walker(banks, normalize=True)
    moves, shares = walker.matrix.to_numpy(), walker.stationary.to_numpy()
    expected = np.linalg.inv(np.eye(360) - moves + shares)
    error = abs(fundamental_matrix(moves, shares) - expected).max()
    assert error < 1e-11 / coupling * abs(expected).max()
