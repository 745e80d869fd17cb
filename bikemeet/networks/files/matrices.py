"""Read adjacency matrices: a square of numbers, with or without labels."""

from typing import NamedTuple

import networkx as nx
import numpy as np

from bikemeet.engine.arrays import Floats
from bikemeet.engine.inputs import MAX_NODES, names
from bikemeet.networks.files.account import Account
from bikemeet.networks.files.headers import mostly_numbers, named_ends
from bikemeet.networks.files.rows import Row, Table
from bikemeet.networks.files.weights import as_weight, is_number, weight_reader
from bikemeet.networks.graphs import Graph

_WIDEST_EDGES = 4
"""An index, two nodes and a weight."""


class Grid(NamedTuple):
    rows: list[Row]
    """The numbers, without labels."""
    row_labels: list[str]
    column_labels: list[str]


def find_grid(table: Table, account: Account) -> Grid | None:
    """Return the rows as a square matrix, unless they are better read as edges."""
    if any(row.attributes is not None for row in table.rows):
        return None
    grid, top = _square(table.rows, account), table.rows[0].cells
    if account.read_as == "matrix" and not grid:
        raise account.refusal("this is not a square matrix. Give each node a row and a column.")
    if account.read_as == "matrix" or not grid:
        return grid
    size, labels = len(grid.rows), grid.row_labels + grid.column_labels
    columns = range(min(size, _WIDEST_EDGES))
    # pandas heads an index and unnamed columns with ",0,1" too.
    if len(labels) == 2 * size and top[1:] not in (["0", "1"], ["0", "1", "2"]):
        return grid
    if named_ends(top) or "Unnamed: 0" in top or (account.weight or "").isdecimal():
        return None
    if len(labels) < 2 * size and not all(mostly_numbers(grid.rows[:50], at) for at in columns):
        return None
    if size > _WIDEST_EDGES or _has_marks_of_matrix(grid):
        return grid
    if labels or (size == 2 and not _is_hollow(grid)):
        return None
    # Four bare columns are no edges, unless the first counts the rows.
    if size == _WIDEST_EDGES and "".join(row.cells[0] for row in grid.rows) not in "01234":
        return grid
    account.doubt("this square of numbers is taken as edges. For a matrix, pass --read-as matrix.")
    return None


def _has_marks_of_matrix(grid: Grid) -> bool:
    """Whether a few lines have an empty diagonal, or fractions where nodes would be."""
    hollow = _is_hollow(grid) and (
        len(grid.rows) > 2 or bool(grid.row_labels or grid.column_labels)
    )
    cells = [cell for row in grid.rows for cell in row.cells[: 1 if grid.row_labels else 2]]
    return hollow or any(0 < (as_weight(cell) or 0) < 1 for cell in cells)


def _is_hollow(grid: Grid) -> bool:
    return all(as_weight(row.cell(at) or "0") == 0 for at, row in enumerate(grid.rows))


def _square(rows: list[Row], account: Account) -> Grid | None:
    top, width = rows[0].cells, max(len(row.cells) for row in rows)
    below = rows[1:]
    if len(below) > 1 and len(below[0].cells) == 1 < len(below[1].cells) and len(top) == len(below):
        below = below[1:]  # pandas gives the name of the index a line of its own.
    labels = [row.cells[0] for row in below]
    unlabelled = [row._replace(cells=row.cells[1:]) for row in below]
    # A number in the corner is an entry: a symmetric matrix starts its rows as it does its columns.
    for columns in [top] if is_number(top[0]) else [top[1:], top]:
        same = len(set(labels)) == len(labels) and sorted(columns) == sorted(labels)
        if same and 1 < len(labels) >= width - 1 and (columns is not top or width > len(top)):
            return Grid(unlabelled, labels, columns)
    if len(top) > 3 and not named_ends(top) and not is_number(top[0]):
        shared = set(top[1:]) & set(labels)
        if 2 * len(shared) > len(top) and not (len(top) == 4 and is_number(top[1])):
            odd = sorted(set(top[1:]) ^ set(labels)) or ["a repeated one"]
            raise account.refusal(
                f"this looks like a matrix, but its rows and columns differ in {names(odd)}. "
                "Give each node one row and one column."
            )
    if any(len(row.cells) != width for row in rows) or width < 2:
        return None
    if len(rows) == width:
        return Grid(rows, [], []) if all(map(is_number, top)) else None
    if len(rows) == width + 1 and len(set(top)) == width:
        return Grid(rows[1:], [], top)
    labels = [row.cells[0] for row in rows]
    if len(set(labels)) == len(rows) == width - 1:
        return Grid([row._replace(cells=row.cells[1:]) for row in rows], labels, [])
    return None


def read_grid(grid: Grid, account: Account) -> Graph:
    account.kind = "an adjacency matrix"
    size = checked_size(len(grid.rows), account)
    read = weight_reader((cell for row in grid.rows for cell in row.cells), account)
    values = np.zeros((size, size))
    for at, row in enumerate(grid.rows):
        known = {cell: read(cell or "0", row.line) for cell in dict.fromkeys(row.cells)}
        values[at, : len(row.cells)] = [known[cell] for cell in row.cells]
    labels = grid.row_labels or grid.column_labels
    if grid.row_labels and grid.column_labels:
        place = {label: at for at, label in enumerate(grid.column_labels)}
        values = values[:, [place[label] for label in labels]]
    if labels and labels[-1].lower() in ("all", "sum", "total", "grand total"):
        account.facts.append(f"the totals in {labels[-1]!r} are left out")
        values, labels = values[:-1, :-1], labels[:-1]
    return matrix_graph(values, labels, account)


def checked_size(size: int, account: Account) -> int:
    if size > MAX_NODES:
        raise account.refusal(f"{size:,} nodes are beyond the limit of {MAX_NODES:,}.")
    return size


def matrix_graph(values: Floats, labels: list[str], account: Account) -> Graph:
    if account.names_weight:
        raise account.refusal("a matrix has only its entries for weights. Leave out --weight.")
    if account.weight is None:
        values = 1.0 * (values > 0)
    directed = account.directed or not np.array_equal(values, values.T)
    account.facts += ["edges go from row to column"] * directed
    account.facts += ["nodes are numbered from 1"] * (not labels)
    account.facts.append("no weights" if np.isin(values, (0, 1)).all() else "entries are weights")
    nodes = labels or [str(number + 1) for number in range(len(values))]
    graph: Graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(nodes)
    graph.add_weighted_edges_from(
        (nodes[i], nodes[j], float(values[i, j])) for i, j in np.argwhere(values).tolist()
    )
    return graph
