"""Rewrite a matrix of counts, with stations down the side and along the top, as an OD table."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path, PurePath

from bikemeet_ingest.columns.candidates import Column, Roles, looks_like_ids
from bikemeet_ingest.columns.headers import SIDES
from bikemeet_ingest.columns.words import meanings_of, words_of
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.cells import NULLS, split_line
from bikemeet_ingest.files.delimited import Table
from bikemeet_ingest.files.encodings import Text
from bikemeet_ingest.files.header_rows import TITLE_LINES
from bikemeet_ingest.stations.spelling import clean_id, id_key

_NO_TRIPS = {*NULLS, "0", "0.0", "-", "\N{EN DASH}", "."}
_NUMBER = re.compile(r"[-+]?[\d.,' \xa0]+([eE][-+]?\d+)?")
_COUNT = re.compile(r"(\d+|[1-9]\d{0,2}(?:[,.' \xa0]\d{3})+)(?:[.,]0{1,2})?")
_TOTAL = re.compile(r"(?i)(grand |row |column )?(totals?|totale|sum|summe|suma|all|gesamt\w*)")
_NOT_TRIPS = re.compile(r"dist|dur|minut|second|travel.?time|\bkm\b|met(er|re)s|cost")


class NotCountsError(InputError):
    """A matrix of something other than trips."""


@dataclass(frozen=True)
class Matrix:
    """``side`` is the position of the column that names the rows, or -1 if they go by the top."""

    table: Table
    line: int
    top: list[str]
    side: int
    first: int
    corner: str

    def rows(self) -> Iterator[tuple[int, str, list[str]]]:
        """Yield each row's line number, station and cells."""
        lines = islice(enumerate(self.table.text.lines(), 1), self.line, None)
        split = ((number, split_line(line, self.table.delimiter)) for number, line in lines)
        filled = (
            (number, cells) for number, cells in split if any(cells[self.first :]) or cells[0]
        )
        for index, (number, cells) in enumerate(filled):
            label = cells[self.side] if 0 <= self.side < len(cells) else ""
            yield number, self.top[index % len(self.top)] if self.side < 0 else label, cells


def find_matrix(table: Table) -> Matrix | None:
    """Look for a line whose cells name the stations that the numbers below it begin with."""
    lines = list(islice(table.text.lines(), 2 * TITLE_LINES))
    rows = [split_line(line, table.delimiter) for line in lines]
    for index, header in enumerate(rows[:TITLE_LINES]):
        body = [row for row in rows[index + 1 :] if sum(map(bool, row)) > 1]
        if len(body) < 2 or sum(map(bool, header)) < 2:
            continue
        # R writes no corner.
        header = [""] * (len(body[-1]) == len(header) + 1) + header
        for side, first in ((0, 1), (0, 2), (1, 2)):
            top, labels = header[first:], [row[side] for row in body]
            if all(re.fullmatch(r"X\d[\d.]*", label) for label in top) and top[:1] != labels[:1]:
                top = [label[1:] for label in top]  # R puts an X before a name that is a number.
            keys = [id_key(clean_id(label)) for label in top if label]
            shared = len(set(keys) & {id_key(clean_id(label)) for label in labels})
            is_distinct = len(set(keys)) == len(keys) and len(set(labels)) > 0.9 * len(labels)
            is_square = shared >= max(2, 0.6 * min(len(keys), len(labels)))
            if is_square and is_distinct and _are_numbers(body, first) and _heads(header, body):
                return Matrix(table, index + 1, top, side, first, " ".join(header[:first]))
    return _without_row_labels(table, rows) if table.text.file.named else None


def _without_row_labels(table: Table, rows: Sequence[list[str]]) -> Matrix | None:
    """Take as many rows of numbers as there are headers, as a frame saved without its index."""
    header = rows[0] if rows else []
    if len(set(header)) < max(len(header), 2) or any(map(_is_our_word, header)):
        return None
    if not _are_numbers(rows[1:], 0):
        return None
    filled = islice(filter(str.strip, table.text.lines()), 1, len(header) + 2)
    return Matrix(table, 1, header, -1, 0, "") if sum(1 for _ in filled) == len(header) else None


def _is_our_word(cell: str) -> bool:
    return bool(meanings_of(cell)) and "unknown" not in meanings_of(cell)


def _heads(header: Sequence[str], body: Sequence[list[str]]) -> bool:
    """Tell a header from a row of data whose small numbers happen to recur down the side."""
    is_corner = not _NUMBER.fullmatch(header[0]) or header[1 : len(body) + 1] == [
        r[0] for r in body
    ]
    return is_corner and len(body[-1]) <= len(header)


def _are_numbers(body: Sequence[list[str]], first: int) -> bool:
    cells = [cell for row in body for cell in row[first : first + 50] if cell not in _NO_TRIPS]
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) >= 0.9 * len(cells) > 0


def as_od_table(matrix: Matrix, path: Path) -> tuple[Table, Roles]:
    """Write the pairs with trips to ``path``, and return that table and its roles."""
    file = matrix.table.text.file
    about = f"{PurePath(file.name).name} {matrix.corner}".lower()
    if not file.named and _NOT_TRIPS.search(about):
        raise NotCountsError(
            f"{file.name}: by its name, it is not a matrix of trips. If it is, give its own path."
        )
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(headers := ["row labels", "column labels", "cells"])
        writer.writerows(_pairs(matrix))
    labels = tuple(label for label in matrix.top if label)
    rows, top, cells = (Column(position, header, labels) for position, header in enumerate(headers))
    kind = "station_id" if looks_like_ids(top) else "station_name"
    start, end = (top, rows) if _has_ends_down_the_side(matrix.corner) else (rows, top)
    table = Table(Text(replace(file, path=path)), ",", 1, (rows, top, cells), is_plain=True)
    return table, {f"start_{kind}": start, f"end_{kind}": end, "count": cells}


def _pairs(matrix: Matrix) -> Iterator[tuple[str, str, str]]:
    name = matrix.table.name
    wanted = [not _TOTAL.fullmatch(label) for label in matrix.top]
    for line, label, cells in matrix.rows():
        if _TOTAL.fullmatch(label):
            continue
        counts = cells[matrix.first :]
        if any(counts[len(matrix.top) :]):
            raise InputError(f"{name}: line {line} has more cells than the matrix has stations.")
        for other, is_wanted, cell in zip(matrix.top, wanted, counts, strict=False):
            if not is_wanted or cell in _NO_TRIPS:
                continue
            if not (count := _COUNT.fullmatch(cell)):
                raise NotCountsError(
                    f"{name}: on line {line} of its matrix, {cell[:40]} is not a whole number of "
                    "trips. Give counts, not shares or distances."
                )
            yield label, other, re.sub(r"\D", "", count[1])


def _has_ends_down_the_side(corner: str) -> bool:
    r"""The corner names the rows first, as in ``to \ from``."""
    sides = [side for word in words_of(corner) for side in SIDES if side in meanings_of(word)]
    return sides[:1] == ["end"]
