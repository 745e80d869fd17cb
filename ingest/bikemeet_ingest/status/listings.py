"""A lone snapshot that places its stations is a station table too, as many operators' are."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.limits import MAX_STATIONS
from bikemeet_ingest.sources.reader import SourceReader
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.status.fields import series_of

# The largest systems' snapshots have about a million characters.
_MOST_BYTES = 3_000_000
_MOST_SERIES = 10


class Listings:
    """Reads the first file of each series as a table, and forgets that when a second follows."""

    def __init__(self, reader: SourceReader) -> None:
        self._reader = reader
        self._by_series: dict[str, list[Source]] = {}

    def consider(self, file: File, rows_so_far: int) -> None:
        series = series_of(file.name)
        is_first = series not in self._by_series
        self._by_series[series] = []
        is_small = rows_so_far <= MAX_STATIONS and file.path.stat().st_size <= _MOST_BYTES
        if is_first and is_small and len(self._by_series) <= _MOST_SERIES:
            with suppress(InputError):  # The reader of status says what is wrong with it.
                self._by_series[series] = self._reader.read(replace(file, named=False))

    def of_lone_snapshots(self, rows: Mapping[str, int]) -> dict[str, Source]:
        """Return by file the tables in which most rows of status have a place of their own."""
        return {
            table.file: table
            for tables in self._by_series.values()
            for table in tables
            if 2 * len({station.place for station in table.stations} - {None}) > rows[table.file]
        }
