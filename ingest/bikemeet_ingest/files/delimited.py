"""Find the header and the delimiter of a text table, and sample its columns."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from bikemeet_ingest.columns.candidates import Column
from bikemeet_ingest.columns.headers import suggested_role
from bikemeet_ingest.columns.numbers import are_degrees, number
from bikemeet_ingest.files.cells import NULLS, split_line
from bikemeet_ingest.files.encodings import Text
from bikemeet_ingest.files.header_rows import find_header
from bikemeet_ingest.times.shapes import Shape, shape_of

_SAMPLE_LINES = 500
_MOST_UNHEADED_COLUMNS = 20
_WRAPPED_ROW = re.compile(r'^(?:[^"\n]++|"[^"]{0,1000}+")*+\n', re.MULTILINE)
_PADDED_QUOTE = re.compile(r'(^|[,;\t|]) +"|" +([,;\t|]|$)')


@dataclass(frozen=True)
class Table:
    """How a text table is laid out. ``is_plain`` says that DuckDB may read it as it stands."""

    text: Text
    delimiter: str
    header_line: int
    columns: tuple[Column, ...]
    is_plain: bool

    @property
    def name(self) -> str:
        return self.text.file.name

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]


def sniff_table(text: Text, chosen_headers: Iterable[str] = ()) -> Table:
    """Read the header and the first rows."""
    lines = list(islice(text.lines(), _SAMPLE_LINES)) or ["\n"]
    headers, delimiter, header_line = find_header(lines, tuple(chosen_headers))
    rows = [split_line(line, delimiter) for line in _whole_rows(lines[header_line:])]
    rows = [row for row in rows if any(row) and row != headers]
    if header_line == 1 and _is_data(headers, rows):
        rows, header_line = [headers, *rows], 0
        headers = [f"column {n}" for n in range(1, len(headers) + 1)]
    headers = _without_unfilled_headers(headers, rows)
    rows = [row for row in rows if len(row) >= len(headers) or not any(headers[len(row) :])]
    columns = tuple(_column(rows, position, header) for position, header in enumerate(headers))
    padded = any(_PADDED_QUOTE.search(line) for line in lines if '"' in line)
    is_plain = header_line == 1 and text.encoding == "utf-8" and not padded
    return Table(text, delimiter, header_line, columns, is_plain)


def _whole_rows(lines: Sequence[str]) -> Sequence[str]:
    """Join the lines of cells that span several, where most rows have one."""
    is_wrapped = 3 * sum(line.count('"') % 2 for line in lines) > len(lines)
    rows = _WRAPPED_ROW.findall("".join(lines)) if is_wrapped else []
    return [row[:-1].replace("\n", " ") for row in rows] or lines


def _is_data(first: Sequence[str], rows: Sequence[list[str]]) -> bool:
    """Tell a first row that has a time or degrees, as the rows below it have: it is no header."""
    for position, cell in enumerate(first[:_MOST_UNHEADED_COLUMNS]):
        if cell.lstrip("-")[:1].isdigit():
            below = _column(rows[:20], position, "").values
            if shape_of([cell]) is shape_of(below) is Shape.DATE_AND_CLOCK or (
                are_degrees(below) and abs(number(cell) - number(below[0])) < 1
            ):
                return True
    return False


def _without_unfilled_headers(headers: list[str], rows: Sequence[list[str]]) -> list[str]:
    """Forget last headers that mean nothing to us and under which most rows have no cell."""
    usual = Counter(map(len, rows)).most_common(1)[0][0] if rows else len(headers)
    return headers if any(map(suggested_role, headers[usual:])) or usual < 2 else headers[:usual]


def _column(rows: Sequence[list[str]], position: int, header: str) -> Column:
    cells = [row[position] if position < len(row) else "" for row in rows]
    cells = ["" if cell in NULLS else cell for cell in cells]
    return Column(position, header, tuple(filter(None, cells)), tuple(cells))
