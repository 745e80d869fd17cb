import pytest

from bikemeet_ingest import read_trips
from support.status import small_town


@pytest.fixture(scope="package")
def town_with_status(tmp_path_factory):
    files, rows = small_town(tmp_path_factory.mktemp("town"))
    with read_trips(files) as data:
        yield files, rows, data


@pytest.fixture
def files(town_with_status):
    return town_with_status[0]


@pytest.fixture
def rows(town_with_status):
    return town_with_status[1].copy()


@pytest.fixture
def data(town_with_status):
    return town_with_status[2]
