"""Turn a table with a row for each time and a column of bikes for each station into a long one."""

import csv
from dataclasses import replace
from pathlib import Path

from bikemeet_ingest.columns.headers import suggested_role
from bikemeet_ingest.columns.numbers import numbers_in
from bikemeet_ingest.database import Database
from bikemeet_ingest.files.cells import NULLS, split_line
from bikemeet_ingest.files.conversion import as_text_tables
from bikemeet_ingest.files.delimited import Table, sniff_table
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.files.encodings import Text
from bikemeet_ingest.files.formats import Format, format_of
from bikemeet_ingest.files.tidying import BadRow, tidy_lines
from bikemeet_ingest.status.tables import StatusTable, status_table
from bikemeet_ingest.times.shapes import Shape, shape_of

_FEWEST_STATIONS = 3


def wide_table(file: File, database: Database, encoding: str | None) -> StatusTable | None:
    """Return a long copy, if the file is wide. Counts of trips look alike, so the user must say."""
    if format_of(file.path) not in (Format.TEXT, Format.PARQUET):
        return None
    copies = [
        _long_copy(table, database.scratch_file())
        for text in as_text_tables(file, database)
        if _is_wide(table := sniff_table(Text(text, encoding)))
    ]
    return status_table(copies[0], database, None) if copies else None


def _is_wide(table: Table) -> bool:
    """Tell whether times run down the side, and counts lie under headers that name no role."""
    if len(table.columns) <= _FEWEST_STATIONS:
        return False
    times, *others = table.columns
    counts = [c for c in others if numbers_in(c.values[:20]) and not suggested_role(c.header)]
    is_timed = shape_of(times.values) in (Shape.DATE_AND_CLOCK, Shape.NUMBER)
    is_each_once = len(set(times.values)) > 0.9 * len(times.values)
    filled = sum(bool(column.values) for column in others)
    return is_timed and is_each_once and len(counts) >= 0.7 * filled > 0


def _long_copy(table: Table, path: Path) -> File:
    """Write a row for each filled cell, and a blank one, to be counted, for each broken line."""
    time_header, *stations = table.headers
    is_utc = "utc" in time_header.lower()
    broken: list[BadRow] = []
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(["time_utc" if is_utc else "time", "id", "free_bikes"])
        for _, line in tidy_lines(table, broken):
            time, *cells = split_line(line, table.delimiter)
            pairs = zip(stations, cells, strict=True)
            writer.writerows((time, *pair) for pair in pairs if pair[1] not in NULLS)
        writer.writerows(["", "", "0"] for _ in broken)
    return replace(table.text.file, path=path)
