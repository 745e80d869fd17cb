import numpy as np
import pytest

from support.trips import trips_of, write_trips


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
