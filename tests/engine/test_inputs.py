import io

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from bikemeet.engine import ChainError, Walker, Walkers
from support import chains

MATRIX = chains.dense(np.random.default_rng(1), 3)
OTHER = chains.thin(np.random.default_rng(2), 3)


def labelled(matrix, labels="abc"):
    return pd.DataFrame(matrix, index=list(labels), columns=list(labels))


@pytest.mark.parametrize(
    "form", [np.ndarray.tolist, np.asfortranarray, sparse.csr_array, sparse.lil_matrix, Walker]
)
def test_every_form_of_a_matrix_gives_the_same_times(form):
    expected = Walkers([MATRIX, OTHER]).encounter_times([0, 1])
    pd.testing.assert_series_equal(Walkers([form(MATRIX), OTHER]).encounter_times([0, 1]), expected)


def test_rows_rounded_to_single_precision_are_accepted():
    single = Walker(MATRIX.astype(np.float32)).stationary
    np.testing.assert_allclose(single, Walker(MATRIX).stationary, rtol=1e-6)


def test_labels_align_columns_walkers_and_rates():
    rates = pd.Series([1.0, 2, 3], index=list("abc"))
    shuffled = labelled(OTHER).loc[list("cab"), list("bca")]
    walkers = Walkers([labelled(MATRIX), shuffled], "continuous", rates=[rates, rates[::-1]])
    plain = Walkers([MATRIX, OTHER], "continuous", rates=[[1, 2, 3]] * 2)
    times = walkers.encounter_times(["c", "a"])
    assert times.index.tolist() == ["a", "b", "c"]
    np.testing.assert_allclose(times, plain.encounter_times([2, 0]), rtol=1e-12)


def test_a_plain_list_of_rates_follows_its_own_walkers_order():
    backward = labelled(OTHER).iloc[::-1, ::-1]
    rates = [{"b": 2, "a": 1, "c": 3}, [6, 5, 4]]
    walkers = Walkers([labelled(MATRIX), backward], "continuous", rates=rates)
    plain = Walkers([MATRIX, OTHER], "continuous", rates=[[1, 2, 3], [4, 5, 6]])
    np.testing.assert_allclose(walkers.encounter_times(), plain.encounter_times(), rtol=1e-12)


@pytest.mark.parametrize("labels", [[0, 1, 2], ["5329.10", "007", "12"]])
def test_a_matrix_survives_a_trip_through_csv(labels):
    original = labelled(MATRIX, labels)
    read = pd.read_csv(io.StringIO(original.iloc[:, ::-1].to_csv()), index_col=0)
    times = Walkers([read, original]).encounter_times([str(labels[2]), labels[0]])
    np.testing.assert_allclose(times, Walkers([MATRIX] * 2).encounter_times([2, 0]), rtol=1e-12)


def test_labels_that_only_read_alike_stay_apart():
    walkers = Walkers([labelled(MATRIX, [0, "0", "00"])] * 2)
    assert walkers.return_time("0") == Walkers([MATRIX] * 2).return_time(1)
    with pytest.raises(ChainError, match="there is no node"):
        walkers.return_time("0.0")


@pytest.mark.parametrize("weights", [(1000 * MATRIX).astype(int), np.full((3, 3), 0.333)])
def test_counts_and_rounded_chances_are_normalised_on_request(weights):
    with pytest.raises(ChainError, match="normalize=True"):
        Walker(weights)
    expected = Walker(chains.stochastic(weights)).stationary
    pd.testing.assert_series_equal(Walker(weights, normalize=True).stationary, expected)


def test_a_chance_that_rounding_put_below_zero_is_zero():
    assert Walker([[-2e-16, 1], [1, -2e-16]]).period == 2


def test_a_plain_array_takes_the_labels_of_its_companion():
    assert Walkers([MATRIX, labelled(OTHER)]).first_meeting("a").where.index.tolist() == list("abc")


def test_whole_number_labels_are_labels_and_not_positions():
    time = Walkers([labelled(MATRIX, [2, 0, 1])] * 2).first_passage_time([2, 0], [1, 1])
    assert time == Walkers([MATRIX] * 2).first_passage_time([0, 1], [2, 2])


