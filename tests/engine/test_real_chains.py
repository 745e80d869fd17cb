"""Real origin-destination matrices, on which a plain eigendecomposition is off by up to 1%."""

import numpy as np
import pandas as pd
import pytest

from bikemeet.engine import Walker, Walkers
from bikemeet.engine.single import chain
from support import od_tables


@pytest.mark.parametrize(
    ("read", "name"),
    [
        (od_tables.may_2017, "od-201705"),
        (od_tables.february_2025, "od-202502"),
        (od_tables.one_hour_of_2017, "nyc-20170609-hour6"),
    ],
)
def test_new_york_matches_values_found_without_eigenvectors(real_data, read, name):
    expected = pd.read_csv(real_data.parent / "expected" / f"{name}.csv", dtype={"id": str})
    walker = Walker(read(real_data).loc[expected["id"], expected["id"]])
    np.testing.assert_allclose(walker.stationary, expected["od_rank"], rtol=1e-11)
    for count in (2, 3):
        times = Walkers([walker] * count).encounter_times()
        np.testing.assert_allclose(times, expected[f"mean_time_{count}"], rtol=1e-11)


@pytest.mark.parametrize("mode", ["sync", "async", "continuous"])
def test_one_thin_hour_gives_the_same_by_either_route(real_data, mode, monkeypatch):
    matrix = od_tables.one_hour_of_2017(real_data)
    rates = [(matrix > 0).sum(axis="columns") ** 2] * 2 if mode == "continuous" else None

    def spread():
        return Walkers([matrix] * 2, mode, rates=rates).encounter_sd(matrix.index[:2])

    quick = spread()
    monkeypatch.setattr(chain, "_ALWAYS_SQUARED", len(matrix))
    np.testing.assert_allclose(quick, spread(), rtol=1e-9)
