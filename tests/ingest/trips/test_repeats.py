import pytest

from bikemeet_ingest.trips import repeats
from support.trip_files import MILL, NOWHERE, QUAY, read, rides, trip, write


@pytest.mark.parametrize("keys_per_pass", [4, 1000])
def test_a_ride_id_counts_once_within_and_across_files(tmp_path, monkeypatch, keys_per_pass):
    monkeypatch.setattr(repeats, "_KEYS_PER_PASS", keys_per_pass)
    write(tmp_path / "a.csv", rides(6) + rides(1))
    write(tmp_path / "b.csv", rides(6, first=4))
    reading = read(tmp_path)
    assert (reading.data.trips, reading.dropped) == (10, {"duplicate": 3})


@pytest.mark.parametrize("names", ["ab", "ba"])
def test_the_fuller_copy_is_kept_whichever_comes_first(tmp_path, names):
    write(tmp_path / f"{names[0]}.csv", [trip(QUAY, NOWHERE, ride="R")])
    write(tmp_path / f"{names[1]}.csv", [trip(QUAY, MILL, ride="R")])
    assert read(tmp_path).dropped == {"duplicate": 1}


def test_ids_that_start_again_or_were_rounded_are_not_repeats(tmp_path):
    starts = {"17": ["2023-06-03 08:00", "2024-06-03 08:00"], "1.2E+15": ["2024-06-03 09:00"] * 2}
    rows = [trip(QUAY, MILL, start, ride=ride) for ride in starts for start in starts[ride]]
    assert read(write(tmp_path / "a.csv", rows)).data.trips == 4


def test_without_ids_riders_who_leave_together_are_kept_and_another_files_copy_is_not(tmp_path):
    together = trip(QUAY, MILL, "2024-06-03 08:00")
    write(tmp_path / "a.csv", [together] * 3)
    write(tmp_path / "b.csv", [together] * 2 + [trip(QUAY, MILL, "2024-06-03 08:00", bike="5")])
    reading = read(tmp_path)
    assert (reading.data.trips, reading.dropped) == (4, {"duplicate": 2})


def test_a_copy_that_went_through_a_spreadsheet_is_still_a_copy(tmp_path):
    head = "start_time,from,to,bike\n"
    write(
        tmp_path / "b.csv", head + "".join(f"2024-06-13 08:0{n}:59.{n},07,9,05\n" for n in range(9))
    )
    write(
        tmp_path / "a.csv", head + "".join(f"6/13/24 8:0{n + n // 5},7.0,9,5\n" for n in range(9))
    )
    write(tmp_path / "c.csv", head + "".join(f"0{n}:31.0,7,9,5\n" for n in range(9)))
    reading = read(tmp_path)
    assert (reading.od, reading.dropped) == ({("07", "9"): 9}, {"duplicate": 18})
    assert reading.times[0] == "2024-06-13 08:00:59"


def test_od_tables_add_up_unless_one_is_a_copy_of_another(tmp_path):
    write(tmp_path / "may.csv", "from,to,count\nA,B,3\nB,A,1\n")
    write(tmp_path / "may again.csv", "to;from;count\nA;B;1\nB;A;3\n")
    write(tmp_path / "june.csv", "from,to,count\nA,B,3\nB,A,2\n")
    reading = read(tmp_path)
    assert (reading.od, reading.dropped) == ({("A", "B"): 6, ("B", "A"): 3}, {"duplicate": 4})
