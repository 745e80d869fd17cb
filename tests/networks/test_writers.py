"""Whatever networkx, pandas, NumPy and SciPy write comes back as the graph that they were given."""

import json
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.io import mmwrite

from bikemeet import DataWarning
from bikemeet.networks import NetworkError, read_graph


def edges(graph):
    return nx.to_pandas_edgelist(graph)[["source", "target", "weight"][: 2 + nx.is_weighted(graph)]]


def renamed(graph, *names):
    table = edges(graph)
    return table.set_axis(names[: table.shape[1]], axis="columns")


def matrix(graph):
    return nx.to_pandas_adjacency(graph)


def as_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)), encoding="utf-8")


def market(convert, **options):
    def write(graph, path):
        with path.open("wb") as file:
            mmwrite(file, convert(graph), **options)

    return write


LISTS = {
    "pandas.csv": lambda g, p: edges(g).to_csv(p),
    "no-index.csv": lambda g, p: edges(g).to_csv(p, index=False),
    "no-header.csv": lambda g, p: edges(g).to_csv(p, header=False),
    "bare.csv": lambda g, p: edges(g).to_csv(p, header=False, index=False),
    "pandas.tsv": lambda g, p: edges(g).to_csv(p, sep="\t"),
    "spaces.txt": lambda g, p: renamed(g, "a", "b", "c").to_csv(p, sep=" "),
    "european.csv": lambda g, p: edges(g).to_csv(p, sep=";", decimal=","),
    "twice.csv": lambda g, p: renamed(g, "i", "j", "w").reset_index(names="Unnamed: 0").to_csv(p),
    "numbered.csv": lambda g, p: renamed(g, 0, 1, 2).to_csv(p),
    "uv.csv": lambda g, p: renamed(g, "u", "v", "w").to_csv(p, index=False),
    "finnish.csv": lambda g, p: renamed(g, "mistä", "mihin", "paino").to_csv(p, index=False),
    "named-index.csv": lambda g, p: renamed(g, "甲", "乙", "重").to_csv(p, index_label="nr"),
    "reversed.csv": lambda g, p: edges(g).iloc[:, ::-1].to_csv(p, index=False),
    "dated.csv": lambda g, p: renamed(g, "FromId", "ToId", "n").assign(year=2020).to_csv(p),
    "r.txt": lambda g, p: renamed(g, "V1", "V2", "V3").to_csv(p, index_label=False, quoting=2),
    "pandas.csv.gz": lambda g, p: edges(g).to_csv(p),
    "nx.edgelist": nx.write_edgelist,
    "nx.edgelist.bz2": nx.write_edgelist,
    "commas.edgelist": lambda g, p: nx.write_edgelist(g, p, delimiter=","),
    "weighted.edgelist": nx.write_weighted_edgelist,
    "multiline.txt": nx.write_multiline_adjlist,
}
LABELLED = {
    "matrix.csv": lambda g, p: matrix(g).to_csv(p),
    "matrix.tsv": lambda g, p: matrix(g).to_csv(p, sep="\t", index_label="node"),
    "r-matrix.txt": lambda g, p: matrix(g).to_csv(p, sep=" ", index_label=False),
    "shuffled.csv": lambda g, p: matrix(g).iloc[:, ::-1].to_csv(p),
    "pivot.csv": lambda g, p: matrix(g).replace(0, np.nan).to_csv(p),
    "columns.csv": lambda g, p: matrix(g).to_csv(p, index=False),
    "rows.csv": lambda g, p: matrix(g).to_csv(p, header=False),
    "g.graphml": nx.write_graphml,
    "g.graphml.gz": nx.write_graphml,
    "g.gexf": nx.write_gexf,
    "g.gml": nx.write_gml,
    "g.net": nx.write_pajek,
    "node-link.json": as_json(nx.node_link_data),
    "d3.json": as_json(lambda g: nx.node_link_data(g, edges="links")),
    "adjacency.json": as_json(nx.adjacency_data),
    "cytoscape.json": as_json(nx.cytoscape_data),
}
NUMBERED = {
    "savetxt.txt": lambda g, p: np.savetxt(p, nx.to_numpy_array(g)),
    "savetxt.csv": lambda g, p: np.savetxt(p, nx.to_numpy_array(g), "%g", ","),
    "sparse.mtx": market(nx.to_scipy_sparse_array),
    "general.mtx": market(nx.to_scipy_sparse_array, symmetry="general"),
    "dense.mtx": market(nx.to_numpy_array),
}
WRITERS = LISTS | LABELLED | NUMBERED


