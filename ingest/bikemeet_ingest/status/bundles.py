"""Join a recorder's small tables, one for each poll: a query for each would take many minutes."""

import shutil
from collections.abc import Sequence
from dataclasses import replace

import duckdb

from bikemeet_ingest.database import Database, literal_path, sql
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.files.formats import Format, format_of
from bikemeet_ingest.options import ReadOptions
from bikemeet_ingest.status.fields import series_of, time_in_name
from bikemeet_ingest.status.parts import BROKEN, Parts
from bikemeet_ingest.status.tables import StatusTable, read_table, status_table

_SMALL_BYTES = 1_000_000
_MOST_FILES = 500
_NAMED = "time_in_file_name"


class TableReader:
    """Reads the first table of a series at once, and those like it in bundles."""

    def __init__(self, parts: Parts, options: ReadOptions) -> None:
        self._parts, self._options = parts, options
        self._delimiters: dict[tuple[str, object], str] = {}
        self._waiting: dict[tuple[str, object], list[File]] = {}

    def read(self, table: StatusTable) -> None:
        read_table(self._parts, table, self._options)
        if (table.text is None or table.text.is_plain) and (kind := self._kind(table.file)):
            self._delimiters[kind] = table.text.delimiter if table.text else ""

    def bundles(self, file: File) -> bool:
        """Keep a file for later if it is like a table already read, and say whether it was."""
        kind = self._kind(file) if self._delimiters else None
        if kind is None or kind not in self._delimiters:
            return False
        copy = replace(file, path=self._parts.database.scratch_file())
        shutil.copyfile(file.path, copy.path)
        self._waiting.setdefault(kind, []).append(copy)
        if len(self._waiting[kind]) == _MOST_FILES:
            self._read_bundle(kind)
        return True

    def finish(self) -> None:
        for kind in list(self._waiting):
            self._read_bundle(kind)

    def _kind(self, file: File) -> tuple[str, object] | None:
        if file.path.stat().st_size > _SMALL_BYTES:
            return None
        if format_of(file.path) is not Format.PARQUET:
            with file.path.open("rb") as stream:
                return series_of(file.name), stream.readline()
        query = "SELECT name, type, converted_type FROM parquet_schema($path)"
        try:
            columns = self._parts.database.run(query, path=literal_path(file.path)).fetchall()
        except (duckdb.Error, UnicodeError):
            return None
        return series_of(file.name), tuple(columns)

    def _read_bundle(self, kind: tuple[str, object]) -> None:
        files, database = self._waiting.pop(kind), self._parts.database
        joined = replace(files[0], path=database.scratch_file())
        if not (_join(files, joined, self._delimiters[kind], database) and self._try(joined)):
            self._parts.skipped += [(file.name, BROKEN) for file in files if not self._try(file)]
        for file in (joined, *files):
            file.path.unlink(missing_ok=True)

    def _try(self, file: File) -> bool:
        try:
            if table := status_table(file, self._parts.database, self._options.encoding):
                read_table(self._parts, table, self._options)
        except InputError:
            return False
        return table is not None


def _join(files: Sequence[File], joined: File, delimiter: str, database: Database) -> bool:
    """Write the files as one table, with the time in each one's name as a further column."""
    times = [time_in_name(file.name) or "" for file in files]
    if not delimiter:
        paths = [literal_path(file.path) for file in files]
        try:
            query = sql("status_bundle", named=_NAMED)
            database.run(query, paths=paths, times=times, joined=str(joined.path))
        except (duckdb.Error, UnicodeError):
            return False
        return True
    with joined.path.open("wb") as target:
        for file, time in zip(files, times, strict=True):
            header, *lines = file.path.read_bytes().splitlines()
            if not target.tell():
                target.write(header + f"{delimiter}{_NAMED}\n".encode())
            ending = f"{delimiter}{time}\n".encode()
            target.write(ending.join([*filter(None, lines), b""]))
    return True
