"""A large store keeps the chain's answers, and gives the forecast that its files give."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from bikemeet.cli import tuning
from bikemeet.docks import answers
from bikemeet_ingest.store import memo
from bikemeet_ingest.store.folder import STATION_MEMO
from support.cli import run
from support.docks import forecast_of, trips_in
from support.trip_files import rides, write

TRIPS = min((Path(__file__).parents[2] / "data").glob("*.csv"))


@pytest.fixture(scope="module", autouse=True)
def every_store_is_large():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(memo, "LEAST_ROWS", 0)
        yield


@pytest.fixture(scope="module")
def ingested(tmp_path_factory):
    store = tmp_path_factory.mktemp("store")
    assert run("ingest", TRIPS, "--store", store).status == 0
    return store


@pytest.fixture
def store(ingested, tmp_path):
    return shutil.copytree(ingested, tmp_path / "store")


def forecast(path, filters, docks):
    with trips_in([path], **filters) as data:
        return forecast_of(data, what_if=docks and {data.stations["id"][0]: docks})


@pytest.mark.parametrize(
    ("filters", "docks", "solved"),
    [
        ({"days": "weekdays", "hours": "6-20"}, None, "none"),
        ({}, 55, "one"),
        ({"from_date": "2024-04-03"}, None, "all"),
    ],
)
def test_a_run_solves_only_the_stations_that_it_changes(store, monkeypatch, filters, docks, solved):
    expected, counts, solve = forecast(TRIPS, filters, docks), [], answers._solve
    monkeypatch.setattr(answers, "_solve", lambda *x: counts.append(len(x[0])) or solve(*x))
    for _ in range(2):
        found = forecast(store, filters, docks)
        for table in ("docks", "hourly", "need"):
            pd.testing.assert_frame_equal(
                getattr(found, table), getattr(expected, table), check_exact=True
            )
        assert found.docks_summary == expected.docks_summary
    assert counts == {"none": [], "one": [1], "all": [len(expected.docks)]}[solved]


def test_answers_found_without_avx_512_serve_a_run_with_it(tmp_path, monkeypatch):
    """On some processors the command line does without it, and the Python API does not."""
    script = "from bikemeet_ingest.store import memo; memo.LEAST_ROWS = 0; import bikemeet.cli as c"
    command = [sys.executable, "-c", f"{script}; c.main()", "ingest", TRIPS, "--store", tmp_path]
    limited = os.environ | {"NPY_ENABLE_CPU_FEATURES": tuning._UP_TO_AVX2}
    subprocess.run(command, env=limited, capture_output=True, check=True)
    monkeypatch.setattr(answers, "_solve", lambda *_: pytest.fail("a station was solved again"))
    assert forecast(tmp_path, {}, None).docks["target_weekday"].notna().any()


def test_a_stations_answer_does_not_depend_on_the_others():
    """Rows 2 and 4 have like weekdays and weekends: apart from the rest, only one is solved."""
    rng = np.random.default_rng(0)
    sizes = np.array([0, 3, 19, 40, 19, 150])
    rates = rng.random((6, 2, 24, 2)) * np.array([1, 0.01, 2, 90, 0, 5])[:, None, None, None]
    rates[2, 1] = rates[2, 0]
    inputs = sizes, sizes != 40, 0.43 * sizes, rates, rates.mean(axis=1)
    together = answers.chain_answers(*inputs, store=None)
    for rows in ([2], [2, 4], [5, 1], [3, 0, 4]):
        apart = answers.chain_answers(*(values[rows] for values in inputs), store=None)
        assert apart.tobytes() == together[rows].tobytes()


def test_a_small_addition_removes_the_answers(store, tmp_path):
    assert (store / STATION_MEMO).exists()
    assert run("ingest", write(tmp_path / "more.csv", rides(5)), "--store", store).status == 0
    assert not (store / STATION_MEMO).exists()


def test_a_large_store_without_times_needs_no_answers(tmp_path):
    table = write(tmp_path / "od.csv", "from,to,count\n1,2,7\n2,1,3\n")
    assert run("ingest", table, "--store", tmp_path / "od").status == 0
    assert [path.name for path in (tmp_path / "od").glob(".*.zip")] == [".settled.zip"]
