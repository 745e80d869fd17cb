"""Pick the status out of the input files, and read it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

import pandas as pd

from bikemeet_ingest.database import Database
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.conversion import as_text_tables
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.files.formats import Format, format_of
from bikemeet_ingest.files.frames import as_inputs
from bikemeet_ingest.options import NO_OPTIONS
from bikemeet_ingest.sources.reader import SourceReader
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.status.assembly import assemble_status
from bikemeet_ingest.status.bundles import TableReader
from bikemeet_ingest.status.documents import opening_keys
from bikemeet_ingest.status.fields import series_of, status_headers, time_in_name
from bikemeet_ingest.status.listings import Listings, may_list_places
from bikemeet_ingest.status.messages import archive_warnings
from bikemeet_ingest.status.parts import BROKEN, Parts
from bikemeet_ingest.status.snapshots import SnapshotReader
from bikemeet_ingest.status.strays import Strays
from bikemeet_ingest.status.survey import Survey
from bikemeet_ingest.status.tables import status_table
from bikemeet_ingest.status.wide import wide_table

if TYPE_CHECKING:
    from bikemeet_ingest.trips.trip_data import TripData

Inputs = Sequence[Path | pd.DataFrame]

_FILES_A_MESSAGE = 500


def is_status(file: File, database: Database) -> bool:
    """Tell whether a plain file holds station status, and is no station table with levels in it.

    Parameters
    ----------
    file
        A file out of its archive.
    database
        The run's database, which looks into Parquet.

    Examples
    --------
    >>> from bikemeet_ingest.database import open_database
    >>> with open_database() as database:
    ...     file = File("log.csv", database.scratch_file())
    ...     _ = file.path.write_text("station,time,free_bikes\\n7,2024-04-01 08:00,3\\n")
    ...     is_status(file, database)
    True
    """
    if not (
        _is_snapshots(file) or ((table := status_table(file, database, None)) and table.is_timed)
    ):
        return False
    if time_in_name(file.name) or not may_list_places(file):
        return True
    archive = StatusArchive(SourceReader(database, NO_OPTIONS, lambda _: None))
    with suppress(InputError):
        return any(source.kind == "status" for source in archive.read([file.path]))
    return True


class StatusArchive:
    """Reads the inputs of a run, keeping the status and passing the other files on.

    Parameters
    ----------
    reader
        Reads the other files; its options name any status that was given as such.

    Examples
    --------
    >>> from bikemeet_ingest import ReadOptions
    >>> from bikemeet_ingest.sources.reader import open_reader
    >>> log = pd.DataFrame({"station": [7, 8], "time": "2024-04-01 08:00", "free_bikes": 3})
    >>> with open_reader(ReadOptions(), None) as reader:
    ...     [(source.kind, source.rows) for source in StatusArchive(reader).read([log])]
    [('status', 2)]
    """

    def __init__(self, reader: SourceReader) -> None:
        self._reader = reader
        self._parts = Parts(reader.database)
        self._snapshots = SnapshotReader(self._parts)
        self._tables = TableReader(self._parts, reader.options)
        self._taken: set[str] = set()
        self._met_given = False
        self._strays = Strays()
        self._listings = Listings(reader)
        self.survey = Survey.of(self._parts, ())

    def read(self, inputs: Inputs) -> list[Source]:
        """Return a source for each other table, and one for each series of status files.

        Parameters
        ----------
        inputs
            Paths and frames that may hold anything. The options' ``status`` is read after them.

        Raises
        ------
        InputError
            If a file that is no snapshot is broken, or what was given as status holds none.
        """
        sources = self._read_all(inputs)
        if given := as_inputs(self._reader.options.status, "status"):
            sources += self._read_given(given, {s.file for s in sources if s.kind != "skipped"})
        self._snapshots.finish()
        self._tables.finish()
        broken, skipped = self._strays.settle(self._taken)
        self._parts.skipped += [(name, BROKEN) for name in broken]
        tables = self._listings.of_lone_snapshots(self._parts.rows)
        if not given and self._taken <= tables.keys():
            self._taken.clear()  # The levels in a station table are no archive.
        self.survey = Survey.of(self._parts, self._taken)
        others = [source for source in sources if source.file not in self._taken]
        return [*others, *skipped, *tables.values(), *self._sources()]

    def tied_to(self, data: "TripData") -> "TripData":
        """Return the trips with their status and its warnings, if any was read.

        Parameters
        ----------
        data
            The trips that were assembled from the sources of ``read``.
        """
        if not self._taken:
            return data
        self._reader.progress("Matching the status to the trips")
        given = self._reader.options.timezone is not None
        status, passed_over = assemble_status(self.survey, data, zone_was_given=given)
        warnings = [*data.warnings, *archive_warnings(status, passed_over)]
        return replace(data, status=status, warnings=warnings)

    def _read_given(self, inputs: Inputs, already: set[str]) -> list[Source]:
        self._met_given = False
        sources = self._read_all(inputs, already)
        if not self._met_given:
            names = [str(item) if isinstance(item, Path) else "status DataFrame" for item in inputs]
            doubt = self._strays.held.get(names[0])
            raise doubt if isinstance(doubt, InputError) else _no_status_in(", ".join(names))
        # Station tables beside the status tie its ids; trips there were not asked for.
        return [source for source in sources if source.kind == "stations"]

    def _read_all(self, inputs: Inputs, already: set[str] | None = None) -> list[Source]:
        """Read the run's inputs or, after those named in ``already``, what was given as status."""
        given = already is not None
        role = "status" if given else "trips"
        sources: list[Source] = []
        for file in self._reader.plain_files(inputs, role, on_damage=self._strays.hold):
            if given and file.name in self._taken:
                self._met_given = True
            elif file.name not in (already or ()):
                try:
                    sources += self._read_file(file, given)
                except InputError as error:
                    if not self._strays.hold(file.name, error):
                        raise
        return sources

    def _read_file(self, file: File, given: bool) -> list[Source]:
        if self._take(file, given):
            self._listings.consider(file, self._parts.rows[file.name])
            return []
        if self._strays.repeats_a_listing(file):
            return []
        sources = self._reader.read(replace(file, named=False) if given else file)
        if given and file.named and not any(source.stations for source in sources):
            raise _no_status_in(file.name)
        match sources:
            case [Source(kind="skipped") as source] if self._strays.hold(file.name, source):
                return []
        return sources

    def _take(self, file: File, given: bool) -> bool:
        database, options = self._reader.database, self._reader.options
        if given and format_of(file.path) is Format.WORKBOOK:
            return sum(self._take(sheet, given) for sheet in as_text_tables(file, database)) > 0
        if _is_snapshots(file):
            self._note(file)
            self._snapshots.read(file)
        elif self._tables.bundles(file):
            self._note(file)
        elif (table := status_table(file, database, options.encoding)) and table.is_timed:
            self._tables.read(table)
            self._note(file)
        elif table and given and file.named:
            raise InputError(
                f"{file.name}: the status has no times. Add a column such as last_reported, or "
                "put the time in the file's name, as in 2024-03-16T20-35.csv."
            )
        elif given and (table := wide_table(file, database, options.encoding)):
            self._tables.read(table)
            self._note(file)
            table.file.path.unlink()
        else:
            return False
        return True

    def _note(self, file: File) -> None:
        if len(self._taken) % _FILES_A_MESSAGE == 0:
            self._reader.progress(f"Reading status: {PurePosixPath(file.name).name}")
        self._taken.add(file.name)
        self._met_given = True

    def _sources(self) -> Iterator[Source]:
        by_series: dict[str, list[str]] = {}
        for name in sorted(self._taken):
            by_series.setdefault(series_of(name), []).append(name)
        # Rows that name or place their stations serve as a station table too.
        listings = (reporter.listing for reporter in self.survey.reporters)
        listed = tuple(entry for entry in listings if entry.name or entry.lat)
        for names in by_series.values():
            rows = sum(self._parts.rows[name] for name in names)
            yield Source(names[0], "status", rows, {"files": len(names)}, stations=listed)
            listed = ()


def _no_status_in(name: str) -> InputError:
    return InputError(
        f"{name}: no station status found in it. Give snapshots of a GBFS station_status feed, or "
        "a table with columns such as station_id, last_reported, num_bikes_available and "
        "num_docks_available."
    )


def _is_snapshots(file: File) -> bool:
    if format_of(file.path) not in (Format.JSON, Format.TEXT):
        return False
    keys = opening_keys(file.path)
    roles = status_headers(keys)
    is_gbfs = "stations" in keys and "lat" not in roles
    return bool(
        roles and (roles.keys() & {"time", "reported"} or is_gbfs or time_in_name(file.name))
    )
