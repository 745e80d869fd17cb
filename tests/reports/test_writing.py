import json
import shutil
import subprocess
import sys
import zipfile
from dataclasses import replace

import geopandas as gpd
import numpy as np
import openpyxl
import pandas as pd
import pytest
from PIL import Image

from bikemeet_reports import (
    OutputError,
    SetAsideWarning,
    check_destination,
    read_report,
    workbook_cells,
    write_report,
    write_validation,
)
from support.reports import (
    AWKWARD_NAMES,
    small_report,
    with_districts,
    without_places,
    without_times,
)

IDS = ["007", "7", "5905.10", "NA", "=1", "1e3", "HB 1", "-3"]
ALWAYS = {
    *("stations.csv", "od.csv", "encounters.csv", "rebalancing.csv", "moves.csv", "hourly.csv"),
    *("summary.json", "stations.geojson", "report.xlsx", "report.html"),
}


def names_in(folder):
    return {path.name for path in folder.glob("[!.]*")}


def strict_json(path):
    return json.loads(path.read_bytes(), parse_constant=pytest.fail)


@pytest.fixture(scope="module")
def report():
    report = with_districts(without_places(small_report(AWKWARD_NAMES, ids=IDS), [7]))
    report.encounters.loc[1, "mean_time"] = np.inf
    report.summary["warnings"] = ["caf\udce9.csv has a name in Latin-1."]
    report.summary["fits"]["od_rank_correlation"] = np.float64("nan")
    return replace(report, bad_rows=pd.DataFrame({"file": ["a.csv"], "line": 9, "cause": "short"}))


@pytest.fixture(scope="module")
def folder(report, tmp_path_factory):
    return write_report(report, tmp_path_factory.mktemp("report"), tiles="none").parent


def test_files_that_a_later_report_lacks_are_removed(report, tmp_path):
    write_report(report, tmp_path)
    assert names_in(tmp_path) == ALWAYS | {"districts.csv", "bad_rows.csv"}
    assert "geometry" not in pd.read_csv(tmp_path / "districts.csv")
    write_report(small_report(), tmp_path)
    assert names_in(tmp_path) == ALWAYS


def test_a_report_reads_back_as_it_was(report, folder):
    saved = read_report(folder)
    for name in ("stations", "encounters", "rebalancing"):
        pd.testing.assert_frame_equal(getattr(saved, name), getattr(report, name), rtol=1e-11)
    assert saved.summary == strict_json(folder / "summary.json")
    assert saved.summary["dropped"] == report.summary["dropped"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("summary.json", None, "no summary.json"),
        ("summary.json", "[]", "not the summary"),
        ("stations.csv", "", r"stations\.csv"),
        ("encounters.csv", "id,name\n1,a\n", "no column bikes"),
        ("rebalancing.csv", "id,rank,need_per_day,direction\n1,1,many,bring\n", "many"),
    ],
)
def test_a_folder_that_is_no_report_gets_a_short_error(folder, tmp_path, name, content, message):
    for path in folder.glob("*.*"):
        if path.name != name:
            (tmp_path / path.name).write_bytes(path.read_bytes())
    if content is not None:
        (tmp_path / name).write_text(content, encoding="utf-8")
    with pytest.raises(OutputError, match=message) as raised:
        read_report(tmp_path)
    assert len(str(raised.value).splitlines()) <= 2


def test_the_geojson_holds_every_station_with_its_results(report, folder):
    assert len(strict_json(folder / "stations.geojson")["features"]) == 8
    stations = gpd.read_file(folder / "stations.geojson")
    assert stations["name"].tolist() == AWKWARD_NAMES
    assert stations["id"].tolist() == IDS
    assert stations.geometry[2].coords[0] == pytest.approx((-74.036, 40.7))
    assert stations.geometry[7] is None
    assert stations["mean_time_3"][2] == pytest.approx(report.stations["od_rank"][2] ** -3)


def test_the_workbook_keeps_text_as_text_and_explains_each_column(report, folder):
    book = openpyxl.load_workbook(folder / "report.xlsx")
    assert [cell.value for cell in book["Stations"]["A"][1:]] == IDS
    assert [cell.value for cell in book["Stations"]["B"][1:]] == AWKWARD_NAMES
    assert book["Encounters"]["G2"].value == pytest.approx(report.encounters["mean_time"][0])
    assert "f" not in {cell.data_type for sheet in book for row in sheet for cell in row}
    explained = {(sheet, column) for sheet, column, meaning in book["Columns"].values if meaning}
    for title in ("Rebalancing", "Truck moves", "Districts", "Stations", "Encounters"):
        assert {(title, cell.value) for cell in book[title][1]} <= explained


def test_an_occupied_folder_is_refused_before_the_analysis(tmp_path):
    (tmp_path / "stations.csv").write_text("my station table", encoding="utf-8")
    with pytest.raises(OutputError, match=r"stations\.csv"):
        check_destination(tmp_path)
    assert names_in(tmp_path) == {"stations.csv"}


