"""Read status from a long table, in CSV or Parquet: a row for each station and time."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import duckdb

from bikemeet_ingest.columns.words import words_of
from bikemeet_ingest.database import Database, first_line, literal_path, sql
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.cells import NULLS, split_line
from bikemeet_ingest.files.delimited import Table, sniff_table
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.files.encodings import Text
from bikemeet_ingest.files.formats import Format, format_of
from bikemeet_ingest.files.tidying import write_tidy_copy
from bikemeet_ingest.files.xml_records import is_xml
from bikemeet_ingest.limits import MAX_LINE_BYTES
from bikemeet_ingest.options import ReadOptions
from bikemeet_ingest.status.fields import CELLS, status_headers, time_in_name
from bikemeet_ingest.status.parts import NO_TIME, Parts, moment
from bikemeet_ingest.status.roles import status_roles
from bikemeet_ingest.times.day_order import NUMERIC_DATE, decide_order, is_numeric_date

_TITLE_LINES = 5
_PARQUET = "read_parquet($path, hive_partitioning = false)"


@dataclass(frozen=True)
class StatusTable:
    """A table known to be of status. ``roles`` has the position of each role's column.

    ``text`` is None for Parquet, whose columns have ``types``.
    """

    file: File
    headers: Sequence[str]
    values: Sequence[Sequence[str]]
    roles: dict[str, int]
    text: Table | None = None
    types: Sequence[str] = ()

    @property
    def is_timed(self) -> bool:
        return bool(self.roles.keys() & {"time", "reported"} or time_in_name(self.file.name))


def status_table(file: File, database: Database, encoding: str | None) -> StatusTable | None:
    """Return the table in a file, if it is of status."""
    found = format_of(file.path)
    if found is Format.PARQUET:
        return _parquet_table(file, database)
    return _text_table(file, encoding) if found is Format.TEXT and not is_xml(file) else None


def _text_table(file: File, encoding: str | None) -> StatusTable | None:
    text = Text(file, encoding)
    lines = (line[:5000] for line in islice(text.lines(), _TITLE_LINES))
    splits = (tuple(split_line(line, mark)) for line in lines for mark in ",;\t|")
    if not (found := next(filter(None, map(status_headers, splits)), None)):
        return None
    table = sniff_table(text, [named[0] for named in found.values()])
    values = [column.values for column in table.columns]
    roles = status_roles(table.headers, values)
    return StatusTable(file, table.headers, values, roles, table) if roles else None


def _parquet_table(file: File, database: Database) -> StatusTable | None:
    path = literal_path(file.path)
    try:
        columns = database.run(f"DESCRIBE FROM {_PARQUET}", path=path).fetchall()
        headers, types = ([column[n] for column in columns] for n in (0, 1))
        if not status_headers(tuple(headers)):
            return None
        query = f"SELECT COLUMNS(*)::VARCHAR FROM {_PARQUET} LIMIT 200"
        rows = database.run(query, path=path).fetchall()
    except (duckdb.Error, UnicodeError):
        return None  # The reader of trips says what is wrong with it.
    values = [[row[n] for row in rows if row[n]] for n in range(len(headers))]
    return StatusTable(file, headers, values, status_roles(headers, values), types=types)


def read_table(parts: Parts, table: StatusTable, options: ReadOptions) -> None:
    """Add the table's rows to ``parts``."""
    try:
        if table.text is None:
            names = ", ".join(f"c{position}" for position in range(len(table.headers)))
            source = f"FROM {_PARQUET} AS cells({names})"
            _write(parts, table, options, source, path=literal_path(table.file.path))
        else:
            _read_text(parts, table, table.text, options)
    except (duckdb.Error, UnicodeError) as error:
        if isinstance(error, duckdb.OutOfMemoryException) or "No space" in str(error):
            raise
        raise InputError(
            f"{table.file.name}: cannot be read ({first_line(error)}). Download or save it again."
        ) from error


