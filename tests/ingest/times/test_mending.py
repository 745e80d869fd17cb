"""Dates that only their neighbours settle, or that are partly the wrong way round."""

from datetime import datetime

import pandas as pd
import pytest

from bikemeet_ingest import InputError
from support.trip_files import read, town_trips, write

DAY_FIRST, MONTH_FIRST = "%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M"
ISO, TURNED = "%Y-%m-%d %H:%M", "%Y-%d-%m %H:%M"


def trips(first, days):
    return town_trips("station_id", first=datetime(2024, *first, 8), days=days)


def written(frame, early, late=None):
    """Write dates up to the 12th in one form, and the rest in another."""

    def text(time):
        form = early if time.day <= 12 or late is None else late
        return form(time) if callable(form) else time.strftime(form)

    times = {name: frame[name].map(text) for name in ("start_time", "end_time")}
    return frame.assign(**times).to_csv(index=False)


def turned_serial(time):
    return (pd.Timestamp(time.strftime(TURNED)) - pd.Timestamp("1899-12-30")) / pd.Timedelta("1D")


@pytest.mark.parametrize("form", [DAY_FIRST, MONTH_FIRST])
def test_a_later_file_of_the_same_layout_settles_an_earlier_one(tmp_path, form):
    early, late = trips((3, 5), 1), trips((3, 14), 1)
    write(tmp_path / "a.csv", written(early, form))
    write(tmp_path / "b.csv", written(late, form))
    reading = read(tmp_path)
    assert (reading.times, reading.warned) == (read(early, late).times, "")
    write(tmp_path / "c.csv", written(trips((4, 14), 1), ({DAY_FIRST, MONTH_FIRST} - {form}).pop()))
    with pytest.raises(InputError, match=r"a\.csv: dates such as .* could be day first or month"):
        read(tmp_path)


@pytest.mark.parametrize(
    ("early", "late"),
    [
        (TURNED, DAY_FIRST),
        (TURNED, MONTH_FIRST),
        (TURNED, ISO),
        (MONTH_FIRST, DAY_FIRST),
        (turned_serial, DAY_FIRST),
    ],
)
def test_dates_that_a_spreadsheet_half_swapped_are_turned_back(tmp_path, early, late):
    frame = trips((6, 8), 28)
    reading = read(write(tmp_path / "a.csv", written(frame, early, late)))
    assert reading.times == read(frame).times
    assert "day and month are swapped in its dates up to the 12th" in reading.warned


def test_a_half_swap_is_seen_far_into_a_file(tmp_path):
    frame = pd.concat([trips((6, 1), 2)] * 20 + [trips((6, 3), 25)])
    assert (
        read(write(tmp_path / "a.csv", written(frame, TURNED, MONTH_FIRST))).times
        == read(frame).times
    )


def test_right_dates_stay_in_two_forms_or_far_apart(tmp_path):
    frame = pd.concat([trips((6, 1), 30), trips((1, 5), 6)])
    reading = read(write(tmp_path / "a.csv", written(frame[:30], ISO, DAY_FIRST)))
    assert (reading.times, reading.warned) == (read(frame[:30]).times, "")
    assert read(frame).times[0] == "2024-01-05 08:00:00"


def test_a_file_joined_from_both_orders_is_mended_or_refused(tmp_path):
    def joined(*months):
        first, second = (trips((month, 9), 10) for month in months)
        text = written(first, DAY_FIRST) + written(second, MONTH_FIRST).partition("\n")[2]
        return read(write(tmp_path / "a.csv", text)), read(first, second)

    reading, expected = joined(3, 4)
    assert reading.times == expected.times
    assert "both day first (13/03/2024) and month first (04/13/2024)" in reading.warned
    with pytest.raises(InputError, match=r"both day first .* could be either"):
        joined(9, 10)


@pytest.mark.parametrize(("copies", "none"), [(1, "1900-01-01 00:00"), (30, pd.NaT)])
def test_trips_without_a_start_time_count_in_flows(copies, none):
    timed = trips((6, 13), 3)
    untimed = timed.assign(start_time=none, end_time=none)
    reading = read(pd.concat([untimed] * copies + [timed], ignore_index=True))
    assert (reading.data.trips, reading.events) == (30 * copies + 30, read(timed).events)
    assert f"{30 * copies} of {30 * copies + 30} start times are missing" in reading.warned


def test_times_with_an_offset_move_to_the_zone_of_the_stations():
    local = town_trips("station_id", "lat", "lon")
    utc = local.assign(
        **{
            name: (local[name] - pd.Timedelta("2h")).dt.tz_localize("UTC")
            for name in local.columns[:2]
        }
    )
    reading = read(utc)
    assert (reading.data.timezone, reading.warned) == ("Europe/Paris", "")
    assert reading.times == read(local).times
    assert read(utc, timezone="europe/london").data.timezone == "Europe/London"
    assert read(local).data.timezone is None
    assert "times are in UTC" in read(utc.iloc[:, :4]).warned
