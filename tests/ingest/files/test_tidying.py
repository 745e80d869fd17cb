import pytest

from bikemeet_ingest import InputError
from support.trip_files import read, write

HEAD = "start_time,end_time,start_station,end_station\n"
GOOD = "2024-06-03 08:00,2024-06-03 08:10,Quay,Mill\n"


def test_each_fault_costs_one_row_and_is_listed_with_its_line(tmp_path):
    faults = {
        "2024-06-03 08:00,2024-06-03 08:10,Quay\n": "4 cells and this line has 3",
        "2024-06-03 08:00,2024-06-03 08:10,Quay,Mill,more\n": "this line has 5",
        '2024-06-03 08:00,2024-06-03 08:10,"Quay,Mill\n': "a quote that is never closed",
        "2024-06-31 08:00,2024-06-03 08:10,Quay,Mill\n": "start time cannot be read: 2024-06-31",
        "2024-06-03 08:00,soon,Quay,Mill\n": "end time cannot be read: soon",
        ",,Total,\n": "start time is missing",
        "\0\0\0\0\n": "binary data",
        '2024-06-03 08:00,2024-06-03 08:10,"Qu\0ay",Mill\n': "binary data",
    }
    text = "June\n\n" + HEAD + "".join(4 * GOOD + "\n" + fault for fault in faults) + GOOD
    reading = read(write(tmp_path / "june.csv", text))
    bad = reading.data.bad_rows
    assert (reading.data.trips, reading.dropped) == (33, {"bad_row": 8})
    assert [text.splitlines(keepends=True)[line - 1] for line in bad["line"]] == list(faults)
    assert all(part in cause for part, cause in zip(faults.values(), bad["cause"], strict=True))
    assert set(bad["file"]) == {(tmp_path / "june.csv").as_posix()}


def test_two_stray_quotes_do_not_swallow_the_rows_between_them(tmp_path):
    opening, closing = GOOD.replace("Mill", '"Mill'), GOOD.replace("Mill", 'Mill"')
    reading = read(write(tmp_path / "a.csv", HEAD + opening + 9 * GOOD + closing))
    assert reading.data.rows_read == 11


def test_a_quoted_cell_may_span_lines(tmp_path):
    text = "Title\n" + HEAD + GOOD.replace("Quay", '"Old\nQuay"') + GOOD
    assert read(write(tmp_path / "a.csv", text)).od == {
        ("Old Quay", "Mill"): 1,
        ("Quay", "Mill"): 1,
    }


def test_rows_that_a_spreadsheet_wrapped_in_quotes_are_unwrapped(tmp_path):
    text = '"from,to"\n"""Quay, north"",Mill"\nMill,Mill\n'
    assert read(write(tmp_path / "a.csv", text)).od == {
        ("Quay, north", "Mill"): 1,
        ("Mill", "Mill"): 1,
    }


def test_blank_rows_and_repeated_headers_are_not_rows_even_without_times(tmp_path):
    reading = read(write(tmp_path / "a.csv", "from,to\nA,B\n,\nfrom,to\nB,A\n"))
    assert (reading.data.rows_read, reading.od) == (2, {("A", "B"): 1, ("B", "A"): 1})


def test_a_file_much_of_which_is_unreadable_is_an_error(tmp_path):
    with pytest.raises(InputError, match=r"a\.csv: 6 of 20 rows cannot be read; on line 16"):
        read(write(tmp_path / "a.csv", HEAD + 14 * GOOD + 6 * "cut short\n"))


def test_a_file_as_long_as_a_spreadsheet_is_suspected_of_being_cut(tmp_path):
    reading = read(write(tmp_path / "a.csv", "from,to\n" + "1,2\n" * 1_048_575))
    assert "1,048,575 rows, just as many as fit in a spreadsheet" in reading.warned
