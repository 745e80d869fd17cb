"""The second promise: what a release stored opens, whole, in every later one.

Each release wrote its own folder here from the generated ``trips`` in the first: a store of the
first file, and a report on all of them.
"""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import bikemeet
from bikemeet_ingest import add_to_store
from bikemeet_reports import read_report

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/store"))
FACTS = ["id", "name", "lat", "lon", "departures", "arrivals", "od_rank"]


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request, tmp_path):
    shutil.copytree(RELEASES[0] / "trips", tmp_path / "trips")
    return shutil.copytree(request.param, tmp_path, dirs_exist_ok=True)


def assert_same_trips(analysis, report):
    saved = read_report(report)
    assert analysis.summary["trips"] == saved.summary["trips"] > 0
    assert analysis.summary["period"]["days"] == saved.summary["period"]["days"]
    pd.testing.assert_frame_equal(analysis.stations[FACTS], saved.stations[FACTS], rtol=1e-9)
    od = pd.read_csv(report / "od.csv", dtype={"origin": str, "dest": str})
    pd.testing.assert_frame_equal(analysis.od[list(od)], od, rtol=1e-9)


def test_a_released_store_gives_what_its_file_gives_and_is_left_as_it_was(release):
    before = {path: path.read_bytes() for path in (release / "store").rglob("*.*")}
    stored = bikemeet.analyze(release / "store")
    direct = bikemeet.analyze(min((release / "trips").glob("*.csv")))
    for table in ("stations", "od", "encounters", "rebalancing", "hourly"):
        pd.testing.assert_frame_equal(getattr(stored, table), getattr(direct, table))
    assert {path: path.read_bytes() for path in before} == before


def test_a_released_store_is_added_to(release):
    update = add_to_store(sorted((release / "trips").glob("*.csv")), release / "store")
    assert (len(update.unchanged), len(update.added)) == (1, 1)
    assert_same_trips(bikemeet.analyze(release / "store"), release / "report")


def test_a_released_report_is_compared_with_a_new_one(release):
    analysis = bikemeet.analyze(release / "trips")
    assert_same_trips(analysis, release / "report")
    analysis.write(release / "today", tiles="none")
    for sides in (("report", "today"), ("today", "report"), ("report", "report")):
        comparison = bikemeet.compare(*(release / side for side in sides))
        assert len(comparison.changes) == len(analysis.stations)
        assert set(comparison.changes["status"]) == {"both"}
        assert comparison.changes["departures_change"].abs().max() < 1e-9
        assert comparison.write(release / "comparison", tiles="none").exists()


def test_a_new_report_replaces_a_released_one(release):
    bikemeet.analyze(release / "trips").write(release / "report", tiles="none")
    summary = json.loads((release / "report" / "summary.json").read_bytes())
    assert summary["version"] == bikemeet.__version__
    assert (release / "report" / "report.html").exists()
