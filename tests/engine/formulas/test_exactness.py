"""Every result of the engine, judged by a direct solve of the product chain."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bikemeet.engine import Walkers
from support import chains
from support.product_chain import ProductChain

pytestmark = pytest.mark.usefixtures("no_direct_solve")

MODES = ["sync", "async", "continuous"]
LARGEST = {1: 25, 2: 8, 3: 4, 4: 3}


def assert_moments(mean, sd, expected):
    """A spread is judged beside its mean, since it may be zero."""
    np.testing.assert_allclose(mean, expected[0], rtol=1e-9)
    scale = np.where(np.isfinite(expected[0]), expected[0], 1)
    np.testing.assert_allclose(sd / scale, expected[1] / scale, rtol=1e-9, atol=1e-9)


def assert_exact(matrices, mode, start, target, rates=None):
    walkers, direct = Walkers(matrices, mode, rates=rates), ProductChain(matrices, mode, rates)
    for origin in (None, start):
        assert_moments(
            walkers.encounter_times(origin), walkers.encounter_sd(origin), direct.encounters(origin)
        )
    assert_moments(
        walkers.first_passage_time(start, target),
        walkers.first_passage_sd(start, target),
        direct.passage(start, target),
    )
    meeting, (mean_time, where) = walkers.first_meeting(start), direct.first_meeting(start)
    assert meeting.mean_time == pytest.approx(mean_time, rel=1e-9, abs=0)
    np.testing.assert_allclose(meeting.where, where, atol=1e-9, rtol=0)


def draw(rng, kinds, mode, size, decades=1.5):
    matrices = [kind(rng, size) for kind in kinds]
    rates = 10 ** rng.uniform(-decades, decades, (len(kinds), size))
    start, target = rng.integers(size, size=(2, len(kinds)))
    return matrices, mode, start, target, rates if mode == "continuous" else None


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", chains.KINDS)
def test_two_like_walkers_on_every_kind_of_chain(kind, mode):
    (matrix, _), *rest = draw(np.random.default_rng(1), [kind] * 2, mode, size=7)
    assert_exact([matrix, matrix], *rest)


@settings(max_examples=60)
@given(
    kinds=st.lists(st.sampled_from(chains.KINDS), min_size=1, max_size=4),
    mode=st.sampled_from(MODES),
    seed=st.integers(0, 2**32),
)
def test_any_mixture_of_walkers(kinds, mode, seed):
    rng = np.random.default_rng(seed)
    assert_exact(*draw(rng, kinds, mode, size=rng.integers(1, LARGEST[len(kinds)] + 1)))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(("size", "count"), [(1, 1), (1, 3), (2, 1), (2, 2), (2, 7), (3, 5)])
def test_the_smallest_chains(size, count, mode):
    kinds = ([chains.directed_cycle, chains.dense] * 4)[:count]
    assert_exact(*draw(np.random.default_rng(2), kinds, mode, size, decades=4))


@pytest.mark.parametrize("periods", [(2, 3), (2, 4), (4, 6), (6, 6)])
def test_walkers_of_different_periods_between_all_classes(periods):
    rng = np.random.default_rng(3)
    matrices = [chains.periodic(rng, 7, period) for period in periods]
    walkers, direct = Walkers(matrices), ProductChain(matrices)
    assert walkers.degeneracy == math.gcd(*periods)
    assert walkers.degeneracy == np.isclose(np.linalg.eigvals(direct.moves), 1).sum()
    shares = direct.equilibrium(direct.state((0, 1)))
    for target in itertools.product(range(7), repeat=2):
        assert walkers.stationary((0, 1), target) == pytest.approx(shares[direct.state(target)])
        assert_moments(
            walkers.first_passage_time((0, 1), target),
            walkers.first_passage_sd((0, 1), target),
            direct.passage((0, 1), target),
        )


@pytest.mark.parametrize("mode", MODES)
def test_groups_that_barely_touch(mode):
    rng = np.random.default_rng(4)
    matrix = chains.nearly_decomposable(rng, 6, coupling=1e-6)
    assert_exact([matrix] * 2, *draw(rng, [chains.dense] * 2, mode, 6)[1:])


def test_a_fast_walker_finds_one_that_is_a_trillion_times_slower():
    rng = np.random.default_rng(5)
    matrices = [chains.thin(rng, 6), chains.thin(rng, 6)]
    rates = rng.uniform(1, 2, (2, 6)) * [[1e-6], [1e6]]
    assert_exact(matrices, "continuous", (0, 3), (0, 1), rates)


def test_a_lone_walker_is_exact_against_a_wind_that_makes_some_times_astronomical():
    assert_exact([chains.path(40, forward=1e3)], "sync", [0], [5])


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("time", [0, 1, 5, 40, 3000])
def test_occupation(mode, time):
    kinds = [chains.periodic, chains.nearly_decomposable, chains.defective]
    matrices, _, start, _, rates = draw(np.random.default_rng(6), kinds, mode, 4, decades=0.5)
    walkers, direct = Walkers(matrices, mode, rates=rates), ProductChain(matrices, mode, rates)
    for target in [start, (0, 1, 2), (3, 3, 0)]:
        expected = direct.occupation(start, target, time)
        assert walkers.occupation(start, target, time) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("count", [1, 2, 3])
def test_global_times_centrality_and_returns(mode, count):
    matrices, *_, rates = draw(np.random.default_rng(7), [chains.thin] * count, mode, 4)
    walkers, direct = Walkers(matrices, mode, rates=rates), ProductChain(matrices, mode, rates)
    together = np.array([direct.encounters([node] * count)[0] for node in range(4)])
    stationary = direct.encounters()[0]
    assert walkers.global_time(start="together") == pytest.approx(together.mean(), rel=1e-9)
    assert walkers.global_time() == pytest.approx(stationary.mean(), rel=1e-9)
    assert walkers.return_time(2) == pytest.approx(together[2, 2], rel=1e-9)
    waiting = stationary - direct.wait[direct.meetings()]
    np.testing.assert_allclose(walkers.encounter_centrality(), 1 / waiting, rtol=1e-9)


def test_walkers_that_cannot_always_reunite_have_an_infinite_global_time():
    assert Walkers([chains.cycle(4), chains.cycle(4).T]).global_time(start="together") == np.inf


@pytest.mark.parametrize("periods", [(5, 3), (4, 7), (2, 3, 5)])
def test_rhythms_that_take_thousands_of_steps_to_fade(periods):
    rng, size = np.random.default_rng(8), max(periods)
    matrices = [
        chains.stochastic(chains.periodic(rng, size, period) + 1e-4 * chains.dense(rng, size))
        for period in periods
    ]
    walkers, direct, start = Walkers(matrices), ProductChain(matrices), range(len(periods))
    np.testing.assert_allclose(walkers.encounter_sd(), direct.encounters()[1], rtol=1e-9)
    mean, sd = direct.encounters(start)
    np.testing.assert_allclose(walkers.encounter_times(start), mean, rtol=1e-9)
    # From given starts a meeting can be all but punctual, and its small spread has fewer digits.
    np.testing.assert_allclose(walkers.encounter_sd(start), sd, rtol=1e-6)


def test_groups_that_take_longer_than_any_integer_to_mix():
    matrices = [chains.nearly_decomposable(np.random.default_rng(9), 6, coupling=1e-30)] * 2
    walkers = Walkers(matrices)
    assert_moments(
        walkers.encounter_times(), walkers.encounter_sd(), ProductChain(matrices).encounters()
    )
