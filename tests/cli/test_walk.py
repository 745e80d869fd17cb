from xml.etree.ElementTree import parse

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread
from scipy.io import mmwrite

from bikemeet import networks
from support.cli import run
from support.product_chain import ProductChain


def test_the_table_gives_the_times_on_a_named_graph():
    done = run("walk", "cayley:46", "--start", 45, "--start", 46)
    rows = [line.split() for line in done.stdout.splitlines()]
    assert ["22", "1", "0", "1", "1"] in rows
    assert ["23", "5,748.40062", "5,677.68269"] in [row[:3] for row in rows]
    assert "Computing" in done.stderr


@pytest.mark.parametrize("mode", ["sync", "async"])
def test_mixed_strategies_agree_with_a_direct_solve(mode):
    graph = networks.watts_strogatz(7, neighbours=2, rewiring=0.5, seed=3)
    matrices = [
        networks.levy(graph, 1.5),
        networks.degree_biased(graph, -1),
        networks.normal(graph),
    ]
    direct = ProductChain(matrices, mode)
    result = run(
        *("walk", "watts-strogatz:7,2,seed=3,rewiring=0.5", "--mode", mode, "--start", 2),
        *("-w", "levy:1.5", "-w", "biased:beta=-1", "-w", "normal", "--first-meeting", "--json"),
    ).json
    table = pd.DataFrame(result["times"])
    np.testing.assert_allclose(table[["mean_time", "sd_time"]].T, direct.encounters([1] * 3), 1e-9)
    mean_time, where = direct.first_meeting([1] * 3)
    assert result["first_meeting_time"] == pytest.approx(mean_time)
    np.testing.assert_allclose(table["first_meeting"], where, 1e-9)


def test_a_large_graph_shows_only_its_quickest_nodes():
    done = run("walk", "barabasi-albert:120", "--top", 2, "--quiet")
    hub = max(networks.barabasi_albert(120).degree, key=lambda pair: pair[1])[0]
    assert done.stdout.splitlines()[-2].split()[0] == str(hub)
    assert done.stderr == ""


def test_walkers_out_of_phase_never_meet(tmp_path):
    done = run("walk", "comb:4", "--start", 1, "--start", 2, "--out", tmp_path)
    assert "never" in done.stdout
    assert "--mode async" in done.stdout
    assert np.isinf(pd.read_csv(tmp_path / "walk.csv")["mean_time"]).all()


def test_a_file_gives_a_csv_and_a_picture_in_which_names_stay_text(tmp_path):
    labels = ["=1+1", r"$\bad$", "[red]x", "東京"]
    nx.write_graphml(nx.cycle_graph(labels, nx.DiGraph), tmp_path / "$a$.graphml")
    done = run("walk", tmp_path / "$a$.graphml", "--start", "[red]x", "--out", tmp_path / "out")
    assert "[red]x" in done.stdout
    table = pd.read_csv(tmp_path / "out" / "walk.csv", encoding="utf-8")
    assert table["node"].tolist() == ["'=1+1", *labels[1:]]
    assert table["mean_time"].tolist() == pytest.approx([2, 3, 4, 1])
    assert len(np.unique(imread(tmp_path / "out" / "walk.png")[..., 0])) > 100


def test_a_disconnected_file_is_refused_with_its_groups(tmp_path):
    (tmp_path / "edges").write_text("a b\nb c\nx y\n", encoding="utf-8")
    done = run("walk", tmp_path / "edges", "--quiet")
    assert done.status == 1
    assert "edges: the graph is not connected" in done.stderr
    assert "['x', 'y']" in done.stderr
    assert "--largest-component" in done.stderr


@pytest.mark.parametrize("form", ["index", "uv", "market", "matrix"])
def test_the_form_of_a_file_does_not_change_the_answer(tmp_path, form):
    graph, path = nx.barabasi_albert_graph(120, 2, seed=1), tmp_path / "graph.mtx"
    {
        "index": lambda: nx.to_pandas_edgelist(graph).to_csv(path),
        "uv": lambda: nx.to_pandas_edgelist(graph, "u", "v").to_csv(path, index=False),
        "market": lambda: mmwrite(path, nx.to_scipy_sparse_array(graph)),
        "matrix": lambda: nx.to_pandas_adjacency(graph).to_csv(path),
    }[form]()
    result = run("walk", path, "--json").json
    assert (result["global_time"], result["warnings"]) == (pytest.approx(34934.157), [])


def test_a_street_graph_is_walked_by_length_within_its_largest_component(tmp_path):
    streets, path = nx.MultiDiGraph(crs="epsg:4326"), tmp_path / "streets.graphml"
    for origin, end, length in ["123", "124", "212", "236", "315", "131", "349"]:
        streets.add_edge(origin, end, length=f"{length}.0", osmid="[7, 8]", oneway="True")
    nx.write_graphml(streets, path)
    assert "not strongly connected" in run("walk", path).stderr
    assert "could name 'length'" in run("walk", path, "--largest-component").stdout
    assert "not in the largest" in run("walk", path, "--largest-component", "--start", 4).stderr
    done = run("walk", path, "--weight", "length", "--largest-component", "--start", 1, "--json")
    assert "left out 1 of 4 nodes ('4') and 1 of 7 edges" in done.stderr
    assert done.json["left_out"] == ["4"]
    direct = ProductChain([np.array([[0, 7, 1], [2, 0, 6], [8, 0, 0]]) / 8] * 2)
    times = [row["mean_time"] for row in done.json["times"]]
    np.testing.assert_allclose(times, direct.encounters([0, 0])[0], 1e-9)


