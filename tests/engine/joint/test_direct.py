"""Questions at which the sums over time fail or grind, but whose joint chain can be written out."""

import numpy as np
import pytest
from scipy import sparse

from bikemeet.engine import PrecisionError, Walkers
from bikemeet.engine.joint.direct import ProductChain as Direct
from bikemeet.engine.single.sparse_elimination import Absorption
from support import chains
from support.product_chain import ProductChain


def birth_death(size, up):
    moves = up * np.eye(size, k=1) + (1 - up) * np.eye(size, k=-1)
    return moves + np.diag(1 - moves.sum(axis=1))


def test_walkers_that_drift_past_each_other_meet_early_though_they_are_rarely_together():
    walkers = Walkers([birth_death(40, 0.7), birth_death(40, 0.3)], "async")
    meeting = walkers.first_meeting([0, 39])
    assert meeting.mean_time == pytest.approx(93.750346, abs=5e-7)
    np.testing.assert_allclose(meeting.where, meeting.where[::-1], rtol=1e-10)
    survival = 1 - walkers.first_meeting_cdf([0, 39], np.arange(512))
    assert survival.sum() == pytest.approx(meeting.mean_time, abs=1e-5)


def test_a_long_cycle_with_one_shortcut_needs_no_sum_over_time(monkeypatch):
    monkeypatch.delattr("bikemeet.engine.joint.team.Team.contrast")
    weights = chains.cycle(200)
    weights[0, 2] = 1
    walkers = Walkers([chains.stochastic(weights)] * 2)
    assert walkers.first_meeting([1, 50]).mean_time == pytest.approx(2_942_402, rel=1e-12)
    assert walkers.return_time(5) == pytest.approx(199.5**2, rel=1e-12)


def test_a_time_that_cancellation_would_ruin_is_found_directly():
    matrices = [chains.stochastic([[0, 1, 1e-30], [1e-6, 0, 1], [1e-6, 0, 1]])] * 3
    mean, sd = ProductChain(matrices).passage([0] * 3, [1] * 3)
    assert Walkers(matrices).first_passage_time(0, 1) == pytest.approx(mean, rel=1e-12)
    assert Walkers(matrices).first_passage_sd(0, 1) == pytest.approx(sd, rel=1e-9)


@pytest.mark.parametrize("mode", ["sync", "async", "continuous"])
@pytest.mark.parametrize("kind", [chains.thin, chains.periodic, chains.drifting])
def test_sparse_elimination_agrees_with_the_dense_one(kind, mode, monkeypatch):
    monkeypatch.setattr("bikemeet.engine.single.sparse_elimination._ALWAYS_DENSE", 3)
    rng = np.random.default_rng(1)
    matrices = [kind(rng, 8), kind(rng, 8)]
    rates = rng.uniform(1, 9, (2, 8)) if mode == "continuous" else None
    team, judge = Walkers(matrices, mode, rates=rates)._team, ProductChain(matrices, mode, rates)
    for start in (None, (0, 4), (3, 3)):
        for target in np.array([[3, 3], [2, 5]]):
            found = Direct(team, start, target).passage(target)
            np.testing.assert_allclose(found, judge.passage(start, target), rtol=1e-10)
    mean_time, where = Direct(team, (0, 4), np.array([0, 4])).first_meeting()
    expected = judge.first_meeting((0, 4))
    np.testing.assert_allclose([mean_time, *where], [expected[0], *expected[1]], rtol=1e-10)


def test_an_elimination_stops_when_its_allowance_is_spent():
    moves = sparse.csr_array(0.5 * chains.thin(np.random.default_rng(2), 500))
    with pytest.raises(PrecisionError, match="too large"):
        Absorption(moves, np.full(500, 0.5), allowance=1e6)
