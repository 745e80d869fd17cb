import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bikemeet.rebalancing.replay import Replay


def one_by_one(changes, size):
    level = size / 2
    for change in changes:
        wanted = level + change
        level = min(max(wanted, 0), size)
        yield wanted - level


@given(
    st.lists(st.sampled_from([0, 1, 255, 256, 257, 700, 3000]), min_size=1, max_size=5).filter(any),
    st.integers(0, 2**32),
)
def test_blocks_give_what_playing_one_event_at_a_time_does(lengths, seed):
    rng = np.random.default_rng(seed)
    changes = [np.where(rng.random(length) < rng.uniform(0.4, 0.6), 1, -1) for length in lengths]
    sizes = rng.choice([0.5, 3, 7.25, 40, 500], (2, len(lengths)))
    expected = [
        [step for dock, size in zip(changes, each, strict=True) for step in one_by_one(dock, size)]
        for each in sizes
    ]
    replay = Replay(np.repeat(np.arange(len(lengths)), lengths), np.concatenate(changes))
    assert np.array_equal(replay.refusals(*sizes), np.mean(expected, axis=0))


@pytest.mark.parametrize("size", [2046, 2047, 5000])
def test_a_vast_dock_fills_and_empties_at_the_right_bike(size):
    changes = np.repeat([1, -1], [4000, 8000])
    replay = Replay(np.zeros(len(changes), dtype=int), changes)
    assert replay.refusals(np.array([size])).tolist() == list(one_by_one(changes, size))
