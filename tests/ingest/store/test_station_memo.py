"""A station's remembered answer saves solving it, and is never a wrong one."""

import random

import numpy as np
import pytest
from filelock import FileLock

from bikemeet_ingest.store import station_memo
from bikemeet_ingest.store.folder import STATION_MEMO

ANSWER = np.dtype([("sum", float), ("twice", float, 2)])


@pytest.fixture
def solved_for(tmp_path):
    """Ask for these stations, check the answers, and say which had to be solved."""

    def ask(*stations, code="today"):
        solved = []

        def solve(first, pair):
            solved.extend(first.tolist())
            return np.rec.fromarrays([first + pair.sum(axis=1), 2 * pair], ANSWER)

        first = np.array(stations)
        pair = np.column_stack([first % 3, np.zeros(len(first))])
        found = station_memo.by_station(
            solve, [first, pair], answer=ANSWER, code=code, store=tmp_path
        )
        assert found["sum"].tolist() == (first + first % 3).tolist()
        assert found["twice"].tolist() == (2 * pair).tolist()
        return solved

    return ask


def test_only_new_stations_are_solved_in_whatever_order_they_come(solved_for):
    assert solved_for(1, 2, 3) == [1, 2, 3]
    assert solved_for(3, 0, 1, 3) == [0]
    assert solved_for(2, 0) == []


def test_other_code_does_not_use_it(solved_for):
    solved_for(1, 2)
    assert solved_for(1, 2, code="a later release") == [1, 2]


def test_a_full_one_keeps_the_stations_of_the_latest_runs(solved_for, monkeypatch):
    monkeypatch.setattr(station_memo, "MAX_STATIONS", 4)
    solved_for(1, 2, 3, 4)
    assert solved_for(4, 5, 6) == [5, 6]
    assert solved_for(1, 2, 3, 4, 5, 6) == [2, 3]


def test_a_damaged_one_is_never_believed(solved_for, tmp_path):
    solved_for(*range(20))
    sound, flips, noticed = (tmp_path / STATION_MEMO).read_bytes(), random.Random(0), 0
    for position in flips.sample(range(len(sound)), 100):
        damaged = bytearray(sound)
        damaged[position] ^= 1 << flips.randrange(8)
        (tmp_path / STATION_MEMO).write_bytes(damaged)
        noticed += len(solved_for(*range(20))) == 20
    assert noticed > 80


def test_a_busy_store_goes_without(solved_for, tmp_path):
    with FileLock(tmp_path / ".lock"):
        assert solved_for(1) == solved_for(1) == [1]
