"""A lone snapshot that places its stations is a station table too, as many operators' are."""

import re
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
_PRECISE = re.compile(rb"(?<![\d:])\d{1,3}[.,]\d\d+")


def may_list_places(file: File) -> bool:
    """Tell, by a glance, whether a file is small and has numbers as precise as degrees."""
    if file.path.stat().st_size > _MOST_BYTES:
        return False
    with file.path.open("rb") as stream:
        return len(_PRECISE.findall(stream.read(20_000))) > 3


class Listings:
    """Reads the first file of each series as a table, and forgets that when a second follows."""

    def __init__(self, reader: SourceReader) -> None:
        self._reader = reader
        self._by_series: dict[str, list[Source]] = {}

    def consider(self, file: File, rows_so_far: int) -> None:
        series = series_of(file.name)
        is_first = series not in self._by_series
        self._by_series[series] = []
        is_few = rows_so_far <= MAX_STATIONS and len(self._by_series) <= _MOST_SERIES
        if is_first and is_few and may_list_places(file):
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
