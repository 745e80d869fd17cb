import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from bikemeet import Walker, Walkers, networks
from bikemeet.networks import NetworkError

GRAPH = networks.barabasi_albert(30)
ADJACENCY = nx.to_numpy_array(GRAPH)
DEGREES = ADJACENCY.sum(axis=1)


def assert_stationary(matrix, weights):
    np.testing.assert_allclose(Walker(matrix).stationary, weights / weights.sum(), rtol=1e-12)


def test_a_normal_walker_visits_nodes_by_their_degree():
    assert_stationary(networks.normal(GRAPH), DEGREES)


@pytest.mark.parametrize("beta", [-2, 0, 1.5])
def test_a_biased_walker_has_the_known_stationary_distribution(beta):
    weights = (np.outer(DEGREES, DEGREES) ** beta * ADJACENCY).sum(axis=1)
    assert_stationary(networks.degree_biased(GRAPH, beta), weights)


@pytest.mark.parametrize("alpha", [0, 1, 2.5])
def test_a_flight_visits_nodes_by_their_long_range_degree(alpha):
    hops = dict(nx.all_pairs_shortest_path_length(GRAPH))
    weights = [sum(d**-alpha for d in hops[node].values() if d) for node in GRAPH]
    assert_stationary(networks.levy(GRAPH, alpha), np.array(weights))


def test_an_infinite_alpha_is_the_normal_walk():
    pd.testing.assert_frame_equal(networks.levy(GRAPH, math.inf), networks.normal(GRAPH))


def test_an_extreme_bias_does_not_overflow():
    matrix = networks.degree_biased(nx.star_graph(9), 400)
    np.testing.assert_allclose(matrix, networks.normal(nx.star_graph(9)))


def test_directions_weights_loops_and_parallel_edges_count():
    graph = nx.MultiDiGraph([("a", "b"), ("a", "b"), ("b", "c"), ("c", "a")])
    graph.add_edge("a", "a", weight=6)
    assert networks.normal(graph).loc["a"].tolist() == [0.75, 0.25, 0]
    assert networks.normal(graph, weight=None).loc["a", "b"] == pytest.approx(2 / 3)
    assert networks.levy(graph, 1).loc["b"].tolist() == pytest.approx([1 / 3, 0, 2 / 3])
    assert networks.degree_biased(graph, -1).loc["a", "a"] == pytest.approx(0.75 / 2.75)


def test_any_hashable_can_be_a_node():
    graph = nx.cycle_graph([(0, 1), "x", 7, frozenset("ab"), (2,)])
    times = Walkers([networks.normal(graph)] * 2).encounter_times([(0, 1), (0, 1)])
    assert times.index.tolist() == list(graph)
    assert times.iloc[0] == pytest.approx(25)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: networks.normal(nx.Graph(["ab", "cd"])), r"not connected.*\['c', 'd'\]"),
        (lambda: networks.levy(nx.DiGraph(["ab"]), 1), "not strongly connected"),
        (lambda: networks.normal(nx.Graph()), "no edge"),
        (lambda: networks.normal(nx.Graph([(1, 1, {"weight": 0})])), "no edge"),
        (lambda: networks.levy(nx.Graph([(1, 1)]), 1), "another node"),
        (lambda: networks.normal(nx.Graph([(1, 2, {"weight": -1})])), "1 to 2 has the weight -1"),
        (lambda: networks.normal(nx.Graph([(1, 2, {"weight": "x"})])), "weight 'x'"),
        (lambda: networks.normal(GRAPH, weight="length"), "no edge has the attribute 'length'"),
        (lambda: networks.levy(GRAPH, -1), "at least 0"),
        (lambda: networks.degree_biased(GRAPH, math.nan), "finite"),
        (lambda: networks.levy_ring_times(5, (1, 1), start=(0, 1)), "from 1 to 5"),
    ],
)
def test_impossible_walks_are_refused(build, message):
    with pytest.raises(NetworkError, match=message):
        build()


@pytest.mark.parametrize("nodes", [3, 12, 13, 150])
@pytest.mark.parametrize("alphas", [(0, 1), (2, math.inf), (5, 5), (math.inf, math.inf)])
@pytest.mark.parametrize("start", [(1, 1), (1, 2), (3, 1)])
def test_the_closed_form_on_rings_agrees_with_the_engine(nodes, alphas, start):
    flights = Walkers([networks.levy(networks.ring(nodes), alpha) for alpha in alphas])
    closed = networks.levy_ring_times(nodes, alphas, start=start)
    pd.testing.assert_series_equal(closed, flights.encounter_times(start), rtol=1e-10)


def test_the_largest_component_keeps_order_and_class_and_ignores_weightless_edges():
    graph = nx.MultiDiGraph(["xy", "yx", "cb", "ba", "ac", "ac", "ax"])
    graph.add_edge("x", "a", weight=0)
    kept = networks.largest_component(graph)
    assert (type(kept), list(kept), kept.size()) == (nx.MultiDiGraph, ["c", "b", "a"], 4)
    assert len(networks.largest_component(graph, weight=None)) == len(graph) == 5
    assert list(networks.largest_component(nx.Graph(["ab", "cd"]))) == ["a", "b"]
