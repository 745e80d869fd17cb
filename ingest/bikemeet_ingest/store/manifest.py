"""The store's table of contents. A part belongs to the store once this file lists it.

The layout is a promise to users, described in docs/input.md. Keys may be added under the same
version, and readers ignore those they do not know; any other change needs a new version.
"""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb

from bikemeet_ingest.database import Database, literal_path
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.discovery import STORE_MANIFEST
from bikemeet_ingest.files.tidying import BadRow
from bikemeet_ingest.sources.source import ListedStation, Source

FORMAT_VERSION = 1
PART_NAME = re.compile(r"trips-[0-9a-f]{32}\.parquet")


@dataclass(frozen=True)
class Entry:
    """A table in the store, the digest of the file it came from and the options it was read by."""

    source: Source
    sha256: str
    options: dict[str, Any]


@dataclass(frozen=True)
class Manifest:
    entries: tuple[Entry, ...] = ()
    timezone: str | None = None

    @property
    def sources(self) -> list[Source]:
        return [entry.source for entry in self.entries]

    def to_json(self) -> str:
        document = {
            "format_version": FORMAT_VERSION,
            "timezone": self.timezone,
            "tables": [_record(entry) for entry in self.entries],
        }
        return json.dumps(document, indent=1) + "\n"


def read_manifest(store: Path) -> Manifest:
    try:
        document = json.loads((store / STORE_MANIFEST).read_bytes())
        if (version := document["format_version"]) == FORMAT_VERSION:
            entries = tuple(_entry(record, store) for record in document["tables"])
            return Manifest(entries, document["timezone"])
    except (ValueError, KeyError, TypeError) as error:
        raise _damaged(store, f"{STORE_MANIFEST} cannot be read") from error
    raise InputError(
        f"{store}: the store has format version {version}, and this bikemeet reads version "
        f"{FORMAT_VERSION}. Upgrade bikemeet."
    )


def check_parts(store: Path, manifest: Manifest, database: Database) -> None:
    """Refuse a store one of whose parts is gone or cut short."""
    for source in manifest.sources:
        if source.part is None:
            continue
        try:
            database.run("FROM parquet_schema($part)", part=literal_path(source.part)).fetchall()
        except (duckdb.IOException, duckdb.InvalidInputException) as error:
            raise _damaged(store, f"{source.part.name}, from {source.file}, is lost") from error


def _damaged(store: Path, cause: str) -> InputError:
    return InputError(f"{store}: the store is damaged: {cause}. Ingest the files into a new one.")


def _record(entry: Entry) -> dict[str, Any]:
    source = entry.source
    return {
        "file": source.file,
        "sha256": entry.sha256,
        "options": entry.options,
        "kind": source.kind,
        "rows": source.rows,
        "part": source.part.name if source.part else None,
        "detected": source.detected,
        "warnings": source.warnings,
        "bad_rows": [row._asdict() for row in source.bad_rows],
        "stations": [station._asdict() for station in source.stations],
        "preferred": source.preferred,
    }


def _entry(record: dict[str, Any], store: Path) -> Entry:
    if record["part"] is not None and not PART_NAME.fullmatch(record["part"]):
        raise ValueError("a part outside the store")
    source = Source(
        file=record["file"],
        kind=record["kind"],
        rows=record["rows"],
        detected=record["detected"],
        warnings=tuple(record["warnings"]),
        bad_rows=tuple(BadRow(row["line"], row["cause"]) for row in record["bad_rows"]),
        part=record["part"] and store / record["part"],
        stations=tuple(
            ListedStation(tuple(row["ids"]), row["name"], row["lat"], row["lon"], row["docks"])
            for row in record["stations"]
        ),
        preferred=record["preferred"],
    )
    return Entry(source, record["sha256"], record["options"])
