"""Open files, tell what each table in them is, and hand it to its reader."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

import pandas as pd

from bikemeet_ingest.columns.headers import SIDES
from bikemeet_ingest.columns.roles import Roles, same_header, trip_roles
from bikemeet_ingest.columns.words import meanings_of
from bikemeet_ingest.database import Database, open_database
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.archives import OnDamage, unpack
from bikemeet_ingest.files.conversion import as_text_tables
from bikemeet_ingest.files.delimited import Table, sniff_table
from bikemeet_ingest.files.discovery import ARCHIVE_SUFFIXES, TABLE_SUFFIXES, File, find_files
from bikemeet_ingest.files.encodings import Text
from bikemeet_ingest.files.frames import as_inputs, frame_as_file
from bikemeet_ingest.options import ReadOptions
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.sources.station_tables import read_station_table, station_roles
from bikemeet_ingest.sources.trip_tables import read_trip_table

Progress = Callable[[str], None]


@dataclass(frozen=True)
class SourceReader:
    """Reads files with one set of options."""

    database: Database
    options: ReadOptions
    progress: Progress

    def plain_files(
        self,
        inputs: Sequence[Path | pd.DataFrame],
        role: str = "trips",
        *,
        on_damage: OnDamage | None = None,
    ) -> Iterator[File]:
        """Yield the files at these paths, out of their archives; each lasts until the next.

        A frame becomes a file that is named for its ``role``.
        """
        for file in find_files([path for path in inputs if isinstance(path, Path)]):
            yield from unpack(file, self.database.scratch_file, on_damage)
        frames = [frame for frame in inputs if isinstance(frame, pd.DataFrame)]
        for number, frame in enumerate(frames, 1):
            name = f"{role} DataFrame" if len(frames) == 1 else f"DataFrame {number} of the {role}"
            file = frame_as_file(frame, name, self.database)
            yield file
            file.path.unlink()

    def read(self, file: File) -> list[Source]:
        """Return a source for each table in a file."""
        self.progress(f"Reading {PurePath(file.name).name}")
        return [self._read_table(table) for table in as_text_tables(file, self.database)]

    def preferred_files(self) -> Iterator[File]:
        """Yield the files of the station table that the options name."""
        chosen = self.options.stations
        return self.plain_files([] if chosen is None else as_inputs(chosen, "stations"), "stations")

    def read_preferred(self, file: File) -> list[Source]:
        """Return the station tables in one of ``preferred_files``."""
        sources = self.read(replace(file, named=False))
        tables = [replace(source, preferred=True) for source in sources if source.stations]
        if file.named and not tables:
            raise InputError(
                f"{file.name}: no stations found in it. Give --stations a GBFS "
                "station_information feed, or a table with columns such as id, name, lat, lon."
            )
        return tables

    def check_columns_were_found(self, sources: Iterable[Source]) -> None:
        """Refuse a ``--column`` that took effect in no file: it is probably mistyped."""
        used = [text for source in sources for text in source.columns.values()]
        for role, typed in self.options.columns.items():
            if typed and not any(same_header(header, typed) for header in used):
                raise InputError(
                    f"--column {role}={typed}: no file has such a column that can play this role. "
                    "Check its spelling and its values."
                )

    def _read_table(self, file: File) -> Source:
        overrides = self.options.columns
        table = sniff_table(Text(file, self.options.encoding), overrides.values())
        roles = trip_roles(table.columns, overrides)
        missing = [side for side in SIDES if not _has_station(roles, side)]
        listed = station_roles(table, overrides) if missing else {}
        if not missing:
            source = read_trip_table(self.database, table, roles, self.options)
        elif _is_flawed_trip_table(roles) and not listed.keys() & {"lat", "point"}:
            raise _no_station_column(table, missing)
        elif listed:
            source = read_station_table(table, listed)
        else:
            return _skip(table, missing, looks_timed={"start_time", "end_time"} <= roles.keys())
        return _with_text_forms(source, table)


@contextmanager
def open_reader(options: ReadOptions, progress: Progress | None) -> Iterator[SourceReader]:
    with open_database() as database:
        yield SourceReader(database, options, progress or (lambda message: None))


def no_trips_among(inputs: Sequence[Path | pd.DataFrame], sources: Sequence[Source]) -> InputError:
    """Explain that files were found, but none with trips."""
    names = [str(item) if isinstance(item, Path) else "DataFrame" for item in inputs]
    where = ", ".join(names) or "no path given"
    if sources and all(source.kind in ("stations", "status") for source in sources):
        held = "station status" if any(s.kind == "status" for s in sources) else "stations"
        return InputError(f"{where}: holds {held} but no trips. Give the trip files as well.")
    return InputError(
        f"{where}: no trips found, as no table has columns for start and end stations.\n"
        "If one does, name them with --column start_station=HEADER --column end_station=HEADER."
    )


def _has_station(roles: Roles, side: str) -> bool:
    return f"{side}_station_id" in roles or f"{side}_station_name" in roles


def _is_flawed_trip_table(roles: Roles) -> bool:
    """Tell trips that lack a station column, which must not be skipped, from other tables."""
    timed = "start_time" in roles and "start" in meanings_of(roles["start_time"].header)
    timed_end = timed and any(_has_station(roles, side) for side in SIDES)
    return timed_end or {"start_lat", "end_lat"} <= roles.keys()


def _no_station_column(table: Table, sides: Sequence[str]) -> InputError:
    headers = ", ".join(filter(None, table.headers))
    shown = headers[:200] if headers.isprintable() else "its first line, which is not text"
    remedy = " ".join(f"--column {side}_station=HEADER" for side in sides)
    return InputError(
        f"{table.name}: not a table of trips: no {' or '.join(sides)} station among: {shown}.\n"
        f"If it is one, name the columns with {remedy}."
    )


def _skip(table: Table, missing: Sequence[str], *, looks_timed: bool) -> Source:
    file = table.text.file
    is_empty = not any(table.headers)
    if file.named:
        if is_empty:
            raise InputError(f"{file.name}: it is empty, or holds no table. Give a file of trips.")
        raise _no_station_column(table, missing)
    reason = "it holds no table" if is_empty else "it has no columns for start and end stations"
    # A README needs no mention; a table that was left out does.
    notable = looks_timed or file.suffix in TABLE_SUFFIXES | ARCHIVE_SUFFIXES
    warnings = (f"{file.name}: skipped, since {reason}.",) if notable else ()
    return Source(file.name, "skipped", detected={"reason": reason}, warnings=warnings)


def _with_text_forms(source: Source, table: Table) -> Source:
    text, warnings = table.text, source.warnings
    if text.guessed_word:
        warnings += (
            f"{table.name}: not UTF-8, so read as {text.encoding}. "
            f"If '{text.guessed_word}' looks wrong, pass --encoding.",
        )
    forms = {"encoding": text.encoding, "delimiter": table.delimiter}
    return replace(source, detected=forms | source.detected, warnings=warnings)
