import json
from datetime import datetime

import openpyxl
import pandas as pd
import pytest

from bikemeet_ingest import InputError
from support.trip_files import HEADER, read, rides, write


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return read(write(tmp_path_factory.mktemp("clean") / "a.csv", rides(6))).result


def typed_rides():
    frame = pd.DataFrame(rides(6), columns=HEADER)
    times = dict.fromkeys(["started_at", "ended_at"], "datetime64[us]")
    return frame.astype(times | {"start_station_id": float, "end_station_id": int})


def test_every_sheet_of_a_workbook_is_read_with_its_typed_cells(tmp_path, clean):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as workbook:
        typed_rides()[:2].to_excel(workbook, sheet_name="one", index=False, startrow=2)
        typed_rides()[2:].to_excel(workbook, sheet_name="two", index=False)
    assert read(tmp_path / "a.xlsx").result == clean


def test_a_stray_cell_at_the_far_corner_of_a_sheet_is_refused(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active["A1"], workbook.active["XFD1048576"] = datetime(2024, 6, 1), 1
    workbook.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match="limit of 50,000,000 cells"):
        read(tmp_path / "a.xlsx")


def test_parquet_is_read_whatever_its_types(tmp_path, clean):
    typed_rides().to_parquet(tmp_path / "a.parquet")
    assert read(tmp_path / "a.parquet").result == clean


def test_json_records_are_read_as_a_list_or_one_a_line(tmp_path, clean):
    records = [dict(zip(HEADER, row, strict=True)) for row in rides(6)]
    write(tmp_path / "a.json", json.dumps({"trips": records[:3]}))
    write(tmp_path / "b.json", "\n".join(map(json.dumps, records[3:])))
    assert read(tmp_path).result == clean


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.xlsx", b"PK"), ("a.parquet", b"PAR1 and no more"), ("a.json", b'{"data": [')],
)
def test_a_damaged_file_is_named(tmp_path, name, content):
    with pytest.raises(InputError, match=f"{name}: cannot be read"):
        read(write(tmp_path / name, content))
