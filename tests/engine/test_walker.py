import numpy as np
import pytest

from bikemeet.engine import ChainError, PrecisionError, Walker, Walkers
from bikemeet.engine.single import eigenpairs
from support import chains


@pytest.mark.parametrize("kind", chains.KINDS)
def test_the_stationary_distribution_is_unchanged_by_a_step(kind):
    matrix = kind(np.random.default_rng(1), 23)
    shares = Walker(matrix).stationary.to_numpy()
    assert shares.sum() == pytest.approx(1)
    np.testing.assert_allclose(shares @ matrix, shares, rtol=1e-13)


def test_tiny_stationary_probabilities_are_accurate_in_relative_terms():
    shares = Walker(chains.path(60, forward=1e-4)).stationary.to_numpy()
    np.testing.assert_allclose(shares[2:-1] / shares[1:-2], 1e-4, rtol=1e-13)


def test_stationary_probabilities_too_small_for_a_float_are_refused():
    with pytest.raises(PrecisionError, match="1e308"):
        Walker(chains.path(100, forward=1e-4)).stationary.sum()


@pytest.mark.parametrize("period", [1, 2, 3, 7, 12])
def test_the_period_is_found(period):
    assert Walker(chains.periodic(np.random.default_rng(2), 12, period)).period == period


@pytest.mark.parametrize("kind", [chains.dense, chains.reversible, chains.directed_cycle])
def test_eigenpairs_rebuild_the_matrix(kind):
    matrix = kind(np.random.default_rng(3), 9)
    walker = Walker(matrix)
    rebuilt = walker.eigenvectors * walker.eigenvalues @ walker.left_eigenvectors
    np.testing.assert_allclose(rebuilt, matrix, atol=1e-12)
    np.testing.assert_allclose(walker.left_eigenvectors[0] / 3, walker.stationary, atol=1e-12)


def test_eigenvalues_come_by_modulus_then_real_part_then_imaginary_part():
    walker = Walker(chains.cycle(4))
    np.testing.assert_allclose(walker.eigenvalues, [1, 1j, -1j, -1], atol=1e-14)
    np.testing.assert_allclose(walker.leading_eigenvalues(9), [1, 1j, -1j, -1], atol=1e-14)


def test_a_defective_matrix_has_no_left_eigenvectors_to_give():
    with pytest.raises(PrecisionError, match="defective"):
        Walker(chains.defective(np.random.default_rng(4), 12)).left_eigenvectors.sum()


@pytest.mark.parametrize(
    "kind", [chains.thin, chains.periodic, chains.reversible, chains.directed_cycle]
)
def test_leading_eigenvalues_of_a_large_chain_are_the_first_of_them_all(kind):
    walker = Walker(kind(np.random.default_rng(5), 420))
    np.testing.assert_allclose(walker.leading_eigenvalues(12), walker.eigenvalues[:12], atol=1e-9)


# In the last, polishing moves an eigenvalue by under 1e-6, and yet leaves it 2.5e-10 off.
@pytest.mark.parametrize(("seed", "count"), [(5, 1), (5, 12), (5, 30), (5, 45), (1, 26)])
def test_leading_eigenvalues_are_as_sharp_when_passage_times_have_found_the_modes(seed, count):
    rng = np.random.default_rng(seed)
    places = rng.random((480, 2))
    km = np.linalg.norm(places[:, None] - places, axis=2)
    walker = Walker(rng.poisson(30 * np.exp(-9 * km)) + np.eye(480), normalize=True)
    Walkers([walker] * 2).encounter_times()
    exact = np.linalg.eigvals(walker.matrix)
    found = walker.leading_eigenvalues(count)
    np.testing.assert_allclose(abs(found), np.sort(abs(exact))[::-1][:count], atol=1e-10)
    assert abs(found[:, None] - exact).min(axis=1).max() < 1e-10
    assert count > 12 or eigenpairs._from_slow_modes(walker._chain, count) is not None


def test_asking_for_no_eigenvalue_is_refused():
    with pytest.raises(ChainError, match="at least one"):
        Walker([[1]]).leading_eigenvalues(0)


def test_changing_an_input_or_a_result_does_not_change_the_walker():
    matrix = chains.path(3)
    walker = Walker(matrix)
    matrix[:] = 0
    shares, values = walker.stationary, walker.eigenvalues
    shares[:], values[:] = 0, 0
    assert walker.stationary.tolist() == [0.25, 0.5, 0.25]
    assert walker.eigenvalues[0] == 1
