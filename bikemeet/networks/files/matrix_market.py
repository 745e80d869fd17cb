"""Read the Matrix Market format, sparse or dense."""

import re

import numpy as np

from bikemeet.networks.files.account import Account
from bikemeet.networks.files.matrices import checked_size, matrix_graph
from bikemeet.networks.files.rows import Table
from bikemeet.networks.files.weights import weight_reader
from bikemeet.networks.graphs import Graph

_BANNER = re.compile(
    r"%+ ?matrixmarket matrix (coordinate|array) (real|double|integer|unsigned-integer|pattern) "
    r"(general|symmetric)"
)


def read_matrix_market(table: Table, account: Account) -> Graph:
    """Read it line by line, since SciPy's reader takes 2,5 or 2x for 2 without a word."""
    account.kind = "Matrix Market"
    banner = _BANNER.fullmatch(" ".join(table.comments[0].cells).lower())
    sizes = table.rows[0].cells if table.rows else []
    if not (banner and len(sizes) == 2 + (banner[1] == "coordinate")) or sizes[0] != sizes[1]:
        raise account.refusal(
            "only a square Matrix Market matrix of real numbers, general or symmetric, is a "
            "graph. Check its first line, and the line of its sizes."
        )
    size, entries = checked_size(_count(sizes[0]), account), table.rows[1:]
    dense, mirrored = banner[1] == "array", banner[3] == "symmetric"
    expected = _count(sizes[-1]) if not dense else size * (size + 1) // 2 if mirrored else size**2
    if len(entries) != expected:
        raise account.refusal(
            f"it has {len(entries):,} entries, and says that it has {expected:,}. Export it again."
        )
    width = 1 if dense else 2 + (banner[2] != "pattern")
    places = ((i, j) for j in range(size) for i in range(j * mirrored, size))
    read = weight_reader((row.cells[-1] for row in entries), account)
    values = np.zeros((size, size))
    for row in entries:
        i, j = next(places) if dense else (_count(row.cell(0)) - 1, _count(row.cell(1)) - 1)
        if len(row.cells) != width or not (0 <= i < size and 0 <= j < size):
            raise account.refusal("this is no entry of the matrix. Export it again.", row.line)
        weight = 1 if banner[2] == "pattern" else read(row.cells[-1], row.line)
        for place in {(i, j), (j, i)} if mirrored else {(i, j)}:
            values[place] = float(values[place]) + weight
    return matrix_graph(values, [], account)


def _count(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 19 else 0
