"""Parse JSON snapshots in batches: a query for each file would take longer than its reading."""

from typing import NamedTuple

from bikemeet_ingest.database import literal_path, sql
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.status.documents import GBFS_KEYS, as_gbfs_line, pieces_of, rewritten
from bikemeet_ingest.status.fields import time_in_name
from bikemeet_ingest.status.parts import BROKEN, Parts, moment

_BATCH_CHARACTERS = 48_000_000
_BATCH_SNAPSHOTS = 100_000
_SMALLEST_BUFFER = 1 << 24
_CELLS = {role: f'station."{key}"' for role, key in GBFS_KEYS.items()} | {
    "bikes": "coalesce(station.num_bikes_available, station.num_vehicles_available)",
    "alias": "coalesce(station.short_name, station.legacy_id)",
    "time": f"CASE WHEN station.time IS NULL THEN updated ELSE {moment('station.time')} END",
    "reported": moment("station.last_reported"),
}


class _Snapshot(NamedTuple):
    file: str
    place: str
    line: str
    is_verbatim: bool


class SnapshotReader:
    """Takes files one by one. Call ``finish`` after the last."""

    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        self._waiting: list[_Snapshot] = []
        self._characters = 0

    def read(self, file: File) -> None:
        for place, piece in pieces_of(file.path):
            if line := as_gbfs_line(piece):
                self._add(_Snapshot(file.name, place, line, is_verbatim=True))
            else:
                self._rewrite(file.name, place, piece)
            if self._characters > _BATCH_CHARACTERS or len(self._waiting) > _BATCH_SNAPSHOTS:
                self._parse_waiting()

    def finish(self) -> None:
        while self._waiting:
            self._parse_waiting()

    def _add(self, snapshot: _Snapshot) -> None:
        self._waiting.append(snapshot)
        self._characters += len(snapshot.line)

    def _rewrite(self, file: str, place: str, piece: str) -> None:
        for line in rewritten(piece):
            if line:
                self._add(_Snapshot(file, place, line, is_verbatim=False))
            else:
                self._skip(file, place)

    def _skip(self, file: str, place: str) -> None:
        self._parts.skipped.append((f"{file}, {place}" if place else file, BROKEN))

    def _parse_waiting(self) -> None:
        batch, self._waiting, self._characters = self._waiting, [], 0
        path = self._parts.database.scratch_file()
        named = {file: time_in_name(file) or "" for file in {snapshot.file for snapshot in batch}}
        with path.open("w", encoding="utf-8", newline="") as stream:
            for piece, (file, _, line, _) in enumerate(batch):
                stream.writelines(
                    (f'{{"piece":{piece},"named":"{named[file]}","feed":', line, "}\n")
                )
        longest = max(_SMALLEST_BUFFER, *(4 * len(snapshot.line) for snapshot in batch))
        source = sql("status_snapshots", longest=longest)
        rows = dict(self._parts.write(source, _CELLS, path=literal_path(path)))
        path.unlink()
        for piece, snapshot in enumerate(batch):
            if piece in rows:
                self._parts.rows[snapshot.file] += rows[piece]
            elif snapshot.is_verbatim:  # It may be several run together, some of them whole.
                self._rewrite(snapshot.file, snapshot.place, snapshot.line)
            else:
                self._skip(snapshot.file, snapshot.place)
