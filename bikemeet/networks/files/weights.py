"""Turn the text of a file into weights, and weighted pairs into a graph."""

import math
import re
from collections.abc import Callable, Iterable, Sequence

import networkx as nx

from bikemeet.networks.files.account import Account, shown
from bikemeet.networks.graphs import Graph

_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,\s']*(e[-+]?\d+)?|[-+]?inf|nan", re.IGNORECASE)
_COMMA_GROUPS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_SPACE_IN_GROUPS = re.compile(r"(?<=\d)[\s'](?=\d{3}\b)")
_POINT_GROUPS = re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d+)?")


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def weight_reader(cells: Iterable[str], account: Account) -> Callable[[str, int], float]:
    """Return what reads a cell of a line. All the cells together show what a comma means."""
    distinct = sorted(set(cells))
    commas, points = ([cell for cell in distinct if mark in cell] for mark in ",.")
    decimal_comma = not all(map(_COMMA_GROUPS.fullmatch, commas))
    if commas and not (decimal_comma or points or any(cell.count(",") > 1 for cell in commas)):
        raise account.refusal(
            f"the comma in {shown(commas[0])} could mark decimals or thousands. "
            "Save the weights with a decimal point and no other mark."
        )
    whole = any(cell.isdecimal() and cell != "0" for cell in distinct)
    if whole and points and not commas and all(map(_POINT_GROUPS.fullmatch, points)):
        account.doubt(
            f"the point in {shown(points[0])} is taken to mark decimals. "
            "If it marks thousands, save the weights without it."
        )

    def read(text: str, line: int) -> float:
        plain = _SPACE_IN_GROUPS.sub("", text)
        if (_POINT_GROUPS if decimal_comma else _COMMA_GROUPS).fullmatch(plain):
            plain = plain.replace("." if decimal_comma else ",", "")
        if (weight := as_weight(plain.replace(",", "."))) is None:
            raise account.refusal(
                f"{shown(text)} is not a weight. Give a number, at least 0.", line
            )
        return weight

    return read


def as_weight(text: str) -> float | None:
    try:
        weight = float(text)
    except ValueError:
        return None
    return weight if 0 <= weight < math.inf and "_" not in text else None


def weighted_graph(
    edges: Sequence[tuple[str, str, float]], account: Account, nodes: Iterable[str] = ()
) -> Graph:
    """Join the edges into a graph, in which the weights of a repeated edge add up."""
    graph: Graph = nx.DiGraph() if account.directed else nx.Graph()
    graph.add_nodes_from(nodes)
    for origin, end, weight in edges:
        known = graph.get_edge_data(origin, end, default={"weight": 0})
        graph.add_edge(origin, end, weight=known["weight"] + weight)
    if repeats := len(edges) - graph.number_of_edges():
        account.facts.append(f"repeats of an edge ({repeats:,}) add to its weight")
    return graph
