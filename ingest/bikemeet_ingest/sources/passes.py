"""Run a query on every piece of a table: as the piece stands or, if that fails, tidied."""

from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from threading import get_ident
from typing import Any, TypeVar

import duckdb

from bikemeet_ingest.columns.candidates import Column
from bikemeet_ingest.database import THREADS, Database, literal_path
from bikemeet_ingest.files.delimited import Table
from bikemeet_ingest.files.pieces import Piece, cut
from bikemeet_ingest.files.tidying import BadRow, write_tidy_copy
from bikemeet_ingest.limits import MAX_LINE_BYTES

Found = TypeVar("Found")


@dataclass(frozen=True)
class Cells:
    """A piece to query: a connection, and the parameters of ``sql/csv_cells.sql``.

    Only a tidied piece has the column ``line``.
    """

    database: Database
    number: int
    is_tidied: bool
    parameters: dict[str, Any]


class Passes:
    """The pieces of a table, copied to a ``folder``. ``malformed`` has what tidying took out.

    The ``decimals`` columns come as numbers, which is quicker, until one holds something else.
    """

    def __init__(
        self, database: Database, table: Table, folder: Path, decimals: Collection[Column]
    ) -> None:
        self._database, self._table, self._folder = database, table, folder
        self._decimals = decimals
        self._pieces = cut(table.text)
        self._tidy_copies: dict[int, Path] = {}
        self._lines_in = cache(Piece.count_lines)
        self.malformed: list[BadRow] = []

    def gather(self, job: Callable[[Cells], list[Found]], most: int | None = None) -> list[Found]:
        """Join what the job finds in each piece, or in the first ``most``."""
        numbers = range(len(self._pieces))[:most]
        found: list[Found] = []
        pool = ThreadPoolExecutor(THREADS)
        try:
            attempts = [pool.submit(self._as_it_stands, job, number) for number in numbers]
            for number, attempt in enumerate(attempts):
                result = attempt.result()
                found += self._tidied(job, number) if result is None else result
                piece = self._pieces[number]
                self._database.share_read = piece.stop / max(self._pieces[-1].stop, 1)
        finally:
            pool.shutdown(cancel_futures=True)
            self._database.share_read = 0
        return found

    def _as_it_stands(self, job: Callable[[Cells], list[Found]], number: int) -> list[Found] | None:
        if not self._table.is_plain or number in self._tidy_copies:
            return None
        path = self._as_file(number)
        with self._database.for_thread() as database:
            while True:
                decimals = self._decimals
                try:
                    return job(self._cells(database, number, path, decimals, is_tidied=False))
                except (duckdb.Error, UnicodeError) as error:
                    if not (decimals and isinstance(error, duckdb.ConversionException)):
                        return None  # Whatever stopped DuckDB, tidying mends it or names it.
                    self._decimals = ()

    def _tidied(self, job: Callable[[Cells], list[Found]], number: int) -> list[Found]:
        if number not in self._tidy_copies:
            copy = self._tidy_copies[number] = self._folder / f"tidy-{number}"
            before = sum(map(self._lines_in, self._pieces[:number]))
            self.malformed += write_tidy_copy(self._table, copy, self._as_file(number), before)
        with self._database.for_thread() as database:
            return job(self._cells(database, number, self._tidy_copies[number], (), is_tidied=True))

    def _as_file(self, number: int) -> Path:
        """DuckDB reads only whole files, so each thread has one to hold its piece."""
        if len(self._pieces) == 1:
            return self._pieces[0].path
        copy = self._folder / f"thread-{get_ident()}"
        self._pieces[number].copy_to(copy)
        return copy

    def _cells(
        self,
        database: Database,
        number: int,
        path: Path,
        decimals: Collection[Column],
        *,
        is_tidied: bool,
    ) -> Cells:
        types = {
            f"c{c.position}": "DOUBLE" if c in decimals else "VARCHAR" for c in self._table.columns
        }
        parameters = {
            "path": literal_path(path),
            "columns": {"line": "VARCHAR"} | types if is_tidied else types,
            "delimiter": self._table.delimiter,
            "header": is_tidied or number == 0,
            # Tidying has enforced the limit, and its quotes and UTF-8 may lengthen a line.
            "max_line": MAX_LINE_BYTES * (4 if is_tidied else 1),
        }
        return Cells(database, number, is_tidied, parameters)
