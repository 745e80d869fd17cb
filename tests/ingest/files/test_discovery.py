import json

import pytest

from bikemeet_ingest import InputError, add_to_store
from bikemeet_ingest.files.discovery import find_files
from support.trip_files import read, rides, write


def names_in(folder):
    return [file.path.relative_to(folder).as_posix() for file in find_files([folder])]


def test_folders_are_searched_to_any_depth_without_hidden_and_foreign_files(tmp_path):
    wanted = ["2024/june.CSV", "may.zip"]
    for name in [*wanted, ".part.csv", "~$may.xlsx", "__MACOSX/a.csv", ".git/a.csv", "map.png"]:
        write(tmp_path / name, "x")
    assert names_in(tmp_path) == wanted


def test_a_file_given_twice_is_read_once(tmp_path):
    june = write(tmp_path / "june.csv", "x")
    assert [(file.path, file.named) for file in find_files([june, tmp_path])] == [(june, True)]


@pytest.mark.parametrize(
    ("marker", "content"),
    [
        (".bikemeet-files.json", {"od.csv": "", "generated-1.csv": ""}),
        ("summary.json", {"rows_read": 1, "dropped": {}}),
    ],
)
def test_an_earlier_report_is_not_input(tmp_path, marker, content):
    write(tmp_path / marker, json.dumps(content))
    for name in ("od.csv", "generated-1.csv", "other/od.csv"):
        write(tmp_path / name, "x")
    assert names_in(tmp_path) == ["generated-1.csv", "other/od.csv"]


def test_a_store_inside_a_folder_does_not_double_its_trips(tmp_path):
    write(tmp_path / "june.csv", rides(3))
    add_to_store([tmp_path], tmp_path / "store")
    assert names_in(tmp_path) == ["june.csv"]


def test_a_missing_path_and_an_empty_folder_are_named(tmp_path):
    with pytest.raises(InputError, match=r"june\.csv: no such file"):
        find_files([tmp_path / "june.csv"])
    with pytest.raises(InputError, match="no trip files in this folder"):
        find_files([tmp_path])


def test_other_tables_in_a_folder_are_skipped_with_a_warning_and_notes_without(tmp_path):
    write(tmp_path / "june.csv", rides(3))
    write(tmp_path / "weather.csv", "date,rain,source\n2024-06-01,3,gauge\n")
    write(tmp_path / "README.txt", "Trips, from the start to the end of June.\n")
    reading = read(tmp_path)
    assert [item["kind"] for item in reading.data.inputs] == ["skipped", "trips", "skipped"]
    assert len(reading.data.warnings) == 1
    assert "weather.csv: skipped" in reading.warned


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("date,rain\n2024-06-01,3\n", "no start or end station among: date, rain"),
        ("", "empty"),
        (bytes(range(256)) * 4, "not a table of trips"),
        ("id,name,lat,lon\n1,Quay,50.1,4.1\n", "holds stations but no trips"),
        ("start_time,start_station,end_station\n", "there are no rows"),
    ],
    ids=["weather", "empty", "binary", "stations", "header"],
)
def test_a_named_file_without_trips_is_a_short_error(tmp_path, content, message):
    with pytest.raises(InputError, match=message) as caught:
        read(write(tmp_path / "june.csv", content))
    assert "june.csv" in str(caught.value)
    assert len(str(caught.value).splitlines()) <= 2


def test_trips_that_lack_a_station_column_are_never_skipped(tmp_path):
    write(tmp_path / "june.csv", rides(3))
    write(tmp_path / "july.csv", "start_time,start_station,whither\n2024-07-01 08:00,1,2\n")
    with pytest.raises(InputError, match=r"july\.csv.*no end station.*\n.*end_station=HEADER"):
        read(tmp_path)


def test_characters_that_mean_something_to_sql_or_globs_are_plain_in_paths(tmp_path):
    write(tmp_path / "it's here" / "year=2024" / "june1.csv", rides(5))
    odd = write(tmp_path / "it's here" / "year=2024" / "june[1].csv", rides(3))
    assert read(odd).data.trips == 3
