"""Go through an untidy table line by line, so that each fault costs one row and has a number."""

import csv
import re
from collections import deque
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from bikemeet_ingest.files.cells import split_line
from bikemeet_ingest.files.delimited import Table
from bikemeet_ingest.files.pieces import MOST_LINES_IN_A_ROW


class BadRow(NamedTuple):
    line: int
    cause: str


def tidy_lines(
    table: Table, bad_rows: list[BadRow], piece: Path | None = None, lines_before: int = 0
) -> Iterator[tuple[int, str]]:
    """Yield each row's line number and well-formed text, and add the rest to ``bad_rows``.

    Blank rows and repeated headers are not rows. ``piece`` is a copy of some of the lines.
    """
    delimiter, headers = table.delimiter, table.headers
    blank = f'{delimiter}" \t\n\x1a\xa0'
    well_formed = _well_formed_line(delimiter, len(headers)).fullmatch
    telltale = max(headers, key=len)
    ahead: deque[tuple[int, str]] = deque()
    numbered = enumerate(table.text.lines(piece), lines_before + 1)
    lines = islice(numbered, max(table.header_line - lines_before, 0), None)
    while entry := (ahead.popleft() if ahead else next(lines, None)):
        number, line = entry
        if not line.lstrip(blank):
            continue
        if telltale not in line and "\0" not in line and well_formed(line):
            yield entry
            continue
        if line.count('"') % 2:
            ahead.extend(islice(lines, MOST_LINES_IN_A_ROW - len(ahead)))
            line = _with_continuation(line, ahead, table)
        cells = split_line(line, delimiter)
        if cause := _fault(line, cells, headers):
            bad_rows.append(BadRow(number, cause))
        elif any(cells) and not all(map(str.__eq__, cells, headers)):
            yield number, _joined((cells + [""] * len(headers))[: len(headers)], delimiter)


def write_tidy_copy(
    table: Table, target: Path, piece: Path | None = None, lines_before: int = 0
) -> list[BadRow]:
    """Write the sound rows as UTF-8, each preceded by its line number; return the others."""
    bad_rows: list[BadRow] = []
    delimiter, rows = table.delimiter, tidy_lines(table, bad_rows, piece, lines_before)
    with target.open("w", encoding="utf-8", newline="") as stream:
        stream.write("line" + delimiter * len(table.columns) + "\n")
        stream.writelines(f"{n}{delimiter}{line}" for n, line in rows)
    return bad_rows


def _well_formed_line(delimiter: str, width: int) -> re.Pattern[str]:
    """Match a line that can be passed on as it is, which is far quicker than taking it apart."""
    mark = re.escape(delimiter)
    cell = f'(?:"[^"]*+"|[^"{mark}\\n]*+)'
    return re.compile(mark.join([cell] * width) + "\n")


def _with_continuation(line: str, ahead: deque[tuple[int, str]], table: Table) -> str:
    """Join to a line those that finish its quoted cell, unless one is a row in its own right."""
    joined, width = line, len(table.columns)
    for taken, (_, following) in enumerate(ahead, 1):
        if following.count(table.delimiter) >= width - 1 <= line.count(table.delimiter):
            break
        joined += following
        try:
            cells = split_line(joined, table.delimiter, strict=True)
        except csv.Error:
            continue
        if len(cells) == width:
            for _ in range(taken):
                ahead.popleft()
            return joined
    return line


def _fault(line: str, cells: list[str], headers: list[str]) -> str | None:
    if "\0" in line:
        return "the line holds binary data"
    if any(headers[len(cells) :]) or any(cells[len(headers) :]):
        quote = ", and a quote that is never closed" if line.count('"') % 2 else ""
        return f"the header has {len(headers)} cells and this line has {len(cells)}{quote}"
    return None


def _joined(cells: list[str], delimiter: str) -> str:
    escaped = (cell.replace("\n", " ").replace('"', '""') for cell in cells)
    return delimiter.join(f'"{cell}"' for cell in escaped) + "\n"
