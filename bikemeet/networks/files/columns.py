"""Decide which columns of an edge list hold the two nodes and the weight."""

from typing import NamedTuple

import networkx as nx

from bikemeet.engine.inputs import names as listed
from bikemeet.networks.files.account import Account
from bikemeet.networks.files.headers import (
    counts_rows,
    is_date,
    measures_nothing,
    mostly_numbers,
    named_ends,
)
from bikemeet.networks.files.rows import Row
from bikemeet.networks.files.weights import is_number


class Columns(NamedTuple):
    source: int
    target: int
    weight: int | None
    width: int
    """No row may have more cells."""


def find_columns(names: list[str], rows: list[Row], account: Account) -> Columns:
    widest = max(len(row.cells) for row in rows)
    weight = _asked_weight(names, widest, account)
    if names:
        width = max(3, len(names))
        ends = named_ends(names) or _first_two(names, rows, weight, account)
    else:
        ends = (1, 2) if weight != 2 and _is_index(rows, 0, account) else (0, 1)
        width = ends[1] + 2 if weight is None and account.weight is not None else widest
    if weight in ends:
        raise account.refusal("it needs two columns of nodes besides that of the weights.")
    if weight is None and account.weight is not None:
        others = [column for column in range(min(width, widest)) if column not in ends]
        weight = _likely_weight(names, rows, others, ends, account)

    def called(column: int) -> str:
        named = column < len(names) and names[column]
        return f"column {names[column]!r}" if named else f"column {column + 1}"

    account.facts[:0] = [
        f"{'a' if names else 'no'} header",
        f"nodes in {called(ends[0])} and {called(ends[1])}",
        "no weights" if weight is None else f"weights in {called(weight)}",
    ]
    return Columns(*ends, weight, width)


def _asked_weight(names: list[str], widest: int, account: Account) -> int | None:
    if (asked := account.weight) is None:
        return None
    for candidates, name in ((names, asked), ([name.lower() for name in names], asked.lower())):
        if name in candidates:
            return candidates.index(name)
    if asked in map(str, range(1, widest + 1)):
        return int(asked) - 1
    if account.names_weight:
        choices = listed(filter(None, names)) or f"a number up to {widest}"
        raise account.refusal(f"there is no column {asked!r} for --weight. Choose {choices}.")
    return None


def _first_two(
    names: list[str], rows: list[Row], weight: int | None, account: Account
) -> tuple[int, int]:
    """Pick the nodes' columns where their names say nothing: the first two after any index."""
    left = [at for at, name in enumerate(names) if at != weight and not is_date(name)]
    while len(left) > 2 and (
        (not names[left[0]] and names[left[1]])
        or names[left[0]].startswith("Unnamed: ")
        or _is_index(rows, left[0], account)
    ):
        del left[0]
    if len(left) < 2:
        return 0, 1
    unsure = len(left) > 3 and weight is None and account.read_as is None
    if unsure and all(mostly_numbers(rows, column) for column in left):
        raise account.refusal(
            "this table of numbers is not a square matrix, and its header does not say which "
            "columns are nodes. Name those source and target, or pass --read-as edges."
        )
    if len(left) > 2 and counts_rows(rows, left[0]):
        account.doubt(
            f"column {names[left[0]]!r} counts the rows, but is taken to hold nodes. "
            "If it does not, name those that do source and target."
        )
    return left[0], left[1]


def _is_index(rows: list[Row], column: int, account: Account) -> bool:
    """Whether a column only names the rows, since the next two make the better graph."""
    triples = [[row.cell(column + offset) for offset in range(3)] for row in rows]
    index, sources, targets = zip(*triples, strict=True)
    pairs = set(zip(sources, targets, strict=True))
    if counts_rows(rows, column) and all(targets) and not any(map(is_number, sources + targets)):
        return True
    if len(rows) < 3 or len(set(index)) < len(rows) or len(pairs) < len(rows) or "" in targets:
        return False
    if set(sources).isdisjoint(targets) or any(source == target for source, target in pairs):
        return False
    if any(map(str.isdecimal, sources)) != any(map(str.isdecimal, targets)):
        return False
    if all(map(is_number, targets)) and any(map(str.isdecimal, sources)):
        # These may be weights. Those of a path or a ring follow nodes that never repeat.
        chain = len(set(sources)) == len(rows) and index != sources
        parts = nx.number_connected_components(nx.Graph(list(pairs)))
        if chain or parts > 1 + len(rows) // 10 or not all(map(str.isdecimal, targets)):
            return False
        account.doubt(
            f"column {column + 1} is taken to number the rows. "
            f"If it holds nodes, pass --weight {column + 3}."
        )
    return True


def _likely_weight(
    names: list[str], rows: list[Row], others: list[int], ends: tuple[int, int], account: Account
) -> int | None:
    if len(names) <= max(ends) + 1 and max(ends) + 1 in others:
        return max(ends) + 1
    numeric = [
        column
        for column in others
        if max(ends) < column < len(names) and mostly_numbers(rows, column)
    ]
    measures = [column for column in numeric if not measures_nothing(names[column])]
    if passed := [names[column] for column in numeric if column not in measures[:1]]:
        choice = f"the weights are taken from {names[measures[0]]!r}" if measures else ""
        if len(measures) > 1:
            account.doubt(f"{choice}, not {listed(passed)}. Pass --weight NAME, or --weight none.")
        else:
            account.facts.append(f"--weight could name {listed(passed)}")
    return measures[0] if measures else None
