"""Read a graph from an edge list or a GraphML file."""

import codecs
import csv
import io
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from xml.etree.ElementTree import ParseError

import networkx as nx

from bikemeet.networks.errors import NetworkError
from bikemeet.networks.graphs import Graph

_HEADERS = [
    ("source", "target"),
    ("from", "to"),
    ("origin", "dest"),
    ("origin", "destination"),
    ("start", "end"),
    ("src", "dst"),
    ("node1", "node2"),
]


def read_graph(path: str | Path, *, directed: bool = False) -> Graph:
    """Read GraphML, or lines of two nodes and perhaps a weight. Node labels stay text.

    Fields may be set apart by commas, semicolons, tabs or spaces. A header line, and lines that
    start with # or %, are passed over. The weights of a repeated edge add up. ``directed`` is
    for edge lists; GraphML says for itself.
    """
    path = Path(path)
    try:
        content = path.read_bytes()
    except OSError as error:
        raise NetworkError(
            f"{path}: {error.strerror}. Name an edge list or GraphML file."
        ) from None
    if path.suffix.lower() == ".graphml" or b"<graphml" in content[:2000]:
        return _read_graphml(path, content)
    graph: Graph = nx.DiGraph() if directed else nx.Graph()
    for origin, end, weight in _edges(path, _decode(path, content)):
        known = graph.get_edge_data(origin, end, default={"weight": 0})
        graph.add_edge(origin, end, weight=known["weight"] + weight)
    if not graph:
        raise NetworkError(f"{path}: there is no edge in it. Put two nodes on each line.")
    return graph


def _read_graphml(path: Path, content: bytes) -> Graph:
    try:
        graph: Graph = nx.read_graphml(io.BytesIO(content))
    except (ParseError, nx.NetworkXError, KeyError, ValueError) as error:
        raise NetworkError(
            f"{path}: this is not sound GraphML ({error}). Export it again."
        ) from None
    # networkx sets a declared default aside, and does not give it to the edges.
    default = graph.graph.get("edge_default", {}).get("weight", 1)
    for origin, end, attributes in graph.edges(data=True):
        place = f"{path}, the edge from {origin!r} to {end!r}"
        attributes["weight"] = _weight(str(attributes.get("weight", default)), place)
    return graph


def _decode(path: Path, content: bytes) -> str:
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ["utf-16"] if wide else ["utf-8-sig", "cp1252"]:
        with suppress(UnicodeDecodeError):
            if "\0" not in (text := content.decode(encoding)):
                return text
    raise NetworkError(f"{path}: this is not text. Save the edge list as UTF-8.")


def _edges(path: Path, text: str) -> Iterator[tuple[str, str, float]]:
    lines = {
        f"{path}, line {number}": line.strip()
        for number, line in enumerate(text.splitlines(), start=1)
        if line.strip(" \t,;") and not line.lstrip().startswith(("#", "%"))
    }
    first_place, first_line = next(iter(lines.items()), ("", ""))
    separator = next((mark for mark in "\t;," if mark in first_line), None)
    header = [name.lower() for name in _fields(first_line, separator)]
    if not _is_header(header):
        header = []
    weight_at = header.index("weight") if "weight" in header else 2
    for place, line in lines.items():
        if header and place == first_place:
            continue
        fields = _fields(line, separator)
        if not 2 <= len(fields) <= max(3, len(header)) or not all(fields[:2]):
            raise NetworkError(
                f"{place}: this is not an edge. Give two nodes, and a weight if any."
            )
        weight = "".join(fields[weight_at : weight_at + 1]).replace(",", ".") or "1"
        yield fields[0], fields[1], _weight(weight, place)


def _fields(line: str, separator: str | None) -> list[str]:
    # networkx writes an edge's attributes as a dictionary, of which only the weight matters here.
    if written := re.fullmatch(r"(\S+) (\S+) (\{.*\})", line):
        return [written[1], written[2], *re.findall(r"'weight': ([^,}]+)", written[3])]
    try:
        fields = next(csv.reader([line], delimiter=separator or " ", skipinitialspace=True))
    except csv.Error:
        return []
    return [field.strip() for field in fields]


def _is_header(fields: list[str]) -> bool:
    """Know a header by its usual names, or by a word where the weight would be."""
    named_weight = len(fields) == 3 and fields[2][:1].isalpha() and fields[2] not in ("nan", "inf")
    return named_weight or tuple(fields[:2]) in _HEADERS


def _weight(text: str, place: str) -> float:
    try:
        if 0 <= (weight := float(text)) < math.inf:
            return weight
    except ValueError:
        pass
    raise NetworkError(f"{place}: {text[:40]!r} is not a weight. Give a number, at least 0.")