def test_walkers_reset_to_their_own_starts_and_the_distribution_is_that_of_stepping(tmp_path):
    ring = networks.ring(5)
    first, second = 0.8 * networks.normal(ring).to_numpy(), 0.7 * networks.levy(ring, 2).to_numpy()
    first[:, 0] += 0.2
    second[:, 2] += 0.3
    walkers = ("-w", "reset:0.2", "-w", "levy:2+reset:0.3", "--start", 1, "--start", 3)
    result = run("walk", "ring:5", *walkers, "--first-meeting", "--out", tmp_path, "--json").json

    def chances(nodes):
        unmet, met = np.zeros((5, 5)), [0.0]
        unmet[0, 2] = 1
        for _ in range(2000):
            unmet = first.T @ unmet @ second
            unmet[nodes, nodes] = 0
            met.append(1 - unmet.sum())
        return np.array(met)

    stepped = {node + 1: chances([node]) for node in range(5)} | {0: chances(np.arange(5))}
    table = pd.read_csv(tmp_path / "walk.csv", index_col="node")
    assert list(table.columns[-3:]) == ["first_meeting", "median_time", "p90_time"]
    for node, row in table.iterrows():
        assert row["mean_time"] == pytest.approx((1 - stepped[node]).sum())
        assert row.iloc[-2:].tolist() == np.searchsorted(stepped[node], [0.5, 0.9]).tolist()
    anywhere = [result["first_meeting_median"], result["first_meeting_p90"]]
    assert anywhere == np.searchsorted(stepped[0], [0.5, 0.9]).tolist()
    curves = pd.read_csv(tmp_path / "walk-distribution.csv").fillna({"node": 0})
    order = table["mean_time"].sort_values().index
    drawn = {"anywhere": 0, "quickest": order[0], "middle": order[2], "slowest": order[4]}
    assert dict(zip(curves["curve"], curves["node"], strict=True)) == drawn
    expected = [stepped[row.node][int(row.steps)] for row in curves.itertuples()]
    np.testing.assert_allclose(curves["chance"], expected, atol=1e-6)


def test_a_time_that_overflows_leaves_the_other_nodes_their_answers(tmp_path):
    (tmp_path / "edges").write_text("a a 1\na b 1\nb b 1\nb c 1e-200\n", encoding="utf-8")
    done = run("walk", tmp_path / "edges", "--start", "a", "--out", tmp_path / "out")
    assert "at 1 of 3 nodes ('c')" in done.stderr
    assert "averaged over nodes: unknown" in done.stdout
    table = pd.read_csv(tmp_path / "out" / "walk.csv", index_col="node")
    assert table.loc["c"].isna().all()
    # Without c, each step is a meeting at a with chance 1/4, and the same at b.
    np.testing.assert_allclose(table.loc[["a", "b"]], [[4, 12**0.5, 3, 9]] * 2)


def test_names_stay_text_in_the_terminal_the_tables_and_the_pictures(tmp_path):
    (tmp_path / "$_^$.csv").write_text(
        "Lot $5^$,\x1b[2J\n\x1b[2J,a\u202eb\na\u202eb,Lot $5^$\n", encoding="utf-8"
    )
    out = tmp_path / "out"
    done = run("walk", tmp_path / "$_^$.csv", "--start", "Lot $5^$", "-o", out, "--format", "svg")
    written = [path.read_text(encoding="utf-8") for path in out.glob("walk*")]
    assert len(written) == 4
    assert set("\x1b\u202e").isdisjoint("".join([done.stdout, done.stderr, *written]))
    assert "Lot $5^$" in parse(out / "walk.svg").getroot().itertext()
    assert "At Lot $5^$" in "".join(parse(out / "walk-distribution.svg").getroot().itertext())


def test_an_edited_file_is_refused_at_once_or_set_aside(tmp_path):
    (tmp_path / "walk.csv").write_text("mine", encoding="utf-8")
    done = run("walk", "ring:3", "--out", tmp_path)
    assert (done.status, "--force" in done.stderr, "Computing" in done.stderr) == (1, True, False)
    assert run("walk", "ring:3", "--out", tmp_path, "--force", "--format", "pdf").status == 0
    assert (tmp_path / "walk.kept.csv").read_text(encoding="utf-8") == "mine"
    assert (tmp_path / "walk.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("comb:5", 1, "must be even"),
        ("absent.csv", 1, "absent.csv"),
        ("ring:9 --start 10", 1, "no such node"),
        ("ring:9 -w levy:-1", 1, "at least 0"),
        ("ring:9 -w drunk", 2, "normal, levy:ALPHA, biased:BETA"),
        ("ring:9 -w levy", 2, "levy:ALPHA"),
        ("ring:9 -w normal:1", 2, "write this as normal"),
        ("torus:9", 2, "comb:LENGTH[,GAMMA]"),
        ("ring:nine", 2, "ring:NODES"),
        ("comb:4,length=6", 2, "comb:LENGTH"),
        ("ring:9 --directed", 2, "edge lists"),
        ("ring:9 --weight length", 2, "other files"),
        ("ring:9 -w reset:0.1", 2, "Add --start"),
        ("ring:9 -w reset --start 1", 2, "reset:GAMMA"),
        ("ring:9 -w reset:0.1+reset:0.2 --start 1", 2, "one reset"),
        ("ring:9 -w reset:1 --start 1", 1, "below 1"),
        ("ring:9 --first-meeting", 2, "Add --start"),
        ("ring:9 -w normal --start 1 --start 2", 2, "give --start once"),
        ("ring:9" + " -w normal" * 21, 2, "1 to 20"),
    ],
)
def test_bad_input_gets_one_line(arguments, status, message):
    done = run("walk", *arguments.split(), "--quiet")
    assert (done.status, done.stdout) == (status, "")
    assert message in done.stderr
    assert len(done.stderr.splitlines()) == 1
