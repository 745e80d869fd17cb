import networkx as nx
import numpy as np
import pytest

from bikemeet import networks
from bikemeet.networks import NetworkError
from bikemeet.networks.layout import drawing


def test_a_cayley_tree_is_numbered_shell_by_shell():
    tree = networks.cayley_tree(46)
    assert nx.is_tree(tree)
    assert list(nx.bfs_tree(tree, 1, sort_neighbors=sorted)) == list(range(1, 47))
    assert [degree for _, degree in tree.degree] == [3] * 22 + [1] * 24
    branch = {4} | nx.descendants(nx.bfs_tree(tree, 1), 4)
    assert branch == {4, 9, 10, *range(19, 23), *range(39, 47)}


def test_a_cayley_tree_of_another_coordination():
    assert [d for _, d in networks.cayley_tree(17, coordination=4).degree] == [4] * 5 + [1] * 12


@pytest.mark.parametrize(("length", "gamma"), [(4, 1), (6, 2), (26, 3)])
def test_a_comb_is_a_ring_with_two_equal_teeth_on_each_node(length, gamma):
    comb = networks.comb(length, gamma=gamma)
    assert nx.is_bipartite(comb)
    assert [sorted(cycle) for cycle in nx.cycle_basis(comb)] == [list(range(1, length + 1))]
    comb.remove_nodes_from(range(1, length + 1))
    teeth = [len(tooth) for tooth in nx.connected_components(comb)]
    assert teeth == [gamma * length // 2] * (2 * length)


@pytest.mark.parametrize("build", [networks.watts_strogatz, networks.barabasi_albert])
def test_random_graphs_follow_their_seed(build):
    assert sorted(build(40)) == list(range(1, 41))
    assert build(40, seed=1).edges == build(40, seed=1).edges != build(40, seed=2).edges


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: networks.comb(5), "must be even"),
        (lambda: networks.comb(4, gamma=1.5), "gamma must be a whole number"),
        (lambda: networks.comb(100), "limit of 10,000"),
        (lambda: networks.cayley_tree(30), "22 or 46"),
        (lambda: networks.ring(2), "at least 3"),
        (lambda: networks.path(10**12), "limit of 10,000"),
        (lambda: networks.watts_strogatz(9, rewiring=2), "between 0 and 1"),
        (lambda: networks.barabasi_albert(2), "at least 3"),
    ],
)
def test_impossible_graphs_are_refused(build, message):
    with pytest.raises(NetworkError, match=message):
        build()


@pytest.mark.parametrize("graph", [networks.comb(6), nx.grid_2d_graph(5, 5), nx.cycle_graph(450)])
def test_a_drawing_keeps_nodes_apart_and_edges_short(graph):
    nodes, edges = drawing(graph)
    assert nodes.index.tolist() == list(graph)
    assert not nodes.duplicated().any()
    lengths = np.linalg.norm(np.diff(nodes.to_numpy()[edges.to_numpy()], axis=1), axis=2)
    assert len(lengths) == graph.number_of_edges()
    assert np.median(lengths) < np.ptp(nodes.to_numpy()) / 3
