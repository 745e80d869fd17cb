import gc
import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

from support.trips import trips_of, write_trips

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=30)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real_data():
    """The folder of operators' files; reference values lie beside it, in ``expected``."""
    folder = os.environ.get("BIKEMEET_REAL_DATA")
    if not folder:
        pytest.skip("needs operators' files: set BIKEMEET_REAL_DATA to their folder")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def counts():
    """Four stations that form a network, and a fifth that only receives bikes."""
    return np.array(
        [[12, 90, 31, 7, 2], [55, 4, 60, 20, 0], [18, 25, 9, 70, 1], [40, 3, 22, 6, 0], [0] * 5]
    )


@pytest.fixture(scope="session")
def transitions(counts):
    return counts[:4, :4] / counts[:4, :4].sum(axis=1, keepdims=True)


@pytest.fixture(scope="session")
def town(tmp_path_factory, counts):
    return write_trips(tmp_path_factory.mktemp("town") / "trips.csv", trips_of(counts))


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as failed")


def pytest_collection_finish():
    """Spare every later garbage collection a walk through all the libraries and tests."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
    return report
