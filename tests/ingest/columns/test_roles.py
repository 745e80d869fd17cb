import pytest

from bikemeet_ingest import InputError
from bikemeet_ingest.columns.candidates import Column
from bikemeet_ingest.columns.roles import trip_roles
from support.trip_files import read, write


def roles_of(table, **overrides):
    """Return each role's header, for a table given as a mapping from header to values."""
    columns = [Column(n, header, tuple(table[header].split("|"))) for n, header in enumerate(table)]
    return {role: column.header for role, column in trip_roles(columns, overrides).items()}


ENDS = {"from": "1|2", "to": "2|1"}
TIMED = ENDS | {"start_time": "2024-06-03 08:00|2024-06-03 09:00"}


@pytest.mark.parametrize(
    "header",
    [
        *("user_id", "Usuario_Id", "Account", "passenger_count", "plan_duration", "payment_type"),
        *("start_station_description", "start_hour", "start_day", "Member Gender", "weight"),
        *("Departure temperature (C)", "Stopover duration (sec.)", "Number of stopovers"),
    ],
)
def test_a_column_that_only_sounds_useful_gets_no_role(header):
    table = TIMED | {"end_time": "2024-06-03 08:10|2024-06-03 09:10", header: "7|8"}
    assert header not in roles_of(table).values()


def test_a_bare_station_column_holds_ids_or_names_according_to_its_values():
    roles = roles_of({"Start station": "Quay|Old Mill", "End station": "JC018|72"})
    assert roles == {"start_station_name": "Start station", "end_station_id": "End station"}


def test_unknown_words_are_overlooked_when_nothing_else_names_the_station():
    roles = roles_of({"acme_start_station": "1", "acme_end_station": "2", "end_colour": "red"})
    assert roles == {"start_station_id": "acme_start_station", "end_station_id": "acme_end_station"}


@pytest.mark.parametrize(
    ("values", "is_ride_id"), [("501|502", True), ("1|2", False), ("7|7", False)]
)
def test_a_plain_id_is_the_rides_unless_it_numbers_rows_or_repeats(values, is_ride_id):
    assert ("ride_id" in roles_of(TIMED | {"id": values})) == is_ride_id


@pytest.mark.parametrize("header", ["count", "weigth", "Number of trips", "how_many"])
def test_the_count_of_an_od_table_is_found(header):
    assert roles_of(ENDS | {header: "4|17"})["count"] == header


def test_an_id_that_many_rides_share_is_not_the_rides_whatever_its_header():
    starts = "|".join(f"2024-06-03 08:{minute:02}" for minute in range(30))
    assert "ride_id" not in roles_of(ENDS | {"start_time": starts, "route_id": "|".join("ab" * 15)})


def test_an_end_date_without_a_clock_is_not_taken_for_midnight():
    assert "end_time" not in roles_of(TIMED | {"end_date": "2024-06-03|2024-06-03"})


def test_the_users_choice_outranks_the_headers_and_can_withdraw_a_role():
    table = TIMED | {"start_station_id": "8|9", "Whence": "3|4", "trip_id": "a|a"}
    roles = roles_of(table, start_station="whence", ride_id="")
    assert roles["start_station_id"] == "Whence"
    assert "ride_id" not in roles


def test_column_options_make_any_table_readable_and_a_mistyped_one_is_refused(tmp_path):
    path = write(tmp_path / "a.csv", "Export\nmistä;minne;milloin\nA;B;2024-06-03 08:00\n")
    columns = {"origin": "mistä", "end_station": "minne", "start_time": "milloin"}
    assert read(path, columns=columns).events[0] == ("A", "2024-06-03 08:00:00", -1, True)
    with pytest.raises(InputError, match="--column bike_id=pyora: no file has such a column"):
        read(path, columns=columns | {"bike_id": "pyora"})