@pytest.mark.parametrize(
    ("tiles", "message"),
    [
        ("ligth", "Did you mean light"),
        ("Thunderforest.Landscape", "needs a key"),
        ("http://localhost/tiles.png", "holds"),
        ("http://localhost/{z}/{x}/{y}/{{ 7*7 }}", "holds"),
    ],
)
def test_tiles_that_cannot_work_are_refused(tmp_path, tiles, message):
    with pytest.raises(OutputError, match=message):
        check_destination(tmp_path, tiles=tiles)


def test_a_full_disk_leaves_the_previous_report_whole(tmp_path):
    resource = pytest.importorskip("resource", reason="needs a limit on the size of files")
    write_report(small_report(), tmp_path)
    before = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, limits[1]))
    try:
        with pytest.raises(OutputError, match="nothing was changed"):
            write_report(small_report(AWKWARD_NAMES), tmp_path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_importing_the_package_loads_no_drawing_library():
    script = "import sys, bikemeet_reports; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"folium", "geopandas", "matplotlib"} & set(loaded)


def test_the_validation_plot_shows_each_ranking_in_its_colour(tmp_path):
    rankings = {"ranking": ["need", "trips"], "score": [0.8, 0.7], "top_fifth_share": 0.5}
    scores = pd.DataFrame(rankings | {"label": ["Need", "Trips"]})
    months = pd.DataFrame(rankings | {"month": "2024-06", "stations": 50})
    shares = np.linspace(0, 1, 11)
    capture = pd.concat(
        pd.DataFrame({"ranking": ranking, "station_share": shares, "work_share": shares**power})
        for ranking, power in (("perfect", 0.3), ("need", 0.4), ("trips", 0.6))
    )
    picture = np.asarray(Image.open(write_validation(scores, months, capture, tmp_path)))
    assert names_in(tmp_path) == {"scores.csv", "months.csv", "validation.png"}
    for half in np.array_split(picture[..., :3], 2, axis=1):
        for colour in ((0x00, 0x72, 0xB2), (0xD5, 0x5E, 0x00)):
            assert (half == colour).all(axis=-1).sum() > 50


def test_the_forecast_reaches_every_file_and_leaves_with_it(analysis, written, tmp_path):
    folder = shutil.copytree(written.parent, tmp_path / "report")
    assert names_in(folder) == ALWAYS | {"docks.csv", "daily.csv", "outages.csv", "districts.csv"}
    pd.testing.assert_frame_equal(read_report(folder).docks, analysis.docks, rtol=1e-11)
    features = gpd.read_file(folder / "stations.geojson").set_index("id")
    docks, outages = analysis.docks.set_index("id"), analysis.outages.set_index("id")
    for column, values in {
        "docks_in_forecast": docks["docks"],
        "target_weekday": docks["target_weekday"],
        "empty_hours_per_day": docks["empty_hours_per_day"],
        "empty_share": outages["empty_share"],
    }.items():
        assert features.loc[values.index, column].tolist() == pytest.approx(values.tolist())
    assert features["docks"].isna().all()
    book = openpyxl.load_workbook(folder / "report.xlsx")
    assert [cell.value for cell in book["Docks"]["G"][1:]] == pytest.approx(
        docks["turned_away_per_day"].tolist()
    )
    assert {"Measured outages", "Trips by day"} <= set(book.sheetnames)
    write_report(without_times(small_report()), folder)
    assert names_in(folder) == ALWAYS - {"hourly.csv"}


def test_force_sets_an_edited_file_aside(written, tmp_path):
    folder = shutil.copytree(written.parent, tmp_path / "report")
    (folder / "hourly.csv").write_text("mine", encoding="utf-8")
    with pytest.raises(OutputError, match=r"hourly\.csv"):
        check_destination(folder)
    check_destination(folder, force=True)
    with pytest.warns(SetAsideWarning):
        write_report(small_report(), folder, force=True)
    assert (folder / "hourly.kept.csv").read_text(encoding="utf-8") == "mine"


def test_the_workbook_holds_what_a_spreadsheet_would_refuse_or_change(tmp_path):
    table = pd.DataFrame(
        {
            "id": pd.Series(["007", "x" * 40_000, "caf\udce9.csv", None], dtype=object),
            "time": [np.inf, np.nan, 1e300, 0.5],
            "docks": pd.array([20, None, 0, 1], dtype="Int64"),
        }
    )
    path = tmp_path / "book.xlsx"
    path.write_bytes(workbook_cells.workbook_bytes({"Odd": table, "Empty": table[:0]}))
    book = openpyxl.load_workbook(path)
    assert list(book["Odd"].values)[1:] == [
        ("007", "inf", 20),
        ("x" * 32_767, None, None),
        ("caf?.csv", 10**300, 0),
        (None, 0.5, 1),
    ]
    assert list(book["Empty"].values) == [("id", "time", "docks")]
    assert (book["Odd"].freeze_panes, book["Odd"].auto_filter.ref) == ("A2", "A1:C5")
    with zipfile.ZipFile(path) as parts:
        assert b'numberStoredAsText="1"' in parts.read("xl/worksheets/sheet1.xml")