def test_pairs_can_be_labels():
    walkers = Walkers([labelled(MATRIX, [(0, 0), (0, 1), (1, 1)])] * 2)
    expected = Walkers([MATRIX] * 2).first_passage_time([0, 1], 2)
    assert walkers.first_passage_time([(0, 0), (0, 1)], (1, 1)) == expected


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (np.ones((2, 3)) / 3, r"square.*\(2, 3\)"),
        (np.empty((0, 0)), "not empty"),
        ([[1], [0.5, 0.5]], "different lengths"),
        ([["a"]], "real numbers"),
        ([[1j]], "real numbers"),
        (labelled([[0, 1], [np.nan, 1]], "ab"), "row 'b' has NaN"),
        ([[np.inf, 0], [0, 1]], "row 0 has NaN or inf"),
        ([[0, 1], [1.5, -0.5]], "negative, as in row 1"),
        ([[0, 1], [1, -1e-9]], "negative, as in row 1"),
        ([[0, 1], [0, 0]], "no move leaves 1"),
        (MATRIX.T, "columns sum to one.*Transpose"),
        (MATRIX.T.round(4), "columns sum to one.*Transpose"),
        ([[0, 1], [0.5, 0.499]], "row 1 sums to 0.999"),
        (labelled([[0, 1, 0], [1, 0, 0], [0, 1, 0]]), r"2 groups.*\['a', 'b'\], \['c'\]"),
        (labelled(MATRIX, "aab"), "'a' is repeated"),
        (pd.DataFrame(MATRIX, index=list("abc"), columns=list("abd")), "lack 'c'"),
        (sparse.eye_array(10_001), "limit of 10,000"),
    ],
)
def test_a_bad_matrix_is_refused_with_its_fault(matrix, message):
    with pytest.raises(ChainError, match=message):
        Walker(matrix)


@pytest.mark.parametrize(
    ("matrices", "options", "message"),
    [
        ([], {}, "1 to 20"),
        ([MATRIX] * 21, {}, "1 to 20"),
        (MATRIX, {}, "a matrix for each walker"),
        ([MATRIX, [[1]]], {}, "3 and 1"),
        ([labelled(MATRIX), labelled(MATRIX, "abd")], {}, "lack 'c'"),
        ([MATRIX], {"mode": "fast"}, "unknown mode 'fast'"),
        ([MATRIX], {"mode": "continuous"}, "give rates"),
        ([MATRIX], {"rates": [1]}, "give rates"),
        ([MATRIX] * 2, {"mode": "continuous", "rates": [1]}, "each of the 2"),
        ([MATRIX] * 2, {"mode": "continuous", "rates": {1: 5, 2: 5}}, "list of rates"),
        ([MATRIX] * 2, {"mode": "continuous", "rates": {1, 2}}, "list of rates"),
        ([MATRIX], {"mode": "continuous", "rates": 1}, "list of rates"),
        ([MATRIX], {"mode": "continuous", "rates": [[1, 2]]}, "3 rates"),
        ([MATRIX], {"mode": "continuous", "rates": [[1, 0, np.nan]]}, "not at 1, 2"),
        ([MATRIX], {"mode": "continuous", "rates": [pd.Series([1.0] * 4)]}, "also have 3"),
    ],
)
def test_a_bad_set_of_walkers_is_refused(matrices, options, message):
    with pytest.raises(ChainError, match=message):
        Walkers(matrices, **options)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda pair: pair.encounter_times([0, 1, 2]), "2 walkers, not 3"),
        (lambda pair: pair.encounter_times([0, -1]), "no node -1"),
        (lambda pair: pair.first_meeting("a"), "no node 'a'"),
        (lambda pair: pair.first_meeting([[0], [1]]), r"no node \[0\]"),
        (lambda pair: pair.encounter_times({0: 2, 1: 2}), "a dict does not say"),
        (lambda pair: pair.first_meeting({0, 1}), "a set does not say"),
        (lambda pair: pair.first_passage_cdf(0, 1, [1, -1]), "at least 0; got -1"),
        (lambda pair: pair.encounter_cdf(np.nan), "at least 0; got nan"),
        (lambda pair: pair.encounter_quantile(50), "between 0 and 1.*got 50"),
        (lambda pair: pair.first_meeting_quantile(0, "half"), "real numbers"),
        (lambda pair: pair.occupation(0, 0, -1), "at least 0"),
        (lambda pair: pair.occupation(0, 0, 1.5), "whole steps"),
        (lambda pair: pair.global_time(start="apart"), "'stationary' or 'together'"),
    ],
)
def test_a_bad_question_is_refused(ask, message):
    with pytest.raises(ChainError, match=message):
        ask(Walkers([MATRIX] * 2))
