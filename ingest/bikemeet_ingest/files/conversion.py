"""Rewrite workbooks, Parquet and JSON as CSV, so that one reader serves every format."""

import csv
import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import duckdb
from python_calamine import CalamineError

from bikemeet_ingest.database import Database, first_line, literal_path, sql
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.archives import DAMAGE
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.files.formats import Format, format_of
from bikemeet_ingest.files.json_records import json_rows
from bikemeet_ingest.files.workbooks import sheets_of


def as_text_tables(file: File, database: Database) -> Iterator[File]:
    """Yield the file if it is text, or else a CSV for each table in it."""
    found = format_of(file.path)
    if found is Format.TEXT:
        if file.suffix in (".xlsx", ".parquet"):
            raise _unreadable(file, "its content is not what its name says")
        yield file
        return
    convert = {Format.WORKBOOK: _sheets, Format.PARQUET: _parquet, Format.JSON: _json}[found]
    for table in convert(file, database):
        yield table
        table.path.unlink()


def _unreadable(file: File, cause: str) -> InputError:
    return InputError(f"{file.name}: cannot be read ({cause}). Download or save it again.")


def _sheets(file: File, database: Database) -> Iterator[File]:
    try:
        for name, rows in sheets_of(file):
            path = database.scratch_file()
            sheet = File(f"{file.name} ({name})", path) if name else replace(file, path=path)
            yield _write(rows, sheet)
    except (CalamineError, *DAMAGE) as error:
        raise _unreadable(file, first_line(error)) from error


def _parquet(file: File, database: Database) -> Iterator[File]:
    table = replace(file, path=database.scratch_file())
    try:
        database.run("SET TimeZone = 'UTC'")
        database.run(sql("parquet_as_csv"), source=literal_path(file.path), target=str(table.path))
    except duckdb.Error as error:
        raise _unreadable(file, first_line(error)) from error
    yield table


def _json(file: File, database: Database) -> Iterator[File]:
    try:
        rows = json_rows(file.path.read_bytes())
    except (json.JSONDecodeError, RecursionError) as error:
        raise _unreadable(file, f"not valid JSON: {error}") from error
    yield _write(rows, replace(file, path=database.scratch_file()))


def _write(rows: Iterable[Iterable[Any]], table: File) -> File:
    with table.path.open("w", encoding="utf-8", errors="replace", newline="") as stream:
        csv.writer(stream).writerows(map(cell_text, row) for row in rows)
    return table


def cell_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime):
        # A workbook keeps a time as a fraction of a day, which can fall just short of the second.
        return (value + timedelta(microseconds=500)).isoformat(" ", "milliseconds")
    return "" if value is None else " ".join(str(value).splitlines())