def _read_text(parts: Parts, table: StatusTable, text: Table, options: ReadOptions) -> None:
    def write(path: Path, *extra: str) -> None:
        names = [*extra, *(f"c{column.position}" for column in text.columns)]
        source = sql("csv_cells", cells="*", max_line=4 * MAX_LINE_BYTES, header=True)
        layout = {"columns": dict.fromkeys(names, "VARCHAR"), "delimiter": text.delimiter}
        _write(parts, table, options, source, path=literal_path(path), **layout)

    if text.is_plain:
        # Whatever stops DuckDB, tidying mends it or counts it.
        with suppress(duckdb.Error, UnicodeError):
            write(table.file.path)
            return
    tidy_copy = parts.database.scratch_file()
    malformed = len(write_tidy_copy(text, tidy_copy))
    write(tidy_copy, "line")
    tidy_copy.unlink()
    parts.malformed += malformed
    parts.rows[table.file.name] += malformed


def _write(
    parts: Parts, table: StatusTable, options: ReadOptions, source: str, **values: object
) -> None:
    def dates_in(cell: str) -> list[str]:
        query = f"SELECT DISTINCT regexp_extract({cell}, $pattern) FROM ({source})"
        found = parts.database.run(query, pattern=NUMERIC_DATE, **values).fetchall()
        return [text for (text,) in found if text]

    parts.database.define(nulls=list(NULLS))
    cells = {role: f"c{position}" for role, position in table.roles.items() if role in CELLS}
    for role in ("time", "reported"):
        timed = role in cells
        cells[role] = _time(table, role, options, dates_in) if timed else NO_TIME
    named = NO_TIME
    if not table.roles.keys() & {"time", "reported"}:
        # The time in a name is made of digits and signs alone, so it can stand in a query.
        own = f"'{time_in_name(table.file.name)}'"
        named = moment(f"c{table.roles['named']}" if "named" in table.roles else own)
    counts = parts.write(f"SELECT *, 0 AS piece, {named} AS named FROM ({source})", cells, **values)
    parts.rows[table.file.name] += sum(count for _, count in counts)


def _time(
    table: StatusTable, role: str, options: ReadOptions, dates_in: Callable[[str], list[str]]
) -> str:
    position = table.roles[role]
    cell, values = f"c{position}", table.values[position]
    kind = table.types[position] if table.types else "VARCHAR"
    in_utc = "utc" in words_of(table.headers[position])
    if kind.startswith("TIMESTAMP"):
        return f"status_stated(epoch({cell}), {0 if in_utc or 'ZONE' in kind else 'NULL'})"
    if role == "time" and "date" in table.roles:
        day = table.roles["date"]
        cell = f"date_with_clock(c{day}::VARCHAR, {_clock(table.roles)})"
        values = table.values[day]
    day_first = False
    dates = dates_in(cell) if any(map(is_numeric_date, values)) else []
    if _are_year_first(dates):
        cell = f"('20' || {cell})"
    elif dates:
        spans = [(text, text) for text in dates]
        name, headers = table.file.name, table.headers
        day_first = decide_order(
            spans, file=name, headers=headers, option=options.day_first
        ).day_first
    time = moment(cell, day_first=day_first)
    return f"status_stated(({time}).seconds, 0)" if in_utc else time


def _are_year_first(dates: Sequence[str]) -> bool:
    """Tell 24-04-01 and 24-04-02, since no archive holds the same day of several years."""
    is_short = all(re.fullmatch(r"\d\d-\d\d-\d\d\D?", text) for text in dates)
    return is_short and len({text[:2] for text in dates}) == 1 < len({text[6:8] for text in dates})


def _clock(roles: dict[str, int]) -> str:
    """Return SQL for the time of day: its own column, or those of the hour and the minute."""
    if "hour" not in roles:
        return f"c{roles['time']}::VARCHAR"
    hour, minute, pm = (
        f"try_cast(c{roles[part]} AS INTEGER)" if part in roles else "0"
        for part in ("hour", "minute", "pm")
    )
    hour = f"{hour} % 12 + 12 * {pm}" if "pm" in roles else hour
    return f"printf('%02d:%02d', {hour}, {minute})"
