"""Large chains take other routes than small ones. Each must be chosen rightly, and be exact."""

import weakref

import numpy as np
import pytest
from scipy import sparse
from threadpoolctl import threadpool_limits

from bikemeet import networks
from bikemeet.engine import PrecisionError, Walker, Walkers
from bikemeet.engine.arrays import compact
from bikemeet.engine.single import chain, slow_modes
from bikemeet.engine.single.by_spectrum import ModalFlow, ModalSteps
from bikemeet.engine.single.by_squaring import SquaredSteps
from bikemeet.engine.watching import watched
from support import chains
from support.product_chain import ProductChain

pytestmark = pytest.mark.usefixtures("no_direct_solve")

SIZE = 110
MODES = ["sync", "async", "continuous"]
QUICK_KINDS = [kind for kind in chains.KINDS if "cycle" not in kind.__name__]


def results(matrices, mode, rates):
    walkers = Walkers(matrices, mode, rates=rates if mode == "continuous" else None)
    start = [0] * (len(matrices) - 1) + [2]
    return np.array(
        [
            *(walkers.encounter_times(origin) for origin in (None, start)),
            *(walkers.encounter_sd(origin) for origin in (None, start)),
        ]
    )


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", chains.KINDS)
def test_modes_agree_with_the_direct_solve(kind, mode, all_chains_are_large):
    rng = np.random.default_rng(1)
    matrices, rates = [kind(rng, 8)] * 2, 10 ** rng.uniform(-1, 1, (2, 8))
    direct = ProductChain(matrices, mode, rates)
    (mean, sd), (mean_from, sd_from) = direct.encounters(), direct.encounters([0, 2])
    np.testing.assert_allclose(results(matrices, mode, rates), [mean, mean_from, sd, sd_from], 1e-9)
    meeting = Walkers(matrices, mode, rates=rates if mode == "continuous" else None).first_meeting(
        0
    )
    assert meeting.mean_time == pytest.approx(direct.first_meeting([0, 0])[0], rel=1e-9)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", QUICK_KINDS)
def test_large_chains_agree_with_squaring(kind, mode, monkeypatch):
    rng = np.random.default_rng(2)
    matrices, rates = [kind(rng, SIZE)] * 3, [10 ** rng.uniform(-1.5, 1.5, SIZE)] * 3
    quick = results(matrices, mode, rates)
    monkeypatch.setattr(chain, "_ALWAYS_SQUARED", SIZE)
    np.testing.assert_allclose(quick, results(matrices, mode, rates), rtol=1e-9)


@pytest.mark.parametrize("mode", MODES)
def test_the_first_meeting_on_a_large_chain_agrees_with_squaring(mode, monkeypatch):
    rng = np.random.default_rng(3)
    matrices = [chains.thin(rng, SIZE), chains.periodic(rng, SIZE)]
    rates = 10 ** rng.uniform(-1, 1, (2, SIZE)) if mode == "continuous" else None
    monkeypatch.setattr("bikemeet.engine.joint.team.BATCH_FLOATS", 2**17)
    quick = Walkers(matrices, mode, rates=rates).first_meeting([0, 1])
    monkeypatch.undo()
    monkeypatch.setattr(chain, "_ALWAYS_SQUARED", SIZE)
    careful = Walkers(matrices, mode, rates=rates).first_meeting([0, 1])
    assert quick.mean_time == pytest.approx(careful.mean_time, rel=1e-9)
    np.testing.assert_allclose(quick.where, careful.where, rtol=1e-9, atol=1e-14)


@pytest.mark.parametrize("mode", MODES)
def test_the_closed_form_for_a_reversible_pair_is_exact(mode, all_chains_are_large):
    matrices = [chains.path(6), chains.path(6, forward=2)]
    rates = np.linspace(1, 3, 12).reshape(2, 6) if mode == "continuous" else None
    direct = ProductChain(matrices, mode, rates)
    expected = np.mean([direct.encounters([node, node])[0] for node in range(6)])
    together = Walkers(matrices, mode, rates=rates).global_time(start="together")
    assert together == pytest.approx(expected, rel=1e-9)