def weighted(graph, values):
    graph, rng = graph.copy(), np.random.default_rng(1)
    nx.set_edge_attributes(graph, {e: rng.choice(values).item() for e in graph.edges}, "weight")
    return graph


SCALE_FREE = nx.barabasi_albert_graph(20, 2, seed=1)
GRAPHS = {
    "plain": SCALE_FREE,
    "counts": weighted(SCALE_FREE, [1, 2, 3, 12]),
    "named": weighted(nx.relabel_nodes(SCALE_FREE, "n{}".format), [0.5, 1.25, 3.0]),
    "directed": weighted(nx.gnp_random_graph(9, 0.5, seed=2, directed=True), [0.5, 2.0]),
    "ring": weighted(nx.cycle_graph(6), [1, 2, 3]),
    "small": nx.Graph(["pq", "qr", "rs", "sp", "pr"]),
}


def read_quietly(path, **options):
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        return read_graph(path, **options)


@pytest.mark.parametrize("name", WRITERS)
def test_a_saved_graph_comes_back(tmp_path, name):
    for kind, graph in GRAPHS.items():
        WRITERS[name](graph, tmp_path / name)
        read = read_quietly(tmp_path / name, directed=graph.is_directed() and name in LISTS)
        nodes = range(1, len(graph) + 1) if name in NUMBERED else graph
        assert sorted(read) == sorted(map(str, nodes)), kind
        found = nx.to_numpy_array(read, [str(node) for node in nodes])
        np.testing.assert_array_equal(found, nx.to_numpy_array(graph), kind)


@pytest.mark.parametrize(
    "write",
    [
        nx.write_adjlist,
        nx.write_graph6,
        nx.write_sparse6,
        lambda g, p: pd.DataFrame(g.edges).to_csv(p, index=False),
        lambda g, p: np.savetxt(p, list(g.edges), header="from to"),
        lambda g, p: edges(g).astype({"target": float}).to_csv(p),
    ],
)
def test_forms_without_weights_come_back(tmp_path, write):
    write(SCALE_FREE, tmp_path / "graph")
    read = read_quietly(tmp_path / "graph")
    found = nx.to_numpy_array(read, [str(node) for node in SCALE_FREE])
    np.testing.assert_array_equal(found, nx.to_numpy_array(SCALE_FREE))


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_adjlist, LISTS["pandas.csv"]])
def test_the_nodes_of_a_grid_stay_whole(tmp_path, write):
    grid = nx.grid_2d_graph(3, 3)
    write(grid, tmp_path / "grid")
    read = read_graph(tmp_path / "grid")
    assert set(map(frozenset, read.edges)) == {frozenset(map(str, edge)) for edge in grid.edges}


def test_a_cross_table_loses_its_totals_and_must_be_square(tmp_path):
    origins, ends = pd.Series(list("aabcdd")), pd.Series(list("bbcdab"))
    pd.crosstab(origins, ends, margins=True).to_csv(tmp_path / "od.csv")
    read = read_graph(tmp_path / "od.csv")
    assert dict(read.out_degree(weight="weight")) == {"a": 2, "b": 1, "c": 1, "d": 2}
    pd.crosstab(origins, ends).drop(index="c").to_csv(tmp_path / "od.csv")
    with pytest.raises(NetworkError, match="rows and columns differ in 'c'"):
        read_graph(tmp_path / "od.csv")


def test_cut_and_garbled_files_give_a_graph_or_our_error(tmp_path):
    rng, outcomes = np.random.default_rng(7), []
    pieces = [*(bytes([byte]) for byte in b'\0\n\r\t ,;|"#%-.0e{}()<*\xff'), b"9" * 25, b"nan"]
    writers = WRITERS | {"g.adjlist": nx.write_adjlist, "g.g6": nx.write_graph6}
    for name, write in writers.items():
        path = tmp_path / name
        write(GRAPHS["ring"], path)
        whole = path.read_bytes()
        for _ in range(30):
            content = whole[: rng.integers(len(whole))] if rng.random() < 0.3 else whole
            for _ in range(rng.integers(content is whole, 4)):
                at = rng.integers(len(content) + 1)
                piece = pieces[rng.integers(len(pieces))]
                content = content[:at] + piece + content[at + rng.integers(3) :]
            path.write_bytes(content)
            try:
                graph = read_quietly(path, directed=bool(rng.integers(2)))
            except NetworkError as error:
                outcomes.append(str(error))
            else:
                assert all(isinstance(node, str) for node in graph), content
                assert all(0 <= weight < np.inf for *_, weight in graph.edges(data="weight"))
    assert 0.2 < len(outcomes) / (30 * len(writers)) < 0.9
    assert all(message.startswith(str(tmp_path)) for message in outcomes)
