"""Read the sheets of a workbook, refusing those that would not fit in memory."""

import re
import zipfile
from collections.abc import Iterator, Sequence
from functools import reduce

from python_calamine import CalamineWorkbook

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.archives import check_growth
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.limits import MAX_SHEET_CELLS

_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^>/]*>')
_CHUNK_BYTES = 1 << 22


def sheets_of(file: File) -> Iterator[tuple[str, Sequence[Sequence[object]]]]:
    """Yield the rows of each sheet, with its name if there are several."""
    if zipfile.is_zipfile(file.path):
        _check_size(file)
    with file.path.open("rb") as stream:
        workbook = CalamineWorkbook.from_filelike(stream)
    names = workbook.sheet_names
    for name in names:
        rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        if rows or len(names) == 1:
            yield name if len(names) > 1 else "", rows


def _check_size(file: File) -> None:
    with zipfile.ZipFile(file.path) as archive:
        for entry in archive.infolist():
            check_growth(file.name, entry.compress_size, entry.file_size)
            is_sheet = entry.filename.startswith("xl/worksheets/")
            if is_sheet and _area(archive, entry) > MAX_SHEET_CELLS:
                raise InputError(
                    f"{file.name}: a sheet spans more than the limit of {MAX_SHEET_CELLS:,} cells. "
                    "Delete stray cells far from the table, or save it as CSV."
                )


def _area(archive: zipfile.ZipFile, sheet: zipfile.ZipInfo) -> int:
    """Measure the rectangle up to the last filled cell, all of which the reader allocates."""
    columns, rows = {b"A"}, 0
    with archive.open(sheet) as stream:
        while cells := stream.read(_CHUNK_BYTES):
            found = _FILLED_CELL.findall(cells)
            columns.update(column for column, _ in found)
            rows = max(rows, int(found[-1][1])) if found else rows
    return rows * max(map(_column_number, columns))


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters, 0)
