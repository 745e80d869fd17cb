"""Cut text into rows of cells, whatever sets them apart."""

import csv
import re
from typing import NamedTuple

from bikemeet.networks.files.account import Account

_SAMPLE_LINES = 50
_QUOTED = re.compile(r'"[^"]*"')
_SPACED_DECIMAL_COMMA = re.compile(r"[^\s,]+ +[^\s,]+ +\d+(,\d+)?")
_DICTIONARY = re.compile(r"[\s,;|](\{(?:'.*)?\})$")
_ITEM = re.compile(r"[{ ]'([^']+)': (?:np\.\w+\()?'?([^,})']*)")
# networkx writes the nodes of a grid as (0, 1), without quotes.
_TUPLE = re.compile(r"(?<![^\s,;|])\([^()]*,[^()]*\)(?![^\s,;|])")


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Without the empty ones at the end."""
    attributes: dict[str, str] | None = None
    """The dictionary with which networkx ends a line."""

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Table(NamedTuple):
    rows: list[Row]
    comments: list[Row]
    """The lines that start with # or %, with that mark."""


def split_rows(text: str, account: Account) -> Table:
    lines, comments, attributes = {}, {}, {}
    for number, raw in enumerate(text.split("\n"), start=1):
        # A tab at the start is an empty cell, and Excel's "sep=;" no row at all.
        line = raw.rstrip().lstrip(" \ufeff")
        if line.lstrip().startswith(("#", "%")):
            comments[number] = line.lstrip()
        elif line.strip(' \t,;|"') and not re.fullmatch("sep=.?", line):
            if line.endswith("}") and (written := _DICTIONARY.search(line)):
                line, attributes[number] = line[: written.start()], dict(_ITEM.findall(written[1]))
            lines[number] = line if '"' in line else _TUPLE.sub(r'"\g<0>"', line)
    separator = _separator(list(lines.values())[:_SAMPLE_LINES])
    rows = [
        Row(number, cells, attributes.get(number))
        for number, cells in _cells(lines, separator, account)
        if cells
    ]
    while rows and not any(row.cells[0] for row in rows):
        rows = [row._replace(cells=row.cells[1:]) for row in rows]
    notes = [
        Row(number, [cell.strip() for cell in line.split(separator.strip(" ") or None)])
        for number, line in comments.items()
    ]
    return Table(rows, notes)


def _separator(sample: list[str]) -> str:
    """Return the mark that most lines have, so that a title does not decide."""
    bare = [_QUOTED.sub("_", line) for line in sample]
    if sum(bool(_SPACED_DECIMAL_COMMA.fullmatch(line)) for line in bare) > len(bare) / 2:
        return " "
    common = (mark for mark in "\t;,|" if sum(mark in line for line in bare) > len(bare) / 2)
    return next(common, " ")


def _cells(lines: dict[int, str], separator: str, account: Account) -> list[tuple[int, list[str]]]:
    if separator == " ":
        texts = (re.sub(r"[\t\xa0]", " ", line).strip() for line in lines.values())
    else:
        texts = (re.sub(f'" +(?=[{separator}])', '"', line) for line in lines.values())
    # Strictly, or a quote that is never closed would make one name of the rest of the file.
    reader = csv.reader(
        (text + "\n" for text in texts), delimiter=separator, skipinitialspace=True, strict=True
    )
    numbers, rows, done = list(lines), [], 0
    try:
        for record in reader:
            cells = [cell.strip() for cell in record]
            while cells and not cells[-1]:
                cells.pop()
            rows.append((numbers[done], cells))
            done = reader.line_num
    except csv.Error:
        raise account.refusal(
            "a quotation mark is out of place, or a cell is far too long. Mend the line.",
            numbers[done],
        ) from None
    return rows
