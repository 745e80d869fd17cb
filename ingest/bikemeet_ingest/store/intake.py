"""What each file given to a store means for it: new, known, or the means to mend a part."""

import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.options import ReadOptions
from bikemeet_ingest.sources.reader import SourceReader, read_in_full
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.status import is_status
from bikemeet_ingest.store.manifest import Entry, Manifest
from bikemeet_ingest.store.parts import contents_of, moved_in, sha256_of

_PARSING_OPTIONS = ("columns", "day_first", "encoding")


@dataclass
class Intake:
    """Parses the files that need it into hidden parts, and keeps the account."""

    reader: SourceReader
    store: Path
    manifest: Manifest
    damaged_parts: Collection[str]
    added: list[Entry] = field(default_factory=list)
    renewed: dict[str, list[Entry]] = field(default_factory=dict)
    """Tables of known files that were parsed again, by the digest of the file."""
    mended: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    status_files: list[str] = field(default_factory=list)
    _put_off: list[tuple[int, Entry]] = field(default_factory=list)

    def take(self, file: File, *, preferred: bool) -> None:
        if not preferred and is_status(file, self.reader.database):
            self.status_files.append(file.name)
            return
        sha256 = sha256_of(file.path)
        given = _options_given(self.reader.options, preferred=preferred)
        known = [entry for entry in self.manifest.entries if entry.sha256 == sha256]
        if not known or not given.items() <= known[0].options.items():
            for number, entry in enumerate(_parsed(self.reader, file, sha256, given)):
                if entry.source.read_later:
                    self._put_off.append((number, entry))
                else:
                    self.added.append(self._moved_in(number, entry))
        elif sha256 not in self.renewed and self._renew(file, known):
            self.mended.append(file.name)
        else:
            self.unchanged.append(file.name)

    def finish(self) -> None:
        """Read the tables whose order of day and month only the other files can tell."""
        neighbours = [entry.source for entry in self.added] + self.manifest.sources
        self.added += [self._moved_in(*table, neighbours) for table in self._put_off]

    def note_on_status(self) -> list[str]:
        if not self.status_files:
            return []
        first, *rest = self.status_files
        return [
            f"{first}{f' and {len(rest):,} more' if rest else ''}: station status is not kept in a "
            f"store. Keep it, and give it beside one: bikemeet analyze {self.store} --status PATH."
        ]

    def _renew(self, file: File, known: Sequence[Entry]) -> bool:
        """Parse a file again if its tables are damaged or in doubt; tell if that changed them."""
        parts = [entry.source.part.name for entry in known if entry.source.part]
        is_damaged = any(name in self.damaged_parts for name in parts)
        if not is_damaged and all(entry.is_vouched_for for entry in known):
            return False
        sha256, options = known[0].sha256, known[0].options
        as_before = {name: options[name] for name in _PARSING_OPTIONS if name in options}
        reader = replace(self.reader, options=replace(self.reader.options, **as_before))
        held = None if is_damaged else _substance(known)
        try:
            tables = enumerate(_parsed(reader, file, sha256, options))
            entries = [self._moved_in(*table, self.manifest.sources) for table in tables]
        except InputError:
            if is_damaged:
                raise
            return False  # What an earlier release could read stays.
        entries = [entry for entry in entries if entry.source.kind != "skipped"]
        if not entries or (parts and not any(entry.source.part for entry in entries)):
            return False
        self.renewed[sha256] = entries
        return is_damaged or _substance(entries) != held

    def _moved_in(self, number: int, entry: Entry, neighbours: Sequence[Source] = ()) -> Entry:
        identity = json.dumps([entry.sha256, number, entry.options], sort_keys=True)
        source = read_in_full(entry.source, neighbours)
        source, seal = moved_in(self.reader.database, source, self.store, identity)
        return replace(entry, source=source, seal=seal)


def _parsed(reader: SourceReader, file: File, sha256: str, options: dict[str, Any]) -> list[Entry]:
    reader = replace(reader, waits=True)
    sources = reader.read_preferred(file) if options.get("stations") else reader.read(file)
    return [Entry(source, sha256, options) for source in sources]


def _options_given(options: ReadOptions, *, preferred: bool) -> dict[str, Any]:
    """Return the options that bear on how a file is parsed and are not at their defaults."""
    given = {name: getattr(options, name) for name in _PARSING_OPTIONS}
    given |= {"columns": dict(options.columns) or None, "stations": preferred or None}
    return {name: value for name, value in given.items() if value is not None}


def _substance(entries: Sequence[Entry]) -> set[object]:
    sources = [entry.source for entry in entries]
    return {contents_of(source.part) if source.part else source.stations for source in sources}
