"""Read lines that each hold an edge, or a node and its neighbours."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import islice

import networkx as nx

from bikemeet.networks.files.account import Account, shown
from bikemeet.networks.files.attributes import attribute_weights
from bikemeet.networks.files.columns import Columns, find_columns
from bikemeet.networks.files.headers import split_header
from bikemeet.networks.files.rows import Row, Table
from bikemeet.networks.files.weights import weight_reader, weighted_graph
from bikemeet.networks.graphs import Graph

_ARROW = re.compile("<?[-=]+>|<[-=]+|--|→")
_WHOLE = re.compile(r"\d{1,15}(\.0+)?|\d\.\d+e\+[01]\d")
_SAYS_DIRECTED = re.compile(r"\b(directed|asym)\b", re.IGNORECASE)


def read_edges(table: Table, account: Account) -> Graph:
    account.kind = "an edge list"
    if any(row.attributes is not None for row in table.rows):
        for row in table.rows:
            _check_edge(row, Columns(0, 1, None, 2), account)
        return _with_attributes(((row.cells[0], row.cells[1], row) for row in table.rows), account)
    names, rows = split_header(table, account)
    if not rows:
        return nx.Graph()
    columns = find_columns(names, rows, account)
    for row in rows:
        _check_edge(row, columns, account)
    ends = [(row.cells[columns.source], row.cells[columns.target]) for row in rows]
    nodes = _one_spelling({node for pair in ends for node in pair})
    _check_remarks(table, names, rows, nodes.keys(), account)
    _check_spellings(nodes.keys(), account)
    weights = _weights(rows, columns.weight, account)
    edges = [(nodes[a], nodes[b], weight) for (a, b), weight in zip(ends, weights, strict=True)]
    return weighted_graph(edges, account)


def is_adjacency_list(table: Table, account: Account) -> bool:
    """Know one by its suffix, or by the time that networkx stamps on it."""
    stamped = any(re.match("# ?GMT ", " ".join(row.cells)) for row in table.comments[:3])
    return stamped or any("adjlist" in suffix.lower() for suffix in account.path.suffixes)


def read_adjacency_list(table: Table, account: Account) -> Graph:
    account.kind = "an adjacency list"
    nodes = [row.cells[0] for row in table.rows if row.attributes is None]
    if len(nodes) == len(table.rows):
        edges = [(row.cells[0], end, row) for row in table.rows for end in row.cells[1:] if end]
        return _with_attributes(edges, account, nodes)
    # In the form of many lines, a node and its degree are followed by a line for each neighbour.
    edges, rows = [], iter(table.rows)
    for head in rows:
        degree = " ".join(head.cells[1:])
        below = list(islice(rows, int(degree))) if re.fullmatch(r"\d{1,9}", degree) else []
        if str(sum(len(row.cells) == 1 for row in below)) != degree:
            raise account.refusal(
                "this is not a node followed by that many neighbours. Export it again.", head.line
            )
        edges += [(head.cells[0], row.cells[0], row) for row in below]
    return _with_attributes(edges, account, nodes)


def _with_attributes(
    edges: Iterable[tuple[str, str, Row]], account: Account, nodes: Iterable[str] = ()
) -> Graph:
    written = [(origin, end, row.attributes or {}) for origin, end, row in edges]
    weights = attribute_weights(written, account)
    weighed = [(a, b, weight) for (a, b, _), weight in zip(written, weights, strict=True)]
    return weighted_graph(weighed, account, nodes)


def _check_edge(row: Row, columns: Columns, account: Account) -> None:
    source, target = row.cell(columns.source), row.cell(columns.target)
    if source and target and len(row.cells) <= columns.width and not _ARROW.fullmatch(target):
        return
    hint = ""
    if len(row.cells) > columns.width:
        hint = " Quote names that hold spaces; with more columns, add a header or --weight NUMBER."
    raise account.refusal(
        f"this is not an edge: {shown(*row.cells)}. Give two nodes, and a weight if any.{hint}",
        row.line,
    )


def _weights(rows: list[Row], column: int | None, account: Account) -> list[float]:
    if column is None:
        return [1.0] * len(rows)
    if blank := [row.line for row in rows if not row.cell(column)]:
        account.doubt(
            f"{len(blank):,} of {len(rows):,} edges have no weight, as on line {blank[0]}, and "
            "count as 1. If each line is a node and its neighbours, pass --read-as adjlist."
        )
    read = weight_reader((row.cell(column) for row in rows), account)
    return [read(row.cell(column) or "1", row.line) for row in rows]


def _one_spelling(labels: set[str]) -> dict[str, str]:
    """Make one node of 7 and 7.0, which come of a column that was held as floats."""
    if all(_WHOLE.fullmatch(label) and float(label).is_integer() for label in labels):
        whole = {label: f"{float(label):.0f}" if "." in label else label for label in labels}
        if len(set(whole.values())) < len(whole) or any("e" in label for label in labels):
            return whole
    return {label: label for label in labels}


def _check_spellings(nodes: Iterable[str], account: Account) -> None:
    seen: dict[str, str] = {}
    for node in sorted(nodes):
        plain = " ".join(unicodedata.normalize("NFKC", node).casefold().split()).rstrip(".")
        if len(plain) > 2 and (other := seen.setdefault(plain, node)) != node:
            account.doubt(
                f"{shown(other)}, {shown(node)} are taken as different nodes. "
                "If they and any like them are one, spell them alike."
            )
            break


def _check_remarks(
    table: Table, names: list[str], rows: list[Row], nodes: Iterable[str], account: Account
) -> None:
    """Warn if comments, or Gephi's column Type, say something other than what was read."""
    remarks = [cell for row in table.comments[:5] for cell in row.cells]
    remarks += [rows[0].cell(at) for at, name in enumerate(names) if name.lower() == "type"]
    if not account.directed and any(map(_SAYS_DIRECTED.search, remarks)):
        account.doubt("the file calls its edges directed, but they go both ways. Add --directed.")
    known = set(nodes)
    for row in table.comments:
        tag = re.fullmatch(r"[#%]\w\S*", row.cells[0])
        if tag and len(row.cells) == len(rows[0].cells) and known.intersection(row.cells[:2]):
            account.doubt(
                f"line {row.line} and any like it are passed over as comments. "
                f"If {shown(row.cells[0])} is a node, put it in double quotes."
            )
            break
