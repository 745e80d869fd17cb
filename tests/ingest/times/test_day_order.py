import pytest

from bikemeet_ingest import InputError
from bikemeet_ingest.times.day_order import decide_order
from support.trip_files import read, write

LONDON = ["Rental Id", "Bike Id", "StartStation Name"]


def day_first(*dates, end=None, file="trips.csv", headers=(), option=None):
    spans = [(date, end or date) for date in dates]
    return decide_order(spans, file=file, headers=headers, option=option).day_first


def test_a_date_past_the_twelfth_outranks_all_else():
    assert not day_first("06/01/2024", "06/13/2024", file="202401.csv", option=True)


def test_a_trip_past_midnight_ends_on_the_next_day():
    assert day_first("05/03/2023", end="06/03/2023")
    assert not day_first("03/05/2023", end="03/06/2023", headers=LONDON)


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        *((name, True) for name in ("202406-a.csv", "a_06-2024.csv", "1Jun24.csv", "2024_Q2.csv")),
        *((name, False) for name in ("2024-01.csv", "January 2024.csv", "202406.zip/q1-2024.csv")),
    ],
)
def test_the_files_name_tells_the_month(file, expected):
    assert day_first("01/06/2024", file=file) == expected


def test_dots_the_operator_and_the_language_tell_the_order():
    assert day_first("01.06.2024")
    assert day_first("01/06/2024", headers=LONDON)
    assert day_first("01/06/2024", headers=["Fecha_Retiro"])
    assert not day_first("01/06/2024", headers=LONDON, option=False)


@pytest.mark.parametrize("headers", [(), LONDON])
def test_without_evidence_or_with_conflicting_evidence_the_user_is_asked(headers):
    with pytest.raises(InputError, match=r"such as 06/01/2024 .*\nPass --day-first or --month"):
        day_first("06/01/2024", "06/02/2024", headers=headers)


def test_the_last_row_of_a_file_settles_its_first(tmp_path):
    text = "start,from,to\n" + "01/06/2024 08:00,A,B\n" * 900 + "13/06/2024 08:00,A,B\n"
    reading = read(write(tmp_path / "a.csv", text), day_first=False)
    assert reading.times[0] == "2024-06-01 08:00:00"
    assert "can only be day first" in reading.warned
