"""Find the header and the delimiter of a text table, and sample its columns."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from bikemeet_ingest.columns.headers import suggested_role
from bikemeet_ingest.columns.roles import Column, same_header
from bikemeet_ingest.files.encodings import Text
from bikemeet_ingest.limits import MAX_LINE_BYTES

NULLS = ("", "NULL", "null", "\\N", "NA", "N/A", "#N/A", "NaN", "nan", "None", "NaT", "<NA>")

_DELIMITERS = ",;\t|"
_TITLE_LINES = 40
_SAMPLE_LINES = 500
_MOST_COLUMNS = 500
_NUMBER = re.compile(r"[-+]?\d[\d.,:/ -]*")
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


def split_line(line: str, delimiter: str, *, strict: bool = False) -> list[str]:
    """Return a line's cells without their padding."""
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_BYTES))
    reader = csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=strict)
    cells = [cell.strip() for cell in next(reader)]
    # A spreadsheet that did not know the delimiter saves each whole row as one quoted cell.
    wrapped = len(cells) == 1 and delimiter in cells[0] and line.rstrip().endswith('"')
    if wrapped and "\n" not in cells[0]:
        return [cell.strip() for cell in next(csv.reader(cells, delimiter=delimiter))]
    return cells


def sniff_table(text: Text, chosen_headers: Iterable[str] = ()) -> Table:
    """Take for the header the line, split the way, in which most cells name a role."""
    lines = list(islice(text.lines(), _SAMPLE_LINES)) or ["\n"]
    index, delimiter = _find_header(lines[:_TITLE_LINES], tuple(chosen_headers))
    headers = split_line(lines[index], delimiter)[:_MOST_COLUMNS]
    rows = [split_line(line, delimiter) for line in lines[index + 1 :]]
    rows = [row for row in rows if any(row) and row != headers]
    headers = _without_unfilled_headers(headers, rows)
    rows = [row for row in rows if len(row) >= len(headers) or not any(headers[len(row) :])]
    columns = tuple(
        Column(position, header, _values(rows, position)) for position, header in enumerate(headers)
    )
    padded = any(_PADDED_QUOTE.search(line) for line in lines if '"' in line)
    is_plain = index == 0 and text.encoding == "utf-8" and not padded
    return Table(text, delimiter, index + 1, columns, is_plain)


def _find_header(lines: Sequence[str], chosen_headers: Sequence[str]) -> tuple[int, str]:
    best, best_score = (0, ","), (0, 0)
    for index, line in enumerate(lines):
        for delimiter in _DELIMITERS:
            cells = split_line(line, delimiter)[:_MOST_COLUMNS]
            if best_score[0] > 1 and any(map(_NUMBER.fullmatch, cells)):
                continue  # data, however much its station names sound like headers
            known = sum(_names_a_role(cell, chosen_headers) for cell in cells)
            score = (known if known > 1 else 0, sum(map(bool, cells)) if best_score[0] < 2 else 0)
            if score > best_score:
                best, best_score = (index, delimiter), score
    return best


def _names_a_role(cell: str, chosen_headers: Sequence[str]) -> bool:
    if any(same_header(cell, header) for header in chosen_headers):
        return True
    return not _NUMBER.fullmatch(cell) and suggested_role(cell) is not None


def _without_unfilled_headers(headers: list[str], rows: Sequence[list[str]]) -> list[str]:
    """Forget last headers that mean nothing to us and under which most rows have no cell."""
    usual = Counter(map(len, rows)).most_common(1)[0][0] if rows else len(headers)
    return headers if any(map(suggested_role, headers[usual:])) or usual < 2 else headers[:usual]


def _values(rows: Sequence[list[str]], position: int) -> tuple[str, ...]:
    return tuple(
        row[position] for row in rows if position < len(row) and row[position] not in NULLS
    )
