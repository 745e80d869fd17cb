"""A private DuckDB database with a scratch folder, and the queries of the ``sql`` folder."""

import glob
import itertools
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cache
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
import pandas as pd

from bikemeet_ingest.errors import InputError

# Beyond this DuckDB spills to the scratch folder, so memory does not grow with the input.
_MEMORY_LIMIT = "1GB"
# Each thread holds buffers of its own, which must fit in that limit.
_MAX_THREADS = 6


class Database:
    """One run's connection and scratch folder."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, scratch: Path) -> None:
        self.connection = connection
        self._scratch = scratch
        self._numbers = itertools.count()

    def run(self, query: str, /, **parameters: object) -> duckdb.DuckDBPyConnection:
        """Execute a query. Paths and users' text come in as parameters, never as SQL."""
        return self.connection.execute(query, parameters or None)

    def define(self, **variables: object) -> None:
        """Set values for ``getvariable``, which unlike a parameter can stand in a view."""
        for name, value in variables.items():
            self.run(f"SET VARIABLE {name} = $value", value=value)

    def load(self, table: str, frame: pd.DataFrame) -> None:
        """Create or replace a table from a frame."""
        self.connection.register("incoming", frame)
        self.run(f"CREATE OR REPLACE TABLE {table} AS FROM incoming")
        self.connection.unregister("incoming")

    def scratch_file(self) -> Path:
        """Return an unused path that is removed with the database."""
        return self._scratch / f"file-{next(self._numbers)}"


@contextmanager
def open_database() -> Iterator[Database]:
    """Yield a database that never reaches for the network and leaves nothing behind."""
    with TemporaryDirectory(prefix="bikemeet-", ignore_cleanup_errors=True) as scratch:
        settings: dict[str, str | bool | int | float | list[str]] = {
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
            "preserve_insertion_order": False,
            "memory_limit": _MEMORY_LIMIT,
            "temp_directory": str(Path(scratch, "spill")),
        }
        with closing(duckdb.connect(config=settings)) as connection:
            database = Database(connection, Path(scratch))
            database.run(sql("session", max_threads=_MAX_THREADS))
            database.run(sql("cell_macros") + sql("time_macros"))
            try:
                yield database
            except RuntimeError as error:
                if str(error) == "Query interrupted":  # how DuckDB passes on Ctrl-C
                    raise KeyboardInterrupt from None
                raise
            except duckdb.InvalidInputException as error:
                raise InputError(f"{first_line(error)}\nCheck that the file is whole.") from error
            except (duckdb.IOException, duckdb.OutOfMemoryException) as error:
                raise InputError(
                    f"ran out of room while reading: {first_line(error)}\n"
                    "Free some memory or disk, or point TMPDIR at a larger disk."
                ) from error


def sql(name: str, /, **fragments: object) -> str:
    """Return the query in ``sql/<name>.sql``, its ``{placeholders}`` filled with our own SQL."""
    return _query_text(name).format(**fragments) if fragments else _query_text(name)


@cache
def _query_text(name: str) -> str:
    return (files("bikemeet_ingest") / "sql" / f"{name}.sql").read_text(encoding="utf-8")


def literal_path(path: Path) -> str:
    """Spell a path so that DuckDB does not take its ``*``, ``?`` or ``[`` for a pattern."""
    return glob.escape(str(path.absolute()))


def first_line(error: Exception) -> str:
    """Return a library's message without the advice and the query that follow it."""
    return str(error).strip().partition("\n")[0]