def test_each_kind_of_chain_gets_the_cheapest_route_that_is_sound():
    rng = np.random.default_rng(4)
    fast, ring, streak = (
        Walker(matrix)._chain
        for matrix in (chains.thin(rng, SIZE), chains.cycle(SIZE), chains.lazy_defective(rng, SIZE))
    )
    assert isinstance(fast.quick_steps, ModalSteps)
    assert fast.spectrum.onset > 0
    assert isinstance(ring.quick_flow, ModalFlow)
    assert ring.spectrum.onset == 0
    assert isinstance(streak.quick_steps, SquaredSteps)


def test_equal_rates_that_make_a_small_jordan_block_need_no_squaring():
    rng = np.random.default_rng(5)
    weights = chains.dense(rng, SIZE)
    # Two like detours of two nodes each, on which the walker moves at one rate.
    weights[:4], weights[:, [1, 3]] = np.eye(SIZE)[[1, 9, 3, 9]], 0
    weights[0, 1] = weights[2, 3] = 1
    rates = np.append([1, 1, 1, 1], 10 ** rng.uniform(0, 2, SIZE - 4))
    slowed = Walker(chains.stochastic(weights))._chain.with_rates(rates)
    assert slowed.spectrum.noise > 1e-10
    assert isinstance(slowed.quick_flow, ModalFlow)
    walkers = Walkers([chains.stochastic(weights)] * 2, "continuous", rates=[rates] * 2)
    quick = walkers.encounter_times([0, 2])
    walkers._team.attempts = lambda: [True]
    np.testing.assert_allclose(quick, walkers.encounter_times([0, 2]), rtol=1e-10)


def test_a_doubtful_result_is_computed_again_by_the_careful_route(all_chains_are_large):
    matrices = [chains.nearly_decomposable(np.random.default_rng(6), 6, coupling=1e-10)] * 2
    expected = ProductChain(matrices).encounters()[0]
    np.testing.assert_allclose(Walkers(matrices).encounter_times(), expected, rtol=1e-9)


def test_a_defective_chain_too_large_to_square_is_refused(monkeypatch):
    monkeypatch.setattr(chain, "_NEVER_SQUARED", SIZE - 1)
    matrix = chains.lazy_defective(np.random.default_rng(7), SIZE)
    with pytest.raises(PrecisionError, match="ill-conditioned"):
        Walkers([matrix] * 2).encounter_times()


def test_one_decomposition_serves_every_number_of_walkers_and_mode(monkeypatch):
    calls = []

    def counted(matrix):
        calls.append(matrix)
        return slow_modes.slow_spectrum(matrix)

    monkeypatch.setattr(chain, "slow_spectrum", counted)
    matrix = chains.thin(np.random.default_rng(8), SIZE)
    walker = Walker(matrix)
    for count in (2, 3):
        Walkers([walker] * count).encounter_sd()
        Walkers([walker] * count, "async").encounter_times(0)
        Walkers([walker] * count, "continuous", rates=[0.2] * count).encounter_times()
    assert len(calls) == 1
    Walkers([matrix, matrix.copy(), matrix.tolist()]).encounter_times()
    assert len(calls) == 2


@pytest.mark.parametrize("mode", MODES)
def test_results_repeat_bit_for_bit(mode):
    rng = np.random.default_rng(9)
    matrices, rates = [chains.thin(rng, SIZE)] * 2, rng.uniform(1, 9, (2, SIZE))
    np.testing.assert_array_equal(results(matrices, mode, rates), results(matrices, mode, rates))


def test_the_slow_modes_of_a_long_ring_are_sharpened_so_that_it_needs_no_squaring(monkeypatch):
    monkeypatch.setattr(chain, "_NEVER_SQUARED", 0)
    times = Walkers([networks.normal(networks.ring(1001))] * 2).encounter_times(1)
    np.testing.assert_allclose(times, networks.levy_ring_times(1001, (np.inf,) * 2), rtol=4e-11)


