import tracemalloc

import numpy as np
import pandas as pd
import pytest

from bikemeet.mobility.chains import BikeChain
from bikemeet_ingest.networks import find_networks

SIZE = 600


def two_banks():
    bank = np.arange(SIZE) % 3 == 0
    counts = np.random.default_rng(1).poisson(np.where(bank[:, None] == bank, 0.5, 0.002))
    origin, dest = np.nonzero(counts)
    od = pd.DataFrame({"origin": origin, "dest": dest, "count": counts[origin, dest]})
    return bank, counts, find_networks(od, SIZE)[0]


def test_blocks_of_rows_find_the_narrow_cut_and_the_same_errors(monkeypatch):
    bank, counts, network = two_banks()
    monkeypatch.setattr("bikemeet.engine.arrays._ROWS_IN_A_BLOCK", SIZE)
    whole = BikeChain(network).od_rank_log_error
    monkeypatch.setattr("bikemeet.engine.arrays._ROWS_IN_A_BLOCK", 70)
    chain = BikeChain(network)
    np.testing.assert_allclose(chain.od_rank_log_error, whole, rtol=1e-10)
    narrow = chain.describe(pd.Series(range(SIZE)))["nearly_separate"]
    assert narrow["stations"] == np.flatnonzero(bank).tolist()
    leaving = counts[bank][:, ~bank].sum(axis=1) / counts[bank].sum(axis=1)
    expected = np.average(leaving, weights=chain.od_rank[bank])
    assert narrow["leave_probability"] == pytest.approx(expected)


def test_a_large_network_holds_few_copies_of_its_matrix(monkeypatch):
    """The limits are scaled down, so that 600 stations are treated as 6,000 are."""
    monkeypatch.setattr("bikemeet.engine.arrays._ROWS_IN_A_BLOCK", 50)
    monkeypatch.setattr("bikemeet.engine.single.powers._FLOATS_KEPT", 0)
    network = two_banks()[2]
    tracemalloc.start()
    chain = BikeChain(network)
    chain.describe(pd.Series(range(SIZE)))
    chain.bikes(2, "sync", None).encounter_times()
    held, peak = np.array(tracemalloc.get_traced_memory()) / (8 * SIZE**2)
    tracemalloc.stop()
    assert held < 1.5
    assert peak < 5
