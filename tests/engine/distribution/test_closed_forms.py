"""Distributions far beyond the product chain's reach."""

import math

import numpy as np
import pytest
from scipy import stats

from bikemeet.engine import PrecisionError, Walkers
from bikemeet.engine.distribution import choice
from support import chains


def test_twenty_forgetful_walkers_wait_a_geometric_time():
    shares = chains.stochastic([[1, 0.1, 1e-4, 1e-12]])[0]
    walkers, chance = Walkers([np.tile(shares, (4, 1))] * 20), shares**20
    medians = np.ceil(math.log(0.5) / np.log1p(-chance))
    np.testing.assert_allclose(walkers.encounter_quantile(0.5, start=1), medians, rtol=1e-8)
    expected = -np.expm1(1e21 * np.log1p(-chance))
    np.testing.assert_allclose(walkers.encounter_cdf(1e21), expected, rtol=1e-8)


def test_a_walker_round_a_cycle_arrives_after_an_erlang_time(no_direct_solve):
    walker = Walkers([chains.cycle(40)], "continuous", rates=[3.0])
    times, erlang = np.linspace(0, 25, 11), stats.gamma(30, scale=1 / 3)
    np.testing.assert_allclose(walker.first_passage_cdf(0, 30, times), erlang.cdf(times), 0, 1e-7)
    assert walker.first_passage_quantile(0, 30, 0.9) == pytest.approx(erlang.ppf(0.9), rel=1e-7)


def test_a_lone_walker_first_meets_itself_at_its_first_move():
    walker = Walkers([chains.path(3)], "continuous", rates=[[1, 5, 2]])
    assert walker.first_meeting_cdf(1, 0.1) == pytest.approx(-math.expm1(-0.5), abs=1e-8)
    assert Walkers([chains.path(3)]).first_meeting_quantile(0, 0.99) == 1


def test_walkers_in_lockstep_arrive_on_the_dot_or_never():
    walkers = Walkers([chains.cycle(50)] * 4)
    assert walkers.first_passage_cdf(0, 17, [16, 16.9, 17, np.inf]).tolist() == [0, 0, 1, 1]
    assert walkers.first_passage_quantile(0, 0, [0.001, 0.999]).tolist() == [50, 50]
    assert walkers.first_meeting_cdf([0, 0, 0, 1], np.inf) == 0
    assert walkers.first_meeting_quantile([0, 0, 0, 1], 0.5) == np.inf
    assert walkers.encounter_cdf(10).tolist() == [0.2] * 50


def test_periods_with_a_huge_common_multiple_repeat_a_geometric_trial():
    periods = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29]
    classes = [np.arange(30) % period for period in periods]
    matrices = [chains.stochastic((c[:, None] + 1) % (c.max() + 1) == c) for c in classes]
    chance = 1 / math.prod(int((c == 0).sum()) for c in classes)
    expected = math.prod(periods) * math.ceil(math.log(0.5) / math.log1p(-chance))
    assert Walkers(matrices).first_passage_quantile(0, 0, 0.5) == expected


@pytest.mark.parametrize("mode", ["sync", "async"])
def test_the_area_above_a_large_chains_curve_is_its_mean(mode, no_direct_solve):
    rng = np.random.default_rng(1)
    busy = chains.stochastic(chains.thin(rng, 110) + np.eye(110)[rng.integers(5, size=110)])
    walkers = Walkers([busy] * 2, mode)
    survival = 1 - walkers.first_meeting_cdf([0, 1], np.arange(1024))
    assert survival.sum() == pytest.approx(walkers.first_meeting([0, 1]).mean_time, rel=1e-7)


def test_results_have_the_shape_of_what_was_asked():
    walkers = Walkers([chains.path(3)] * 2, "async")
    assert isinstance(walkers.first_passage_cdf(0, 2, 9), float)
    assert walkers.first_meeting_cdf(0, np.ones((2, 3))).shape == (2, 3)
    assert walkers.first_passage_cdf(0, 2, []).shape == (0,)
    table = walkers.encounter_quantile([0.5, 0.9])
    assert table.loc[0.9].tolist() == walkers.encounter_quantile(0.9).tolist()


def test_a_distribution_that_nothing_resolves_is_refused(no_direct_solve, monkeypatch):
    monkeypatch.setattr(choice, "_LONGEST_EXACT", 0)
    walkers = Walkers([chains.stochastic(chains.cycle(31) + 1e-3 * np.eye(31))] * 2)
    with pytest.raises(PrecisionError, match="keep a rhythm"):
        walkers.first_passage_cdf([0, 1], 5, 40_000)
