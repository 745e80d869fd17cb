"""Cumulative distributions and quantiles, judged by stepping the product chain."""

import numpy as np
import pytest

from bikemeet.engine import Walkers
from bikemeet.engine.distribution import choice
from support import chains
from support.product_chain import ProductChain

MODES = ["sync", "async", "continuous"]
TIMES = [0, 1, 2, 3, 29, 700, 5001, 1e6 + 1, 1e12 + 1]
INSTANTS = [1e-9, 0.03]


@pytest.fixture(autouse=True)
def few_steps_are_exact(monkeypatch):
    """Make small chains take the contours of large ones."""
    monkeypatch.setattr(choice, "_CHEAPLY_EXACT", 0)


def pair_with_judge(matrices, mode, decades=1.0):
    shape = len(matrices), len(matrices[0])
    rates = 10 ** np.random.default_rng(0).uniform(-decades, decades, shape)
    rates = rates if mode == "continuous" else None
    return Walkers(matrices, mode, rates=rates), ProductChain(matrices, mode, rates)


def assert_follows(walkers, judge, start, times=TIMES):
    times = [*times, *INSTANTS] if walkers.mode == "continuous" else times
    expected = np.transpose([judge.cdf(start, [state], times) for state in judge.meetings()])
    np.testing.assert_allclose(walkers.encounter_cdf(times, start), expected, atol=1e-7, rtol=0)
    if start is not None:
        anywhere = judge.cdf(start, judge.meetings(), times)
        np.testing.assert_allclose(walkers.first_meeting_cdf(start, times), anywhere, 0, 1e-7)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    "kind", [chains.thin, chains.periodic, chains.lazy_cycle, chains.defective, chains.drifting]
)
def test_two_like_walkers_from_the_first_step_to_a_trillion(kind, mode, no_direct_solve):
    walkers, judge = pair_with_judge([kind(np.random.default_rng(1), 6)] * 2, mode)
    assert_follows(walkers, judge, (2, 2))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("start", [None, (0, 1)])
def test_periodic_walkers_that_take_long_to_meet(start, mode, no_direct_solve):
    rng = np.random.default_rng(2)
    rare = np.append(np.ones(6), [1e-2, 1e-5])
    classes = np.array([0, 1, 2, 3, 0, 1, 2, 3])
    matrices = [
        chains.stochastic(((classes[:, None] + 1 - classes) % period == 0) * rng.random(8) * rare)
        for period in (2, 4)
    ]
    walkers, judge = pair_with_judge(matrices, mode)
    assert_follows(walkers, judge, start and (0, 2), [1, 2, 3, 9001, 9002, 9003, 1e7 + 1, 1e11])


@pytest.mark.parametrize("mode", MODES)
def test_times_of_a_trillion_steps_and_more(mode, no_direct_solve):
    matrix = chains.nearly_decomposable(np.random.default_rng(3), 4, coupling=1e-12)
    walkers, judge = pair_with_judge([matrix] * 3, mode)
    assert 0.01 < walkers.first_meeting_cdf((0, 1, 1), 1e11) < 0.99
    assert_follows(walkers, judge, (0, 1, 1), [5, 1e11, 1e12, 1e13])


@pytest.mark.parametrize(("mode", "period"), [("sync", 2), ("sync", 3), ("async", 2)])
def test_a_rhythm_that_outlasts_the_wait_shows_in_every_step(mode, period, no_direct_solve):
    rng = np.random.default_rng(4)
    weights = chains.periodic(rng, 6, period) + 1e-6
    weights[:, 5] *= 0.03
    walkers, judge = pair_with_judge([chains.stochastic(weights)] * 2, mode)
    assert_follows(walkers, judge, (0, 0), 3000 + np.arange(4))


def test_a_rhythm_of_three_steps_needs_no_circle(no_direct_solve, monkeypatch):
    monkeypatch.setattr(choice, "_LONGEST_EXACT", 0)
    weights = chains.periodic(np.random.default_rng(4), 6, 3) + 1e-6
    weights[:, 5] *= 0.03
    walkers, judge = pair_with_judge([chains.stochastic(weights)] * 2, "sync")
    times = 3000 + np.arange(4)
    expected = judge.cdf((0, 0), [judge.state((5, 5))], times)
    assert np.ptp(np.diff(expected)) > 1e-6
    np.testing.assert_allclose(walkers.first_passage_cdf(0, 5, times), expected, 0, 1e-7)


@pytest.mark.parametrize("mode", MODES)
def test_a_cycle_that_rings(mode, no_direct_solve):
    matrix, start = chains.stochastic(chains.cycle(15) + 0.1 * np.eye(15)), (0, 4)
    walkers, judge = pair_with_judge([matrix] * 2, mode, decades=0)
    times = [40, 300, 2500]
    expected = judge.cdf(start, [judge.state((9, 2))], times)
    np.testing.assert_allclose(walkers.first_passage_cdf(start, (9, 2), times), expected, 0, 1e-7)


@pytest.mark.parametrize("mode", MODES)
def test_the_routes_of_large_chains(mode, all_chains_are_large, no_direct_solve, monkeypatch):
    monkeypatch.setattr("bikemeet.engine.distribution.projection._ALWAYS_WHOLE", 0)
    monkeypatch.setattr("bikemeet.engine.distribution.projection._NEW_VECTORS", 2)
    rng = np.random.default_rng(5)
    walkers, judge = pair_with_judge([chains.thin(rng, 9), chains.reversible(rng, 9)], mode)
    assert_follows(walkers, judge, (0, 5), [1, 30, 400, 3000])


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("by_contours", [True, False])
def test_a_first_meeting_from_equilibrium_is_the_mean_over_the_starts_apart(
    by_contours, mode, monkeypatch
):
    if not by_contours:
        monkeypatch.setattr(choice.Choice, "contours", lambda *_: iter(()))
    matrix = chains.nearly_decomposable(np.random.default_rng(7), 4)
    walkers, judge = pair_with_judge([matrix] * 2, mode)
    times, shares = [1, 4, 5000], judge.equilibrium(0).reshape(4, 4) * (1 - np.eye(4))
    curves = [judge.cdf(start, judge.meetings(), times) for start in np.ndindex(4, 4)]
    expected = np.average(curves, axis=0, weights=shares.ravel())
    np.testing.assert_allclose(walkers.first_meeting_cdf(None, times), expected, 0, 1e-7)


@pytest.mark.parametrize(("mode", "squared"), [("continuous", 99), ("sync", 99), ("async", 0)])
def test_the_joint_chain_is_followed_if_no_contour_will_do(mode, squared, monkeypatch):
    monkeypatch.setattr(choice.Choice, "contours", lambda *_: iter(()))
    monkeypatch.setattr("bikemeet.engine.distribution.stepping._MOST_SQUARED", squared)
    walkers, judge = pair_with_judge([chains.drifting(np.random.default_rng(6), 4)] * 2, mode)
    for start in (None, (1, 1)):
        assert_follows(walkers, judge, start, [1, 2, 77, 900])


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("start", [None, (0, 2)])
def test_a_quantile_is_the_least_time_that_reaches_the_chance(start, mode, no_direct_solve):
    walkers, judge = pair_with_judge([chains.path(5, forward=0.05)] * 2, mode)
    for chance in (0.01, 0.9):
        times = walkers.encounter_quantile(chance, start)
        for state, time in zip(judge.meetings(), times, strict=True):
            sooner = time * (1 - 1e-9) if mode == "continuous" else time - 1
            before, after = judge.cdf(start, [state], [sooner, time])
            assert before - 1e-9 < chance <= after + 1e-9
