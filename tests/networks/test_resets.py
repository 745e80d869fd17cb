import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from bikemeet import Walker, Walkers, networks
from bikemeet.networks import NetworkError, with_reset

WALK = networks.normal(networks.watts_strogatz(12, rewiring=0.3))


@pytest.mark.parametrize("gamma", [0.01, 0.3, 0.9])
def test_passage_times_follow_from_restarting_the_plain_walk(gamma):
    # A try ends at the target or at a reset. It succeeds with the chance G(1 - gamma), where G is
    # the plain passage's generating function, and takes (1 - G) / gamma steps on average.
    walker = Walkers([with_reset(WALK, gamma, 3)])
    for target in WALK.index.drop(3):
        steps = (1 - gamma) * WALK.drop(index=target)
        within = np.eye(11) - steps.drop(columns=target)
        success = pd.Series(np.linalg.solve(within, steps[target]), steps.index)[3]
        expected = (1 - success) / (gamma * success)
        assert walker.first_passage_time(3, target) == pytest.approx(expected, rel=1e-9)


def test_on_a_long_ring_the_walker_stays_near_home_as_the_closed_form_says():
    gamma, ring = 0.2, networks.normal(networks.ring(201))
    root = np.sqrt(gamma * (2 - gamma))
    expected = gamma / root * ((1 - root) / (1 - gamma)) ** np.arange(40)
    np.testing.assert_allclose(Walker(with_reset(ring, gamma, 1)).stationary[:40], expected, 1e-9)


def test_every_kind_of_matrix_gives_the_same_and_is_left_alone():
    before = WALK.copy()
    expected = with_reset(WALK, 0.25, 3)
    for plain in (WALK.to_numpy(), sparse.csr_array(WALK), WALK.to_numpy().tolist()):
        np.testing.assert_allclose(with_reset(plain, 0.25, 2), expected)
    pd.testing.assert_frame_equal(with_reset(WALK.iloc[:, ::-1], 0.25, 3).iloc[:, ::-1], expected)
    np.testing.assert_allclose(with_reset(WALK.rename(columns=str), 0.25, 3), expected)
    pd.testing.assert_frame_equal(with_reset(WALK, 0, 3), before)


def test_a_reset_frees_a_walker_from_a_dead_end():
    assert Walker(with_reset([[0, 1], [0, 1]], 0.25, 0)).stationary.tolist() == [0.25, 0.75]


@pytest.mark.parametrize(
    ("matrix", "gamma", "node", "message"),
    [
        (WALK, 1, 1, "below 1"),
        (WALK, np.nan, 1, "at least 0"),
        (WALK, 0.1, 0, "no node 0"),
        (3 * WALK, 0.1, 1, "sum to 1"),
        (networks.ring(3), 0.1, 1, "square matrix"),
    ],
)
def test_an_impossible_reset_is_refused(matrix, gamma, node, message):
    with pytest.raises(NetworkError, match=message):
        with_reset(matrix, gamma, node)