def test_fewer_short_powers_and_blocks_of_rows_change_nothing(monkeypatch):
    matrix = chains.thin(np.random.default_rng(12), SIZE)
    expected = Walkers([matrix] * 2).encounter_times()
    monkeypatch.setattr("bikemeet.engine.single.powers._FLOATS_KEPT", 0)
    monkeypatch.setattr("bikemeet.engine.arrays._ROWS_IN_A_BLOCK", 25)
    walker = Walker(matrix)
    np.testing.assert_allclose(Walkers([walker] * 2).encounter_times(), expected, rtol=1e-11)
    assert walker._chain.spectrum.onset > 0


def assert_exact_by_stepping(walker):
    matrix, stationary = walker.matrix.to_numpy(), walker.stationary.to_numpy()
    power, echoes = np.eye(len(matrix)), 0
    for _ in range(1500):
        power, echoes = power @ matrix, echoes + power.diagonal() ** 2 - stationary**2
        if abs(power - stationary).max() < 1e-15:
            break
    expected = (echoes + stationary**2) / stationary**2
    np.testing.assert_allclose(Walkers([walker] * 2).encounter_times(), expected, rtol=1e-11)


@pytest.mark.parametrize(("reach", "onsets"), [(100, {11}), (8, {15, 20, 25})])
def test_a_well_filled_chain_is_exact_at_the_short_cut_and_past_it(reach, onsets):
    apart = abs(np.subtract.outer(np.arange(200), np.arange(200)))
    walker = Walker(
        np.random.default_rng(4).random((200, 200)) / (reach + apart) ** 3, normalize=True
    )
    assert_exact_by_stepping(walker)
    assert walker._chain.spectrum.onset in onsets


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(("size", "share", "onset"), [(600, 0.095, 15), (300, 0.06, 21)])
def test_a_thinner_chain_is_exact_by_sparse_and_dense_products(size, share, onset, threads):
    walker = Walker(np.random.default_rng(5).random((size, size)) < share, normalize=True)
    with threadpool_limits(threads, "blas"):
        assert sparse.issparse(compact(walker.matrix.to_numpy())) == (threads == 1)
        assert_exact_by_stepping(walker)
    assert walker._chain.spectrum.onset == onset


@pytest.mark.parametrize("moves", [4, 12, 40, 200])
def test_the_share_that_a_watcher_is_told_nears_one_as_the_powers_end(moves, monkeypatch):
    monkeypatch.setattr("bikemeet.engine.single.powers._FLOATS_KEPT", 0)
    monkeypatch.setattr("bikemeet.engine.arrays._ROWS_IN_A_BLOCK", 100)
    rng, shares = np.random.default_rng(6), []
    counts = np.roll(np.eye(400), 1, axis=1) + (rng.random((400, 400)) < moves / 400)
    with watched(shares.append):
        onset = slow_modes.slow_spectrum(counts / counts.sum(axis=1, keepdims=True)).onset
    assert 0.65 < shares[-1] <= 1
    assert len(shares) > 0.65 * (onset - 6) / 3 * 4, "it reached the end long before the work did"


def test_a_decomposition_is_freed_with_its_walkers_and_not_at_some_later_collection():
    walkers = Walkers([chains.thin(np.random.default_rng(10), SIZE)] * 2, "async")
    walkers.encounter_times()
    vectors = weakref.ref(walkers.walkers[0]._chain.spectrum.right)
    del walkers
    assert vectors() is None


@pytest.mark.parametrize("kind", [chains.thin, chains.nearly_periodic, chains.lazy_defective])
def test_thinning_out_the_steps_of_a_first_meeting_changes_nothing(kind, monkeypatch):
    walker = Walker(kind(np.random.default_rng(11), SIZE))
    thinned = Walkers([walker] * 3)
    meeting, steps = thinned.first_meeting([0, 1, 2]), thinned._team._quick_joint
    counts = [sum(part.steps.count for part in plan) for plan in (steps._plan, steps._thin_plan)]
    assert counts[1] < 0.6 * counts[0]
    monkeypatch.setattr("bikemeet.engine.joint.moments._THIN_FROM", np.inf)
    whole = Walkers([walker] * 3).first_meeting([0, 1, 2])
    assert meeting.mean_time == pytest.approx(whole.mean_time, rel=1e-11)
    np.testing.assert_allclose(meeting.where, whole.where, rtol=0, atol=1e-12)
