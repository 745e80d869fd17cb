import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from bikemeet.rebalancing import transport


def by_assignment(cost, supply, demand):
    """Match single bikes to single gaps with the Hungarian method."""
    each = cost.repeat(supply, axis=0).repeat(demand, axis=1)
    return each[linear_sum_assignment(each)].sum()


def check(rng, sources, sinks, *, apart, grid):
    places = [rng.uniform(0, 5, (count, 2)) for count in (sources, sinks)]
    cost = cdist(
        *(np.round(places[0] + apart), np.round(places[1]))
        if grid
        else (places[0] + apart, places[1])
    )
    supply, demand = rng.integers(1, 6, sources), rng.integers(1, 6, sinks)
    flow = 31 * transport.cheapest_transport(cost, supply / 31, demand / 31)
    assert (flow >= 0).all()
    assert (flow.sum(axis=1) <= supply + 1e-9).all()
    assert (flow.sum(axis=0) <= demand + 1e-9).all()
    assert flow.sum() == pytest.approx(min(supply.sum(), demand.sum()), rel=1e-10)
    assert (flow * cost).sum() == pytest.approx(by_assignment(cost, supply, demand), rel=1e-9)


@given(
    st.integers(0, 2**32),
    st.integers(1, 120),
    st.integers(1, 120),
    st.sampled_from([0, 6]),
    st.booleans(),
)
def test_the_plan_is_the_cheapest(seed, sources, sinks, apart, grid):
    check(np.random.default_rng(seed), sources, sinks, apart=apart, grid=grid)


def test_pricing_finds_the_optimum_from_a_poor_first_guess(monkeypatch):
    monkeypatch.setattr(transport, "SMOOTHING_SCALES", np.array([]))
    monkeypatch.setattr(transport, "ROUTES_EACH", 1)
    check(np.random.default_rng(0), 40, 50, apart=3, grid=False)


def test_amounts_of_very_different_sizes_are_all_served():
    rng = np.random.default_rng(1)
    supply, demand = 10 ** rng.uniform(-3, 3, (2, 200))
    cost = cdist(*rng.uniform(0, 20, (2, 200, 2)))
    flow = transport.cheapest_transport(cost, supply * demand.sum() / supply.sum(), demand)
    np.testing.assert_allclose(flow.sum(axis=0), demand, rtol=1e-6)
