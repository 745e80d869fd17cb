import warnings

import networkx as nx
import pytest

from bikemeet import DataWarning
from bikemeet.networks import NetworkError, read_graph

# A guess that a test does not expect fails it.
pytestmark = pytest.mark.filterwarnings("error::bikemeet.DataWarning")

MARKET = "%%MatrixMarket matrix coordinate real general\n"


def weights(graph):
    return {(origin, end): weight for origin, end, weight in graph.edges(data="weight")}


def read(tmp_path, content, name="edges.txt", **options):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_graph(tmp_path / name, **options)


@pytest.mark.parametrize(
    "content",
    [
        "007 Café 2.5\nCafé NA\n",
        "# comment\n\n007   Café 1\r\nCafé NA\r\nCafé 007 1.5",
        "\ufeffsource,target,weight\n007,Café,2.5\nCafé, NA,\n,,\n",
        'Source,Target,Type,Weight\n"007",Café,Undirected,2.5\nCafé,NA,Undirected,1\n',
        "von;nach;Anzahl\n007;Café;2,5\nCafé;NA;1\n",
        "007\tCafé\t2.5\rCafé\tNA\r".encode("utf-16"),
        "007,Café,2.5\nCafé,NA\n".encode("cp1252"),
        "007 Café {'colour': 'red', 'weight': 2.5}\nCafé NA {}\n",
        "007 Café {'weight': np.float64(2.5)}\nCafé NA {'weight': np.int64(1)}\n",
        "My edges\n\nfrom|to|n\n007|Café|2.5\nfrom|to|n\nCafé|NA|1\n",
        "sep=;\n;start_time;end_time;start_id;end_id;trips\n;8;9;007;Café;2,5\n;8;9;Café;NA;1",
        "007 Café 2,5\nCafé NA 1\n",
    ],
)
def test_edge_lists_are_read_as_people_save_them(tmp_path, content):
    warnings.filterwarnings("ignore", ".*(count as 1|Windows-1252)")
    assert weights(read(tmp_path, content)) == {("007", "Café"): 2.5, ("Café", "NA"): 1}


@pytest.mark.parametrize("content", ['"Main St" Quay', "from,to\nMain St,Quay"])
def test_names_may_hold_spaces(tmp_path, content):
    assert list(read(tmp_path, content).edges) == [("Main St", "Quay")]


def test_directed_lines_stay_apart(tmp_path):
    graph = read(tmp_path, "a b 2\nb a 3\n", directed=True)
    assert weights(graph) == {("a", "b"): 2, ("b", "a"): 3}


@pytest.mark.parametrize("name", ["graph.graphml", "graph.xml"])
def test_graphml_keeps_its_direction_and_weights(tmp_path, name):
    graph = nx.DiGraph([("a", "b", {"weight": "2"}), ("b", "a")], edge_default={"weight": "5"})
    nx.write_graphml(graph, tmp_path / name)
    assert weights(read_graph(tmp_path / name)) == {("a", "b"): 2, ("b", "a"): 5}


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.txt", "", "no edge"),
        ("g.txt", "a b\nc\n", "line 2: this is not an edge"),
        ("g.txt", "a b 1 2\n", "line 1: this is not an edge"),
        ("g.txt", "a b 1\nb c -1\n", "line 2: '-1' is not a weight"),
        ("g.txt", "a b nan\n", "line 1: 'nan' is not a weight"),
        ("g.png", b"\x89PNG\r\n\x1a\n\x00\x00\x81", "not text"),
        ("g.graphml", "<graphml><graph>", "not sound GraphML"),
        ("g.csv", "source,target\n", "no edge"),
        ("g.csv", 'a,b\nb,"c\nc,a\n', "line 2: a quotation mark"),
        ("g.csv", "a,b,n\n1,2,3\n2,3,x\n3,1,4\n1,4,1", "line 3: 'x' is not a weight"),
        ("g.tsv", "a\tb\t1,234\nb\tc\t987", "decimals or thousands"),
        ("g.txt", "1 -> 2\n2 -> 3\n", "line 1: this is not an edge"),
        ("g.dot", "graph {\n1 -- 2\n}", "DOT is not read"),
        ("g.html", "<!DOCTYPE html>\n<html lang=en>", "web page"),
        ("g.json", "[[1, 2],\n[2, 3]]", "not sound JSON"),
        ("g.net", "*Vertices 2\n1 a\n2 b\n*Arcs\n1 2\n*Edges\n2 1", "one of .Edges or"),
        ("g.csv", "a,b,c,d,e\n0,1,1,0,1\n1,0,1,1,0\n", "not a square matrix"),
        ("g.txt", "0 1 1 1\n1 0 -1 1\n1 1 0 1\n1 1 1 0", "line 2: '-1' is not a weight"),
        ("g.mtx", f"{MARKET}3 3 3\n1 2 1\n2 3 1\n", "2 entries, and says that it has 3"),
        ("g.mtx", f"{MARKET}3 4 1\n1 2 1\n", "only a square"),
        ("g.mtx", f"{MARKET}3 3 1\n0 2 1\n", "line 3: this is no entry"),
        ("g.mtx", f"{MARKET}99999999 99999999 1\n1 2 1\n", "beyond the limit"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, name, content, message):
    with pytest.raises(NetworkError, match=f"{name}.*{message}"):
        read(tmp_path, content, name)


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(NetworkError, match="absent"):
        read_graph(tmp_path / "absent")


