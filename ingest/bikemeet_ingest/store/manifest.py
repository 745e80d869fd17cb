"""The store's table of contents. A part belongs to the store once this file lists it.

The layout is a promise to users, described in docs/store.md. Keys may be added under the same
version, and readers ignore those they do not know; any other change needs a new version.
"""

import hashlib
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.discovery import STORE_MANIFEST
from bikemeet_ingest.files.tidying import BadRow
from bikemeet_ingest.sources.source import ListedStation, Source

FORMAT_VERSION = 1
PART_NAME = re.compile(r"trips-[0-9a-f]{32}\.parquet")
_SEALED_KEYS = (
    *("file", "sha256", "options", "kind", "rows", "part", "detected"),
    *("warnings", "bad_rows", "stations", "preferred"),
)


@dataclass(frozen=True)
class Seal:
    """The digest and the rows of a table's part, if it has one.

    A late seal was put on a table of release 1.0.0, and says nothing of the time before.
    """

    sha256: str | None = None
    rows: int = 0
    is_late: bool = False


@dataclass(frozen=True)
class Entry:
    """A table in the store, the digest of the file it came from and the options it was read by."""

    source: Source
    sha256: str
    options: dict[str, Any]
    seal: Seal | None = None

    @property
    def is_vouched_for(self) -> bool:
        return self.seal is not None and not self.seal.is_late


@dataclass(frozen=True)
class Manifest:
    entries: tuple[Entry, ...] = ()
    timezone: str | None = None

    @property
    def sources(self) -> list[Source]:
        return [entry.source for entry in self.entries]

    @property
    def parts(self) -> list[Path]:
        return [source.part for source in self.sources if source.part]

    @property
    def rows(self) -> int:
        return sum(source.rows for source in self.sources if source.part)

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
        raise beyond_mending(store, f"{STORE_MANIFEST} is not as it was written") from error
    raise InputError(
        f"{store}: the store has format version {version}, and this bikemeet reads version "
        f"{FORMAT_VERSION}. Upgrade bikemeet."
    )


def beyond_mending(store: Path, cause: str) -> InputError:
    return InputError(f"{store}: the store is damaged: {cause}. Ingest the files into a new one.")


def _record(entry: Entry) -> dict[str, Any]:
    source = entry.source
    record: dict[str, Any] = {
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
    if seal := entry.seal:
        # Release 1.0.0 carries `detected` along when it adds to a store, and would drop a new key.
        facts = {"sha256": seal.sha256, "rows": seal.rows, "late": seal.is_late}
        record["detected"] = source.detected | {"seal": facts | {"record": _digest(record)}}
    return record


def _digest(record: dict[str, Any]) -> str:
    values = json.dumps([record[key] for key in _SEALED_KEYS], sort_keys=True)
    return hashlib.sha256(values.encode()).hexdigest()


def _entry(record: dict[str, Any], store: Path) -> Entry:
    if record["part"] is not None and not PART_NAME.fullmatch(record["part"]):
        raise ValueError("a part outside the store")
    record["detected"] = dict(record["detected"])
    facts = record["detected"].pop("seal", None)
    if facts and facts["record"] != _digest(record):
        raise ValueError("a record that has been changed")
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
    seal = Seal(facts["sha256"], facts["rows"], facts["late"]) if facts else None
    return Entry(source, record["sha256"], record["options"], seal)
