"""Read the formats that describe themselves, through networkx."""

import io
import json
import re
import warnings
from collections.abc import Callable
from typing import Any

import networkx as nx

from bikemeet.networks.files.account import Account
from bikemeet.networks.files.attributes import attribute_weights
from bikemeet.networks.graphs import Graph

# How each begins, for a file whose suffix does not tell.
_OPENINGS = {
    "GraphML": r"<(?s:.*)\bgraphml\b",
    "GEXF": r"<(?s:.*)\bgexf\b",
    "GML": r"((#|Creator|Version).*\s+)*graph\s*\[",
    "Pajek": r"(%.*\s+)*(?i:\*(network|vertices))\b",
    "JSON": r'\{\s*"|\[\s*[\[{]',
    "graph6": r">>(graph|sparse)6<<",
    "DOT": r"(strict\s+)?(di)?graph\b[^\n,;]*\{\s",
}
_SUFFIXES = {".graphml": "GraphML", ".gexf": "GEXF", ".g6": "graph6", ".s6": "graph6"}


def document_kind(content: bytes, account: Account) -> str | None:
    head = content[:2000].replace(b"\0", b"").decode("ascii", "ignore").lstrip()
    by_content = (kind for kind, opening in _OPENINGS.items() if re.match(opening, head))
    return next(by_content, _SUFFIXES.get(account.path.suffix.lower()))


def read_document(kind: str, content: bytes, text: Callable[[], str], account: Account) -> Graph:
    account.kind = kind
    if kind == "DOT":
        raise account.refusal("Graphviz's DOT is not read. Save the graph as GraphML.")
    # XML declares its own encoding.
    source = io.BytesIO(content) if kind in ("GraphML", "GEXF") else text()
    try:
        with warnings.catch_warnings(action="ignore"):
            graph = _PARSERS[kind](source)
    except Exception as error:  # On a damaged file, networkx raises whatever it runs into.
        cause = " ".join(str(error).split())[:120] or "it ends too soon"
        raise account.refusal(f"this is not sound {kind} ({cause}). Export it again.") from None
    if not all(isinstance(node, str) for node in graph):
        graph = nx.relabel_nodes(graph, str)
    _weigh(graph, account)
    if graph.is_multigraph() and (extra := graph.size() - len(set(graph.edges()))):
        account.facts.append(f"parallel edges ({extra:,}) add up")
    if account.directed and not graph.is_directed():
        account.doubt("the file says that its edges go both ways, so --directed changes nothing.")
    return graph


def _weigh(graph: Graph, account: Account) -> None:
    # networkx sets a declared default aside, and does not give it to the edges.
    declared = graph.graph.get("edge_default")
    defaults, edges = declared if isinstance(declared, dict) else {}, list(graph.edges(data=True))
    weights = attribute_weights([(a, b, defaults | data) for a, b, data in edges], account)
    for (_, _, data), weight in zip(edges, weights, strict=True):
        data["weight"] = weight


def _gml(text: str) -> Graph:
    graph: Graph = nx.parse_gml(text, label="id")
    labels = {node: str(data["label"]) for node, data in graph.nodes.items() if "label" in data}
    return nx.relabel_nodes(graph, labels) if len(set(labels.values())) == len(graph) else graph


def _pajek(text: str) -> Graph:
    lines = [line.strip() for line in text.split("\n") if line.strip() and line[0] != "%"]
    # networkx would read whatever follows the first list of edges as more of the same.
    lines = [a for a, b in zip(lines, [*lines[1:], "*"], strict=True) if not a[0] == b[0] == "*"]
    sections = [line.split()[0].lower() for line in lines if line[0] == "*"]
    if sections not in (["*vertices", "*edges"], ["*vertices", "*arcs"]):
        raise ValueError("it needs a list of *Vertices, then one of *Edges or of *Arcs")
    graph: Graph = nx.parse_pajek(lines)
    if len(graph) != int(lines[0].split()[1]):
        raise ValueError("each of its *Vertices needs a line and a name of its own")
    return graph


def _json(text: str) -> Graph:
    data, graph = json.loads(text), None
    if not isinstance(data, dict):
        pass
    elif "elements" in data:
        graph = nx.cytoscape_graph(data)
    elif "adjacency" in data:
        graph = nx.adjacency_graph(data)
    elif "nodes" in data:
        graph = nx.node_link_graph(data, edges="links" if "links" in data else "edges")
    if not isinstance(graph, nx.Graph):
        raise ValueError("it is not networkx's node-link, adjacency or Cytoscape form")
    return graph


def _graph6(text: str) -> Graph:
    [line] = text.encode("ascii").split()
    sparse = line.removeprefix(b">>sparse6<<").startswith(b":")
    if b"~~" in line.split(b"<<")[-1][:3]:
        raise ValueError("it has too many nodes")
    parse: Callable[..., Graph] = nx.from_sparse6_bytes if sparse else nx.from_graph6_bytes
    return parse(line)


_PARSERS: dict[str, Callable[[Any], Graph]] = {
    "GraphML": nx.read_graphml,
    "GEXF": nx.read_gexf,
    "GML": _gml,
    "Pajek": _pajek,
    "JSON": _json,
    "graph6": _graph6,
}
