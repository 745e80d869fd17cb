import csv

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from bikemeet_reports import write_csv
from bikemeet_reports.csv_files import read_csv

TEXTS = st.lists(st.text("'=+-@\t\r\n\", a0é東"), min_size=1, max_size=8)


@given(names=TEXTS)
@example(names=["007", "NA", "", "1.50", "'=1", "-1"])
def test_text_never_starts_a_formula_and_reads_back_the_same(tmp_path_factory, names):
    path = tmp_path_factory.getbasetemp() / "names.csv"
    write_csv(pd.DataFrame({"name": names, "number": -1}), path)
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    assert not [row for row in rows if row["name"].startswith(tuple("=+-@\t\r"))]
    assert [row["number"] for row in rows] == ["-1"] * len(names)
    assert read_csv(path, text_columns=["name"])["name"].tolist() == names


def test_numbers_keep_twelve_digits(tmp_path):
    values = np.random.default_rng(0).lognormal(0, 20, 200)
    write_csv(pd.DataFrame({"x": values}), tmp_path / "x.csv")
    assert np.loadtxt(tmp_path / "x.csv", skiprows=1) == pytest.approx(values, rel=5e-12, abs=0)


def test_exact_numbers_read_back_bit_for_bit(tmp_path):
    values = np.random.default_rng(0).lognormal(0, 20, 200)
    write_csv(pd.DataFrame({"x": values}), tmp_path / "x.csv", exact=True)
    assert np.loadtxt(tmp_path / "x.csv", skiprows=1).tolist() == values.tolist()


def test_missing_infinite_and_whole_values_have_one_spelling(tmp_path):
    whole = pd.array([1, None, 3], dtype="Int64")
    frame = pd.DataFrame({"a": [np.nan, np.inf, -0.0], "b": whole, "c": [True, False, True]})
    write_csv(frame, tmp_path / "x.csv")
    assert (tmp_path / "x.csv").read_bytes() == b"a,b,c\n,1,True\ninf,,False\n0,3,True\n"
