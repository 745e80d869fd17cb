"""The way in: files, folders and stores to clean trips."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from bikemeet_ingest.errors import os_errors_explained
from bikemeet_ingest.files.discovery import is_store
from bikemeet_ingest.files.frames import Input, as_inputs
from bikemeet_ingest.filters import NO_FILTERS, Filters
from bikemeet_ingest.options import NO_OPTIONS, ReadOptions
from bikemeet_ingest.packing import pack_stored
from bikemeet_ingest.progress import Stage, Step
from bikemeet_ingest.sources.reader import (
    Progress,
    SourceReader,
    no_trips_among,
    open_reader,
    read_in_full,
)
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.status import StatusArchive
from bikemeet_ingest.store import memo
from bikemeet_ingest.store.checking import open_store
from bikemeet_ingest.trips.assembly import assemble
from bikemeet_ingest.trips.settling import Settled, settle
from bikemeet_ingest.trips.trip_data import TripData


@contextmanager
def read_trips(
    paths: Input | Iterable[Input],
    *,
    options: ReadOptions = NO_OPTIONS,
    filters: Filters = NO_FILTERS,
    progress: Progress | None = None,
) -> Iterator[TripData]:
    """Read trip files, folders, stores and frames. Scratch files last until the block ends.

    Parameters
    ----------
    paths
        One or several paths or DataFrames, of trips, OD tables, stations or status.
    options
        What the files leave open.
    filters
        Which trips to count.
    progress
        Called with the name of each stage.

    Yields
    ------
    TripData

    Raises
    ------
    InputError
        If the input cannot be used, or leaves no trip.

    Examples
    --------
    >>> import pandas as pd
    >>> flows = pd.DataFrame({"from": ["Quay", "Mill"], "to": ["Mill", None], "trips": [3, 1]})
    >>> with read_trips(flows) as data:
    ...     data.stations["id"].tolist(), data.trips, data.dropped["no_station"]
    (['Mill', 'Quay'], 3, 1)
    """
    inputs = as_inputs(paths, "paths")
    folders = [path for path in inputs if isinstance(path, Path) and is_store(path)]
    loose = [item for item in inputs if not (isinstance(item, Path) and item in folders)]
    with open_reader(options, progress) as reader:
        archive = StatusArchive(replace(reader, waits=True))
        with os_errors_explained():
            sources = _chosen_tables(reader) + archive.read(loose)
            folders = sorted({path.resolve(): path for path in folders}.values())
            trusted = list(filter(memo.is_untouched, folders))
            stores = [open_store(x, reader.progress, trusted=x in trusted) for x in folders]
            stored = [source for store in stores for source in store.sources]
            sources = [read_in_full(source, sources + stored) for source in sources]
        # A station table chosen now outranks one that was chosen when a store was filled.
        if options.stations is not None:
            stored = [replace(source, preferred=False) for source in stored]
        reader.check_columns_were_found(sources + stored)
        if not any(source.part for source in sources + stored):
            raise no_trips_among(inputs, sources + stored)
        clocks = [options.timezone, *(store.timezone for store in stores)]
        timezone = next(filter(None, clocks), None)
        is_one_store = len(stores) == 1 and not any(source.part for source in sources)
        home = folders[0] if is_one_store and stores[0].rows >= memo.LEAST_ROWS else None
        trips = _settle(reader, sources, stored, timezone, home, trusted)
        data = assemble(reader.database, trips, filters, reader.progress)
        yield archive.tied_to(replace(data, _memo_folder=home))


def _chosen_tables(reader: SourceReader) -> list[Source]:
    return [source for file in reader.preferred_files() for source in reader.read_preferred(file)]


def _settle(
    reader: SourceReader,
    loose: list[Source],
    stored: list[Source],
    timezone: str | None,
    home: Path | None,
    trusted: list[Path],
) -> Settled:
    """Settle the sources, unless the store that is ``home`` to all their trips remembers how."""
    database, zones = reader.database, reader.options.zones
    key = memo.memo_key(loose + stored, timezone, zones) if home else ""
    if home and (known := memo.recall(home, key, database.scratch_folder())):
        return known
    with os_errors_explained():
        for store in trusted:  # Its parts are needed after all, so they must be checked.
            open_store(store, reader.progress)
        sources = [*loose, *_packed(reader, stored)]
    trips = settle(database, sources, timezone=timezone, zones=zones, progress=reader.progress)
    if home:
        memo.remember(trips, home, key)
    return trips


def _packed(reader: SourceReader, stored: Sequence[Source]) -> Iterator[Source]:
    """Bring a store's tables into the form of those just read."""
    database, done, total = reader.database, 0, sum(source.rows for source in stored if source.part)
    for source in stored:
        if source.part:
            running = Step(source.rows, database.share_done)
            reader.progress(Stage("Reading the store", done, total, "rows", running=running))
            done += source.rows
        yield replace(source, part=source.part and pack_stored(database, source.part))
