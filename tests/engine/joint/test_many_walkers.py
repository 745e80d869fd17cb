"""Cases far beyond a direct solve, judged by closed forms and by plain summation."""

import math

import numpy as np
import pytest

from bikemeet.engine import PrecisionError, PrecisionWarning, Walkers
from support import chains
from support.product_chain import ProductChain


def summed_returns(matrix, count, steps):
    """Encounter times from stationary starts, by adding up every step of an aperiodic chain."""
    limit = np.linalg.matrix_power(matrix, 2 * steps)
    stationary = chains.stochastic(limit)[0]
    power, total = np.eye(len(matrix)), 0
    for _ in range(steps):
        total += power.diagonal() ** count - stationary**count
        power = chains.stochastic(power @ matrix)
    return 1 + total / stationary**count


@pytest.mark.parametrize("count", [3, 5, 20])
def test_a_slow_odd_ring(count):
    ring = chains.stochastic(chains.cycle(31) + chains.cycle(31).T)
    expected = summed_returns(ring, count, steps=8000)
    np.testing.assert_allclose(Walkers([ring] * count).encounter_times(), expected, rtol=1e-10)


@pytest.mark.parametrize("size", [31, 301])
@pytest.mark.parametrize("mode", ["sync", "async"])
def test_three_walkers_on_a_ring_with_a_wind_match_the_fourier_sum(size, mode):
    ring = chains.stochastic(chains.cycle(size) + 0.8 * chains.cycle(size).T)
    values, waves = np.fft.fft(ring[0]), np.exp(2j * np.pi * np.arange(size) * 7 / size)
    pair = np.multiply.outer(values, values) if mode == "sync" else np.add.outer(values, values)
    expected = 0
    for value, wave in zip(values, waves, strict=True):
        decay = 1 - (pair * value if mode == "sync" else (pair + value) / 3)
        decay[abs(decay) < 1e-12] = np.inf
        expected += ((1 - np.outer(waves, waves) * wave) / decay).sum().real
    time = Walkers([ring] * 3, mode).first_passage_time(0, 7)
    assert time == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("size", [6, 120])
def test_tiny_probabilities_keep_their_digits_at_the_twentieth_power(size):
    """Walkers that forget where they were meet after a geometric number of steps."""
    shares = chains.stochastic([np.geomspace(1, 1e-14, size)])[0]
    walkers, chance = Walkers([np.tile(shares, (size, 1))] * 20), shares**20
    np.testing.assert_allclose(walkers.encounter_times(1), 1 / chance, rtol=1e-11)
    np.testing.assert_allclose(walkers.encounter_sd(), np.sqrt(1 - chance) / chance, rtol=1e-9)
    meeting = walkers.first_meeting(list(range(5)) * 4)
    assert meeting.mean_time == pytest.approx(1 / chance.sum(), rel=1e-11)
    np.testing.assert_allclose(meeting.where, chance / chance.sum(), rtol=1e-9)


def test_twenty_asynchronous_walkers_on_two_nodes_are_the_ehrenfest_urn():
    expected = sum(
        sum(math.comb(20, m) for m in range(k + 1)) / math.comb(19, k) for k in range(20)
    )
    flip = [chains.cycle(2)] * 20
    assert Walkers(flip, "async").first_passage_time(0, 1) == pytest.approx(expected, rel=1e-11)
    in_hours = Walkers(flip, "continuous", rates=[0.5] * 20).first_passage_time(0, 1)
    assert in_hours == pytest.approx(expected / 10, rel=1e-11)


def test_a_meeting_that_cannot_be_avoided_is_exact_however_rare_the_node():
    walkers = Walkers([chains.path(21)] * 20)
    assert walkers.encounter_times(0)[1] == 1
    assert walkers.encounter_sd(0)[1] == 0
    meeting = walkers.first_meeting(0)
    assert (meeting.mean_time, meeting.where[1]) == (1, 1)


def test_periods_with_a_huge_common_multiple():
    rng = np.random.default_rng(1)
    periods = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41]
    matrices = [chains.periodic(rng, 41, period) for period in periods]
    walkers = Walkers(matrices)
    shares = np.prod([walker.stationary for walker in walkers.walkers], axis=0)
    assert walkers.degeneracy == 1
    assert walkers.return_time(3) == pytest.approx(1 / shares[3], rel=1e-12)
    # A passage that starts on a pulse ends on one, so it takes at least their whole cycle.
    assert walkers.encounter_times(3)[3] >= math.prod(periods)


def test_a_time_too_long_for_a_float_is_refused_and_not_called_infinite():
    with pytest.raises(PrecisionError, match="beyond 1e308"):
        Walkers([[[1.0, 1e-20], [1, 0]]] * 20).first_passage_time(0, 1)
    with pytest.raises(PrecisionError, match="beyond 1e308"):
        Walkers([[[1.0, 1e-17], [1, 0]]] * 20, "continuous", rates=[1e25] * 20).global_time()


@pytest.mark.parametrize(
    ("ask", "geometric"),
    [
        (Walkers.encounter_times, 2**20),
        (Walkers.encounter_sd, math.sqrt(2**40 - 2**20)),
        (lambda team: team.encounter_quantile(0.5), math.ceil(-1 / math.log2(1 - 0.5**20))),
    ],
)
def test_a_node_whose_time_overflows_leaves_the_others_their_answers(ask, geometric):
    shares = chains.stochastic([[1, 1, 1e-20]])
    with pytest.warns(PrecisionWarning, match="no answer at 2: .*beyond 1e308"):
        times = ask(Walkers([np.tile(shares, (3, 1))] * 20))
    np.testing.assert_allclose(times, [geometric, geometric, np.nan], rtol=1e-12)


@pytest.mark.parametrize("count", [1, 2])
def test_nodes_too_rare_for_a_float_leave_the_others_their_answers(count, no_direct_solve):
    """So far against the wind, the rest of the path makes no difference to its first nodes."""
    with pytest.warns(PrecisionWarning, match="beyond 1e308"):
        times = Walkers([chains.path(70, forward=1e-12)] * count, "async").encounter_times(1)
    short = ProductChain([chains.path(6, forward=1e-12)] * count, "async")
    np.testing.assert_allclose(times[:4], short.encounters([1] * count)[0][:4], rtol=1e-9)
    assert np.isnan(times[69])


def test_a_result_that_cancellation_would_ruin_is_refused(no_direct_solve):
    weights = np.array([[0, 1, 1e-30], [1e-6, 0, 1], [1e-6, 0, 1]])
    with pytest.raises(PrecisionError, match="six digits"):
        Walkers([chains.stochastic(weights)] * 3).first_passage_time(0, 1)
