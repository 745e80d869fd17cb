"""Tell the header of an edge list, in any wording, from its first edge."""

import re
from itertools import permutations

from bikemeet.networks.files.account import Account, shown
from bikemeet.networks.files.rows import Row, Table
from bikemeet.networks.files.weights import is_number

_SOURCES = {"source", "src", "from", "origin", "start", "u", "von", "origen", "origine"}
_TARGETS = {"target", "tgt", "dst", "dest", "destination", "to", "end", "v", "nach", "destino"}
_WHEN_OR_WHERE = {"time", "timestamp", "date", "year", "at", "lat", "lon", "lng", "x", "y"}
_BOOKKEEPING = {"id", "osmid", "key", "index", "unnamed", "type", "label", "name", "sign"}
_TITLE_LINES = 10


def words(name: str) -> list[str]:
    """Split a column's name.

    >>> words("FromNodeId"), words("end_station")
    (['from', 'node', 'id'], ['end', 'station'])
    """
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())


def named_ends(names: list[str]) -> tuple[int, int] | None:
    """Return two columns that are named as a pair, such as from_node and to_node."""
    sides = {
        column: parts
        for column, parts in enumerate(set(words(name)) for name in names)
        if parts & (_SOURCES | _TARGETS) and not parts & _WHEN_OR_WHERE
    }
    pairs = [
        (len(first), source, target)
        for (source, first), (target, second) in permutations(list(sides.items())[:20], 2)
        if first & _SOURCES and second & _TARGETS and first - _SOURCES == second - _TARGETS
    ]
    return min(pairs)[1:] if pairs else None


def measures_nothing(name: str) -> bool:
    """Whether a column of this name holds numbers that are no weights."""
    parts = set(words(name))
    stamp = parts & _WHEN_OR_WHERE and not parts & {"travel", "trip"}
    return bool(not parts or stamp or parts & _BOOKKEEPING)


def is_date(name: str) -> bool:
    return name.lower() in ("time", "timestamp", "date", "year")


def split_header(table: Table, account: Account) -> tuple[list[str], list[Row]]:
    """Return the columns' names, if the file has any, and the rows of the edges."""
    rows = _without_title(table.rows, account)
    first, rest = rows[0], rows[1:]
    if account.header is None and _gives_sizes(first, rest):
        account.doubt(
            f"line {first.line}, {shown(*first.cells)}, is taken to count the nodes and edges. "
            "If it is an edge, pass --no-header."
        )
        return [], rest
    if not (_is_header(first, rest, account) if account.header is None else account.header):
        return _commented_names(table.comments, first), rows
    names = first.cells
    if not all(map(is_number, names)):
        # Files that were joined end to end repeat their header.
        rest = [row for row in rest if row.cells != names]
    if _one_wider(names, rest) and len({row.cells[0] for row in rest}) == len(rest):
        names = ["", *names]  # R names no column for the rows' own names.
    return names, rest


def _one_wider(names: list[str], rows: list[Row]) -> bool:
    return {len(row.cells) for row in rows} == {len(names) + 1}


def counts_rows(rows: list[Row], column: int) -> bool:
    cells = [row.cell(column) for row in rows]
    return any(cells == [str(first + at) for at in range(len(rows))] for first in (0, 1))


def _without_title(rows: list[Row], account: Account) -> list[Row]:
    """Drop the lines above a header that names both ends, unless they could be edges."""
    for count, row in enumerate(rows[:_TITLE_LINES]):
        if named_ends(row.cells):
            below = {c for other in rows[count:] if other.cells != row.cells for c in other.cells}
            above = {cell for other in rows[: count + 1] for cell in other.cells if cell}
            if count and below and not above & below:
                account.facts.append(f"the header is on line {row.line}")
                return rows[count:]
            break
    return rows


def _gives_sizes(first: Row, rest: list[Row]) -> bool:
    *nodes, edges = first.cells
    labels = {cell for row in rest for cell in row.cells[:2]}
    return len(rest) > 2 and edges == str(len(rest)) and set(nodes) == {str(len(labels))}


def _is_header(first: Row, rest: list[Row], account: Account) -> bool:
    names, line = first.cells, f"line {first.line}, {shown(*first.cells)},"
    if len(names) < 2:
        return False
    rest = [row for row in rest if row.cells != names or is_number(names[0])]
    if not names[0] or any(_names_numbers(first, rest, at) for at in range(2, len(names))):
        return True
    nodes = {cell for row in rest for cell in row.cells[:2]}
    known = not nodes.isdisjoint(names[:2])
    if names == [str(column) for column in range(len(names))]:
        return _numbers_columns(names, rest, nodes, account)
    if any(map(is_number, names)):
        return False
    if _one_wider(names, rest) and counts_rows(rest, 0):
        return True
    if named_ends(names):
        header = not known or min(map(len, names[:2])) > 1
        if known:
            account.doubt(
                f"{line} names nodes too, and is taken as {'a header' if header else 'an edge'}. "
                f"If it is not, pass --{'no-' * header}header."
            )
        return header
    # As an edge it would be cut off from all the others.
    header = bool(rest) and not known
    if header and not all(map(is_number, nodes)):
        account.doubt(f"{line} is taken as a header. If it is an edge, pass --no-header.")
    return header


def _names_numbers(first: Row, rest: list[Row], column: int) -> bool:
    """Whether a word stands above numbers, in a row that has no number itself."""
    return not any(map(is_number, first.cells)) and mostly_numbers(rest, column)


def mostly_numbers(rows: list[Row], column: int) -> bool:
    filled = [cell for row in rows if (cell := row.cell(column))]
    return 0 < len(filled) <= 2 * sum(map(is_number, filled))


def _numbers_columns(names: list[str], rest: list[Row], nodes: set[str], account: Account) -> bool:
    """Judge a first line of 0,1, which is what pandas calls columns that have no names."""
    if rest and not any(map(is_number, nodes)):
        return True
    pairs = [frozenset(row.cells[:2]) for row in rest]
    if frozenset("01") in pairs and len(set(pairs)) == len(pairs) and not account.directed:
        account.doubt(
            f"{shown(*names)} is taken as a header, since that edge comes again. "
            "If it is an edge, pass --no-header."
        )
        return True
    account.facts.append(f"{shown(*names)} is an edge (--header if it numbers the columns)")
    return False


def _commented_names(comments: list[Row], first: Row) -> list[str]:
    """Return the names in a comment just above the first edge, where NumPy and SNAP put them."""
    for comment in comments:
        names = [name for cell in comment.cells if (name := cell.lstrip("#% "))]
        if comment.line == first.line - 1 and len(names) == len(first.cells) and named_ends(names):
            return names
    return []
