"""A private DuckDB database with a scratch folder, and the queries of the ``sql`` folder."""

import copy
import glob
import itertools
import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Self

import duckdb
import pandas as pd

from bikemeet_ingest.errors import NO_ROOM, InputError, no_room_for_scratch
from bikemeet_ingest.scratch import scratch_folder

# Beyond this DuckDB spills to the scratch folder, so memory does not grow with the input.
_MEMORY_LIMIT = "1GB"
_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
# Each thread holds buffers of its own, which must fit in that limit.
THREADS = min(_CORES or 1, 6)
# A shorter query is a look at a file, and says nothing of how far the work on it is.
_LONG_QUERY_SECONDS = 0.5
_SMALL_RUN_BYTES = 30_000_000

# By process, since a forked one has none of the threads of its parent's.
_idle: dict[int, duckdb.DuckDBPyConnection] = {}


class Database:
    """One run's connection and scratch folder."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, scratch: Path) -> None:
        self.connection = connection
        self._scratch = scratch
        self._numbers = itertools.count()
        self._query_began = 0.0
        self._variables: dict[str, object] = {}
        self.share_read = 0.0
        """How far a pass over the pieces of a table is."""

    @contextmanager
    def for_thread(self) -> Iterator[Self]:
        """Yield another connection to the same tables, with the variables as they are now."""
        twin = copy.copy(self)
        with closing(self.connection.cursor()) as twin.connection:
            twin._variables = {}
            twin.run("USE run")
            twin.define(**self._variables)
            yield twin

    def run(self, query: str, /, **parameters: object) -> duckdb.DuckDBPyConnection:
        """Execute a query. Paths and users' text come in as parameters, never as SQL."""
        self._query_began = time.monotonic()
        return self.connection.execute(query, parameters or None)

    def share_done(self) -> float:
        """Tell another thread how far a long query is, from 0 to 1. With none running, 0."""
        if self.share_read or time.monotonic() - self._query_began < _LONG_QUERY_SECONDS:
            return self.share_read
        try:
            return max(self.connection.query_progress(), 0) / 100
        except duckdb.Error:  # the connection has been closed
            return 0.0

    def define(self, **variables: object) -> None:
        """Set values for ``getvariable``, which unlike a parameter can stand in a view."""
        self._variables |= variables
        for name, value in variables.items():
            self.run(f"SET VARIABLE {name} = $value", value=value)

    def load(self, table: str, frame: pd.DataFrame) -> None:
        """Create or replace a table from a frame."""
        self.connection.register("incoming", frame)
        self.run(f"CREATE OR REPLACE TABLE {table} AS FROM incoming")
        self.connection.unregister("incoming")

    def view(self, name: str, parquet: Path) -> str:
        """Create or replace a view of a file, and return its name."""
        self.define(**{f"{name}_file": literal_path(parquet)})
        rows = f"read_parquet(getvariable('{name}_file'), hive_partitioning = false)"
        self.run(f"CREATE OR REPLACE VIEW {name} AS FROM {rows}")
        return name

    def scratch_file(self) -> Path:
        """Return an unused path that is removed with the database."""
        return self._scratch / f"file-{next(self._numbers)}"

    def scratch_folder(self) -> Path:
        folder = self.scratch_file()
        folder.mkdir()
        return folder


def connect() -> duckdb.DuckDBPyConnection:
    """Open a connection that never reaches for the network, writes nowhere and draws nothing."""
    connection = duckdb.connect(
        config={
            "async_threads": 0,  # They hide the latency of a network.
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
            "enable_external_file_cache": False,
            "preserve_insertion_order": False,
            "memory_limit": _MEMORY_LIMIT,
            "temp_directory": "",
            "threads": THREADS,
        }
    )
    with suppress(duckdb.InvalidInputException):  # A notebook without ipywidgets refuses this.
        connection.execute("SET enable_progress_bar_print = false")
    return connection


@contextmanager
def _instance(spill: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """Yield DuckDB with our macros. A small run leaves it, emptied, to save the next its start."""
    instance = _idle.pop(os.getpid(), None)
    if instance is None:
        instance = connect().execute(sql("cell_macros") + sql("time_macros"))
    with ExitStack() as ending:
        ending.callback(instance.close)
        instance.execute(f"SET threads = {THREADS}; SET temp_directory = ?", [str(spill)])
        yield instance
        [(held,)] = instance.execute(
            "SELECT sum(memory_usage_bytes) FROM duckdb_memory()"
        ).fetchall()
        # A folder that has been spilled to cannot be changed.
        if held < _SMALL_RUN_BYTES and not spill.exists():
            instance.execute("DROP SCHEMA IF EXISTS run CASCADE; SET threads = 1")
            ending.pop_all()
            _idle[os.getpid()] = instance


@contextmanager
def open_database() -> Iterator[Database]:
    """Yield a database with our macros, which leaves nothing behind."""
    with (
        scratch_folder() as scratch,
        _instance(scratch / "spill") as instance,
        closing(instance.cursor()) as connection,
    ):
        # Progress is tracked for share_done, and never drawn.
        with suppress(duckdb.InvalidInputException):
            connection.execute(
                "SET enable_progress_bar_print = false; SET enable_progress_bar = true"
            )
        database = Database(connection, scratch)
        database.run("CREATE SCHEMA run; USE run;" + sql("packing_setup"))
        try:
            yield database
        except RuntimeError as error:
            raise_if_interrupted(error)
            raise
        except duckdb.InvalidInputException as error:
            raise InputError(f"{first_line(error)}\nCheck that the file is whole.") from error
        except (duckdb.IOException, duckdb.OutOfMemoryException) as error:
            raise _lack_explained(error) from error


def raise_if_interrupted(error: Exception) -> None:
    if str(error) == "Query interrupted":  # how DuckDB passes on Ctrl-C
        raise KeyboardInterrupt from None


def _lack_explained(error: duckdb.Error) -> InputError:
    """Tell a full scratch folder, the only place DuckDB writes to, from its other failures."""
    for cause in (*map(os.strerror, NO_ROOM), "not enough space"):
        if cause in str(error):
            return no_room_for_scratch(cause)
    if "max_temp_directory_size" in str(error):
        return no_room_for_scratch("it cannot hold the work in progress")
    if isinstance(error, duckdb.OutOfMemoryException):
        return InputError(f"{first_line(error)}\nClose other programs, or read fewer files.")
    return InputError(f"{first_line(error)}\nCheck that the file is there and can be read.")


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
