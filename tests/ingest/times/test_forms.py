import pytest

from bikemeet_ingest.database import open_database
from support.trip_files import as_csv, read, write

FORMS_OF_ONE_TIME = [
    *("2019-06-13 20:05:00", "2019-06-13T20:05:00.900", "2019-06-13 20:05", "2019/6/13 20:05"),
    *("2019-06-13 8:05 PM", "2019-06-13 08:05:00 p.m.", "2019-06-13 20:05:00+02:00"),
    *("13/06/2019 20:05", "13.6.19 20.05", "13-06-2019 20:05:00,5", "13/06/0019 20:05"),
    *("13 Jun 2019 20:05", "13-Jun-19 8:05pm", "13JUN2019:20:05:00", "2019 Jun 13 08:05:00 PM"),
    *("Thu, Jun 13, 2019, 8:05\u202fPM", "June 13th, 2019 at 8:05 PM", "2019-06-13 20:05:00 EDT"),
    *("20190613 200500", "20190613200500", "201906132005", "20190613T200500Z", "43629.836806"),
    *("1560456300", "1560456300000", "1560456300000000", "1560456300.4"),
    *("2019. 6. 13. 오후 8:05", "2019年06月13日 20:05", "2019년 06월 13일 20:05"),
]


@pytest.fixture(scope="module")
def evaluate():
    with open_database() as database:
        yield lambda macro, cell: database.run(f"SELECT {macro}", cell=cell).fetchone()[0]


def with_times(tmp_path, *rows, header=("start_time", "end_time"), **options):
    text = as_csv([("A", "B", *row) for row in rows], ("from", "to", *header))
    return read(write(tmp_path / "a.csv", text), **options)


def test_every_form_gives_the_same_time_wherever_it_is_in_the_file(tmp_path):
    reading = with_times(tmp_path, *((form, form) for form in FORMS_OF_ONE_TIME))
    assert reading.times == ["2019-06-13 20:05:00"] * 2 * len(FORMS_OF_ONE_TIME)


@pytest.mark.parametrize(
    ("cell", "clock"), [("12:05 AM", "00:05"), ("12:05 PM", "12:05"), ("24:00", "00:00")]
)
def test_the_ends_of_the_clock(evaluate, cell, clock):
    assert evaluate("strftime(any_time($cell, true), '%H:%M')", f"13/06/2019 {cell}") == clock


@pytest.mark.parametrize("cell", ["31/06/2019 08:00", "13/06/2019 25:00", "13/06/2019 08:61", "7"])
def test_a_time_that_does_not_exist_is_not_read(evaluate, cell):
    assert evaluate("any_time($cell, true)", cell) is None


@pytest.mark.parametrize(
    "cell", ["1214", "1,214.00", "0:20:14", "20m 14s", "0h 20min. 14sec.", "0 days 00:20:14.000"]
)
def test_forms_of_a_duration(evaluate, cell):
    assert evaluate("duration_seconds($cell, 1, false)", cell) == 1214


@pytest.mark.parametrize(
    ("header", "cell"),
    [("duration", "12"), ("duration", "720"), ("duration", "720000"), ("Duration (h)", "0.2")],
)
def test_a_duration_stands_in_for_the_end_time_in_any_unit(tmp_path, header, cell):
    reading = with_times(tmp_path, ("2019-06-13 08:00", cell), header=("start_time", header))
    assert reading.times[1] == "2019-06-13 08:12:00"


def test_a_senseless_duration_leaves_a_trip_without_an_end_time(tmp_path):
    rows = [("2019-06-13 08:00", cell) for cell in ("1e300", "-5", "9999999999999 years", "?")]
    reading = with_times(tmp_path, *rows, header=("start_time", "duration"))
    assert reading.times == ["2019-06-13 08:00:00"] * 8


def test_an_end_clock_without_a_date_may_pass_midnight(tmp_path):
    header = ("date", "start_time", "end_time")
    reading = with_times(tmp_path, ("2019-06-13", "23:55", "00:05"), header=header)
    assert reading.times == ["2019-06-13 23:55:00", "2019-06-14 00:05:00"]


def test_times_with_an_offset_move_to_the_given_zone_through_its_clock_change(tmp_path):
    rows = [("2019-10-27T00:50:00Z", "2019-10-26 21:10:00-04:00"), ("1561968000", "1561968600")]
    reading = with_times(tmp_path, *rows, timezone="Europe/Oslo")
    assert [time[5:16] for time in reading.times] == [
        *("07-01 10:00", "07-01 10:10", "10-27 02:10", "10-27 02:50")
    ]
    assert reading.warned == ""


@pytest.mark.parametrize(
    ("start", "has_times", "warning"),
    [
        ("2019-06-13 08:05:00+00:00", True, "times are in UTC"),
        ("2019-06-13 08:00", True, "rounded to the hour"),
        ("2019-06-13", False, "dates but no time of day"),
        ("03:53.4", False, "9 of 9 start times are missing, or have lost their date"),
    ],
)
def test_poor_times_still_give_the_flows_and_say_what_is_lost(tmp_path, start, has_times, warning):
    reading = with_times(tmp_path, *[(start, start)] * 9)
    assert reading.od == {("A", "B"): 9}
    assert reading.data.has_times == has_times == bool(reading.events)
    assert warning in reading.warned
