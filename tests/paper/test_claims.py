"""What Riascos and Sanders state, and values found by direct solves on their graphs."""

import math

import numpy as np
import pytest

import bikemeet
from bikemeet import Walkers, networks, paper


def normal_walkers(graph, count=2, mode="sync"):
    return Walkers([networks.normal(graph)] * count, mode)


@pytest.fixture(scope="module")
def figure_2():
    return paper.figure(2).table.set_index(["panel", "start_1", "start_2", "node"]).sort_index()


def test_walkers_from_two_sister_leaves_meet_at_node_22_in_one_step(figure_2):
    assert figure_2.loc[("a", 45, 46, 22), "mean_time"] == pytest.approx(1, rel=1e-9)


def test_from_the_centre_of_the_tree_only_the_distance_matters(figure_2):
    times = figure_2.loc[("a", 1, 1), "mean_time"]
    for first, last in [(2, 4), (5, 10), (11, 22), (23, 46)]:
        np.testing.assert_allclose(times.loc[first:last], times.loc[first], rtol=1e-10)


def test_in_a_small_world_walkers_meet_sooner_where_many_paths_cross(figure_2):
    nodes = figure_2.loc[("b", 1, 1)]
    assert nodes["mean_time"].corr(nodes["betweenness"], method="spearman") < -0.3
    assert nodes["mean_time"].idxmin() in nodes["betweenness"].nlargest(4).index


def test_flights_on_a_ring_reunite_after_n_squared_and_long_ones_find_a_normal_walker_best():
    table = paper.figure(3, small=True).table
    np.testing.assert_allclose(table.query("distance == 0")["mean_time"], 201**2, rtol=1e-10)
    farthest = table.query("distance == 100").set_index(["panel", "alpha"])["mean_time"]
    assert farthest["a"].is_monotonic_increasing
    spread = table.query("panel == 'b'").groupby("alpha")["scaled_time"].agg(np.ptp)
    assert spread[0.5] < 0.01 < 0.1 < spread[5.0]
    for (alpha, other), curve in table.groupby(["alpha", "other_alpha"]):
        closed = networks.levy_ring_times(201, (alpha, other))
        np.testing.assert_allclose(curve["mean_time"], closed.iloc[:101], rtol=1e-9)


def test_the_ring_of_the_papers_own_size():
    assert networks.levy_ring_times(2001, (2, 1))[1001] == pytest.approx(4021765.2506, abs=1e-4)


def test_the_global_time_on_combs_grows_as_the_fourth_power():
    table = paper.figure(4, small=True).table.set_index(["gamma", "length"])["global_time"]
    assert table[1, 4] == pytest.approx(590.795026362, rel=1e-11)
    for gamma in (2, 3):
        exponent = math.log(table[gamma, 10] / table[gamma, 8]) / math.log(10 / 8)
        assert exponent == pytest.approx(4, abs=0.1)
    # With the shortest teeth, the law sets in later.
    short, long = (normal_walkers(networks.comb(n)).global_time(start="together") for n in (16, 26))
    assert math.log(long / short) / math.log(26 / 16) == pytest.approx(4, abs=0.01)


def test_the_four_best_biases():
    minima = paper.figure(5, small=True).table.query("minimum")
    assert minima[["beta_1", "beta_2"]].to_numpy().tolist() == [
        [-0.5, -0.5],
        [0, -1],
        [-0.5, 0],
        [-1, 1],
    ]


def test_many_walkers_reach_the_neighbour_of_an_end_at_once_and_reunite_on_a_ring_in_n_to_the_r():
    table = paper.figure(6).table
    np.testing.assert_allclose(table.query("panel == 'a' and distance == 1")["mean_time"], 1, 1e-9)
    np.testing.assert_allclose(table.query("panel == 'c' and distance == 0")["scaled_time"], 1)


@pytest.mark.parametrize("count", range(1, 6))
def test_the_degeneracy_is_two_to_the_r_minus_one_on_bipartite_graphs(count):
    for graph in (networks.path(21), networks.cayley_tree(22)):
        assert normal_walkers(graph, count).degeneracy == 2 ** (count - 1)
        assert normal_walkers(graph, count, "async").degeneracy == 1
    assert normal_walkers(networks.ring(21), count).degeneracy == 1


def test_taking_turns_delays_a_reunion_by_the_degeneracy():
    home = paper.figure(7).table.query("distance == 0")
    expected = np.where(home["panel"] == "c", 1, 2 ** (home["walkers"] - 1))
    np.testing.assert_allclose(home["ratio"], expected, rtol=1e-10)


@pytest.mark.parametrize(
    ("graph", "mode", "start", "target", "mean", "sd"),
    [
        (networks.cayley_tree(46), "sync", (45, 46), 1, 523.384615385, 518.075638169),
        (networks.cayley_tree(46), "sync", (45, 46), 23, 5748.40062083, 5677.68269274),
        (networks.cayley_tree(46), "sync", (1, 2), 5, math.inf, math.inf),
        (networks.path(21), "sync", (1, 1), 21, 2034.24677085, 1881.25313513),
        (networks.path(21), "async", (1, 1), 21, 4423.11105932, 4112.25329391),
        (networks.path(21), "sync", (1, 1, 1), 21, 21771.9886406, 21573.2088753),
        (networks.path(21), "async", (1, 1, 1), 21, 95495.2666722, 94891.9482368),
    ],
)
def test_reference_passages(graph, mode, start, target, mean, sd):
    walkers = normal_walkers(graph, len(start), mode)
    assert walkers.first_passage_time(start, target) == pytest.approx(mean, rel=1e-11)
    assert walkers.first_passage_sd(start, target) == pytest.approx(sd, rel=1e-11)


@pytest.mark.parametrize(
    ("graph", "mode", "start", "mean"),
    [
        (networks.cayley_tree(46), "sync", (23, 46), 90.9412738074),
        (networks.ring(21), "sync", (1, 11), 160),
        (networks.ring(21), "async", (1, 11), 110),
    ],
)
def test_reference_meetings(graph, mode, start, mean):
    meeting = normal_walkers(graph, 2, mode).first_meeting(start)
    assert meeting.mean_time == pytest.approx(mean, rel=1e-11)


def test_new_york_in_may_2017(real_data):
    analysis = bikemeet.analyze(real_data / "citibike" / "od-201705")
    fits = analysis.summary["fits"]
    assert fits["od_rank_correlation"] > 0.98
    assert fits["encounter_slopes"] == pytest.approx({"2": -2, "3": -3}, abs=0.03)
    assert fits["distance_exponent"] == pytest.approx(-2, abs=0.2)
    soonest = analysis.encounters.query("rank <= 20").merge(analysis.stations, on="id")
    in_manhattan = (soonest["lat"] > 40.7) & (soonest["lon"] < -73.97)
    assert in_manhattan.all()
    southern = paper.figure(8, trips=real_data / "citibike" / "od-201705").table.set_index("id")
    stationary = analysis.encounters.query("bikes == 2").set_index("id")["mean_time"]
    np.testing.assert_allclose(southern["mean_time_2"] / stationary, 1, rtol=0.02)
