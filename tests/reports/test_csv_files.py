import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from bikemeet_reports import write_csv
from bikemeet_reports.csv_files import read_csv

PIECES = [*"'=+-@\t\r\n\",;| a0é東\\\x00\x1b\x9b\u202e\u2067\uff1d", "u001b", ";'", ";="]
TEXTS = st.lists(st.lists(st.sampled_from(PIECES), max_size=6).map("".join), min_size=1, max_size=8)


@settings(max_examples=150)
@given(names=TEXTS)
@example(names=["007", "NA", "", "1.50", "'=1", "-1"])
@example(names=["Sq;=2+2", 'Sq;"=2+2"', "Sq\t@A1", "Sq| +1", "Sq\n-1", " =1", "a\x00b", "a\x00c"])
def test_text_is_no_formula_by_any_delimiter_and_reads_back_the_same(tmp_path_factory, names):
    path = tmp_path_factory.getbasetemp() / "names.csv"
    write_csv(pd.DataFrame({"name": names, "number": 1, "again": names}), path)
    text = path.read_bytes().decode()
    for delimiter in ",;\t|":
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
        cells = [cell.lstrip(" ") for row in rows for cell in row]
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@\uff1d"))]
    assert not set(text) & set("\x00\x1b\x9b\u202e\u2067")
    assert read_csv(path, text_columns=["name", "again"])["name"].tolist() == names


def test_ordinary_names_and_negative_numbers_are_written_as_they_are(tmp_path):
    names = ["Main St - North", "Broadway @ 5th", "C:\\docks", "می\u200cد\u200f"]
    write_csv(pd.DataFrame({"name": names, "net": -1}), tmp_path / "x.csv")
    lines = (tmp_path / "x.csv").read_text(encoding="utf-8").splitlines()
    assert lines == ["name,net", *(f"{name},-1" for name in names)]


def test_names_in_a_file_of_the_first_release_are_not_taken_for_guards(tmp_path):
    (tmp_path / "x.csv").write_bytes(b"name\n'=1\nSq;=2\nSq;'=2\n' =2\n\\u0041\n")
    names = read_csv(tmp_path / "x.csv", text_columns=["name"])["name"].tolist()
    assert names == ["=1", "Sq;=2", "Sq;'=2", "' =2", "\\u0041"]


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


def test_categories_are_written_as_their_values(tmp_path):
    table = pd.DataFrame({"id": ["b", None, "=a", "b"], "count": [1, 2, 3, 4]})
    write_csv(table.astype({"id": "category"}), tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text() == "id,count\nb,1\n,2\n'=a,3\nb,4\n"
