import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread

from bikemeet import networks
from support.cli import run
from support.product_chain import ProductChain


def test_the_table_gives_the_times_on_a_named_graph():
    done = run("walk", "cayley:46", "--start", 45, "--start", 46)
    rows = [line.split() for line in done.stdout.splitlines()]
    assert ["22", "1", "0"] in rows
    assert ["23", "5,748.40062", "5,677.68269"] in rows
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
    assert len(np.unique(imread(tmp_path / "out" / "walk.png").reshape(-1, 4), axis=0)) > 100


def test_a_disconnected_file_is_refused_with_its_groups(tmp_path):
    (tmp_path / "edges").write_text("a b\nb c\nx y\n", encoding="utf-8")
    done = run("walk", tmp_path / "edges", "--quiet")
    assert done.status == 1
    assert "edges: the graph is not connected" in done.stderr
    assert "['x', 'y']" in done.stderr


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