@pytest.mark.parametrize(
    ("content", "guess", "edges", "option", "other_edges"),
    [
        ("x y\na b\nb c", "taken as a header", 2, {"header": False}, 3),
        ("u v\nv w\nw u", "taken as an edge", 3, {"header": True}, 2),
        ("source,target\nsource,a\na,target", "taken as a header", 2, {"header": False}, 3),
        ("4 3\n1 2\n2 3\n1 4", "count the nodes and edges", 3, {"header": False}, 4),
        ("0,1,2\n1,1,3\n2,2,3\n3,3,4\n4,1,4", "number the rows", 5, {"weight": "3"}, 5),
        ("1 2 1\n2 3 1\n3 1 1", "taken as edges", 3, {"read_as": "matrix"}, 9),
        ("1 2 3\n2 3\n3 4", "2 of 3 edges have no weight", 3, {"read_as": "adjlist"}, 4),
        ("# Directed graph\n1 2\n2 1\n2 3", "Add --directed", 2, {"directed": True}, 3),
        ("Source,Target,Type\na,b,Directed\nb,a,Directed", "--directed", 1, {"directed": True}, 2),
        ("u,v,cost,speed\na,b,1,2\nb,c,3,4", "from 'cost', not 'speed'", 2, {"weight": None}, 2),
    ],
)
def test_a_guess_is_warned_of_and_an_option_settles_it(
    tmp_path, content, guess, edges, option, other_edges
):
    with pytest.warns(DataWarning, match=guess):
        guessed = read(tmp_path, content)
    told = read(tmp_path, content, **option)
    assert (guessed.size(), told.size()) == (edges, other_edges)
    assert weights(guessed) != weights(told)


@pytest.mark.parametrize(
    ("content", "guess"),
    [
        ("a,b\n#tag,b\nb,c", "'#tag' is a node"),
        ("a;b;1.234\nb;c;987", "marks thousands"),
        ("Quay,b\nb,QUAY.", "'QUAY.', 'Quay' are taken as different nodes"),
        ("nr,a,b\n0,1,3\n1,2,3", "'nr' counts the rows"),
    ],
)
def test_what_may_be_misread_is_warned_of(tmp_path, content, guess):
    with pytest.warns(DataWarning, match=guess):
        read(tmp_path, content)


@pytest.mark.parametrize(
    "cells", [("1,234.5", "2,000"), ("1.234,5", "2.000"), ("1 234,5", "2'000")]
)
def test_the_whole_column_shows_which_mark_is_decimal(tmp_path, cells):
    assert list(weights(read(tmp_path, "a;b;{}\nb;c;{}".format(*cells))).values()) == [1234.5, 2000]


def test_times_and_keys_are_not_weights_unless_asked_for(tmp_path):
    content = "u,v,key,timestamp\na,b,0,1700\nb,c,0,1800"
    graph = read(tmp_path, content)
    assert set(weights(graph).values()) == {1}
    assert "--weight could name 'key', 'timestamp'" in graph.graph["read_as"]
    assert weights(read(tmp_path, content, weight="TimeStamp"))["b", "c"] == 1800
    assert weights(read(tmp_path, "a b 5 1700\nb c 6 1800", weight="3"))["b", "c"] == 6
    with pytest.raises(NetworkError, match=r"no column 'length'.*'key'"):
        read(tmp_path, content, weight="length")


def test_an_attribute_that_is_asked_for_must_be_on_every_edge(tmp_path):
    nx.write_graphml(nx.Graph([(1, 2, {"length": "4.5"}), (2, 3)]), tmp_path / "g.graphml")
    with pytest.raises(NetworkError, match="from '2' to '3', 'length' is missing"):
        read_graph(tmp_path / "g.graphml", weight="length")
    with pytest.raises(NetworkError, match=r"no edge has 'lenght'.*Choose 'length'"):
        read_graph(tmp_path / "g.graphml", weight="lenght")
