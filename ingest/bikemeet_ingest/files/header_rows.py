"""Find a table's header, which may lie below titles and take more than one row."""

import re
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from bikemeet_ingest.columns.candidates import same_header
from bikemeet_ingest.columns.headers import suggested_role
from bikemeet_ingest.files.cells import MOST_COLUMNS, NULLS, split_line

TITLE_LINES = 40

_DELIMITERS = ",;\t|"
_MOST_ROWS = 5
_NUMBER = re.compile(r"[-+]?\d[\d.,:/ -]*")

_Row = list[str]


class Header(NamedTuple):
    """``end`` is the number of lines up to the header's last."""

    cells: _Row
    delimiter: str
    end: int


def find_header(lines: Sequence[str], chosen_headers: Sequence[str]) -> Header:
    """Take the line, split the way, in which most cells name a role, and rows that add to it."""
    records = _records(lines[:TITLE_LINES])
    index, delimiter = _best_record(records, chosen_headers)
    rows = [_cells(text, delimiter) for text in records]
    cells, last = rows[index], index
    while last - index < _MOST_ROWS and _goes_on(cells, rows[last + 1 :]):
        last += 1
        cells = _joined(cells, rows[last])
    for upper in rows[:index][::-1][:_MOST_ROWS]:
        is_title = sum(map(bool, upper)) < 2 or any(map(_NUMBER.fullmatch, upper))
        if is_title or not _is_incomplete(cells, rows[last + 1 :]):
            break
        cells = _joined(upper, cells)
    return Header(cells, delimiter, sum(text.count("\n") for text in records[: last + 1]))


def _records(lines: Sequence[str]) -> list[str]:
    """Join the lines of a heading that was wrapped inside its cell."""
    records, start = [], 0
    while start < len(lines):
        texts = list(accumulate(lines[start : start + 4 * _MOST_ROWS]))
        closed = next((n for n, text in enumerate(texts) if text.count('"') % 2 == 0), 0)
        is_wrapped = closed and _is_one_row(texts[closed], lines[start + closed + 1 :])
        records.append(texts[closed if is_wrapped else 0])
        start += 1 + (closed if is_wrapped else 0)
    return records


def _is_one_row(text: str, following: Sequence[str]) -> bool:
    """Tell that from two stray quotes: each wrapped cell is quoted from end to end."""
    return bool(following) and any(
        re.fullmatch(f'(?:(?:"(?:[^"]|"")*+"|[^"{mark}\\n]*+){mark}?)++\\n', text)
        for mark in map(re.escape, _DELIMITERS)
    )


def _best_record(records: Sequence[str], chosen_headers: Sequence[str]) -> tuple[int, str]:
    best, best_score = (0, ","), (0, 0)
    for index, text in enumerate(records):
        for delimiter in _DELIMITERS:
            cells = _cells(text, delimiter)
            if best_score[0] > 1 and any(map(_NUMBER.fullmatch, cells)):
                continue  # data, however much its station names sound like headers
            known = sum(_names_a_role(cell, chosen_headers) for cell in cells)
            # Gaps count within a row of several cells, as a header may have them.
            filled = [position for position, cell in enumerate(cells, 1) if cell]
            width = filled[-1] if 2 * len(filled) > len(cells) else len(filled)
            score = (known if known > 1 else 0, width if best_score[0] < 2 else 0)
            if score > best_score:
                best, best_score = (index, delimiter), score
    return best


def _cells(text: str, delimiter: str) -> _Row:
    return split_line(text.replace("\n", " "), delimiter)[:MOST_COLUMNS]


def _names_a_role(cell: str, chosen_headers: Sequence[str]) -> bool:
    if any(same_header(cell, header) for header in chosen_headers):
        return True
    return not _NUMBER.fullmatch(cell) and suggested_role(cell) is not None


def _is_incomplete(header: _Row, body: Sequence[_Row]) -> bool:
    """Tell whether columns that hold something lack a heading, or share one."""
    filled = {position for row in body for position, cell in enumerate(row) if cell}
    cells = [cell for position, cell in enumerate(header) if position in filled]
    return not all(cells) or len(set(cells)) < len(cells)


def _goes_on(header: _Row, below: Sequence[_Row]) -> bool:
    """Tell whether the next row has no numbers, and words where the rows after it have numbers."""
    if len(below) < 2 or any(map(_NUMBER.fullmatch, below[0])) or below[0] == header:
        return False
    row, body = below[0], below[1:]
    words = [n for n, cell in enumerate(row) if cell not in NULLS]
    columns = ([cells[n] for cells in body if n < len(cells) and cells[n]] for n in words)
    if not any(2 * sum(bool(_NUMBER.match(x)) for x in cells) > len(cells) for cells in columns):
        return False
    return _is_incomplete(header, body) or sum(bool(suggested_role(cell)) for cell in row) > 1


def _joined(upper: _Row, lower: _Row) -> _Row:
    """Join two rows. A heading spans the gaps to its right, as a merged cell does."""
    width = max(len(upper), len(lower))
    upper, lower = (row + [""] * (width - len(row)) for row in (upper, lower))
    spanning = [next(filter(None, upper[position::-1]), "") for position in range(width)]
    cells = []
    for own, above, below in zip(upper, spanning, lower, strict=True):
        both = f"{above} {below}".strip() if below and above != below else own or below
        cells.append(next(filter(suggested_role, (both, below, own)), both))
    return cells
