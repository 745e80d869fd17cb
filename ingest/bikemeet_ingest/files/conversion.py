"""Rewrite workbooks, Parquet, JSON and XML as CSV, so that one reader serves every format."""

import csv
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any
from xml.etree.ElementTree import ParseError

import duckdb
from python_calamine import CalamineError

from bikemeet_ingest.database import Database, first_line, literal_path, sql
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.archives import DAMAGE
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.files.formats import Format, format_of
from bikemeet_ingest.files.json_records import json_document, tables_in
from bikemeet_ingest.files.workbooks import sheets_of
from bikemeet_ingest.files.xml_records import is_xml, xml_document

_MOST_XML_BYTES = 20_000_000


def as_text_tables(file: File, database: Database) -> Iterator[File]:
    """Yield the file if it is text, or else a CSV for each table in it."""
    found = format_of(file.path)
    if found is Format.TEXT and not is_xml(file):
        if file.suffix in (".xlsx", ".parquet"):
            raise _unreadable(file, "its content is not what its name says")
        yield file
        return
    convert = {Format.WORKBOOK: _sheets, Format.PARQUET: _parquet}.get(found, _records)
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


def _records(file: File, database: Database) -> Iterator[File]:
    form, parse = (
        ("XML", xml_document) if format_of(file.path) is Format.TEXT else ("JSON", json_document)
    )
    try:
        if form == "XML" and file.path.stat().st_size > _MOST_XML_BYTES:
            raise ValueError(f"it has over {_MOST_XML_BYTES // 10**6} MB")
        tables = tables_in(parse(file.path.read_bytes()), any_records=form == "JSON")
    except (ValueError, LookupError, ParseError, RecursionError) as error:
        if form == "JSON" or file.named:
            raise _unreadable(
                file, f"not valid JSON: {error}" if form == "JSON" else f"as XML: {error}"
            ) from error
        tables = [[]]  # Folders hold much XML that is no data.
    for number, rows in enumerate(tables):
        name = f"{file.name} (stations)" if number else file.name
        yield _write(rows, replace(file, name=name, path=database.scratch_file()))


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
