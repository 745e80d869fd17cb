"""Rewrite workbooks, Parquet and JSON as CSV, so that one reader serves every format."""

import csv
import json
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import duckdb
from python_calamine import CalamineError, CalamineWorkbook

from bikemeet_ingest.database import Database, first_line, literal_path
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.archives import check_growth
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.files.formats import Format, format_of
from bikemeet_ingest.files.json_records import json_rows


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
    if zipfile.is_zipfile(file.path):
        with zipfile.ZipFile(file.path) as archive:
            for entry in archive.infolist():
                check_growth(file.name, entry.compress_size, entry.file_size)
    try:
        with file.path.open("rb") as stream:
            workbook = CalamineWorkbook.from_filelike(stream)
        for name in workbook.sheet_names:
            rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            if len(workbook.sheet_names) == 1:
                yield _write(rows, replace(file, path=database.scratch_file()))
            elif rows:
                yield _write(rows, File(f"{file.name} ({name})", database.scratch_file()))
    except CalamineError as error:
        raise _unreadable(file, first_line(error)) from error


def _parquet(file: File, database: Database) -> Iterator[File]:
    table = replace(file, path=database.scratch_file())
    try:
        # The order is kept so that a bad row's number means something.
        database.run("SET TimeZone = 'UTC'; SET preserve_insertion_order = true")
        database.run(
            "COPY (FROM read_parquet($source, hive_partitioning = false)) TO $target (FORMAT csv)",
            source=literal_path(file.path),
            target=str(table.path),
        )
    except duckdb.Error as error:
        raise _unreadable(file, first_line(error)) from error
    database.run("SET preserve_insertion_order = false")
    yield table


def _json(file: File, database: Database) -> Iterator[File]:
    try:
        rows = json_rows(file.path.read_bytes())
    except (json.JSONDecodeError, RecursionError) as error:
        raise _unreadable(file, f"not valid JSON: {error}") from error
    yield _write(rows, replace(file, path=database.scratch_file()))


def _write(rows: Iterable[Iterable[Any]], table: File) -> File:
    with table.path.open("w", encoding="utf-8", errors="replace", newline="") as stream:
        csv.writer(stream).writerows(map(_cell_text, row) for row in rows)
    return table


def _cell_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime):
        # A workbook keeps a time as a fraction of a day, which can fall just short of the second.
        return (value + timedelta(milliseconds=1)).isoformat(" ", "seconds")
    return "" if value is None else " ".join(str(value).splitlines())
