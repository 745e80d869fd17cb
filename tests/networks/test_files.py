import networkx as nx
import pytest

from bikemeet.networks import NetworkError, read_graph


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
    ],
)
def test_edge_lists_are_read_as_people_save_them(tmp_path, content):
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
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, name, content, message):
    with pytest.raises(NetworkError, match=f"{name}.*{message}"):
        read(tmp_path, content, name)


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(NetworkError, match="absent"):
        read_graph(tmp_path / "absent")
