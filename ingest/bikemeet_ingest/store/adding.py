"""Add files to a store."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from bikemeet_ingest.database import Database, literal_path, sql
from bikemeet_ingest.errors import InputError, os_errors_explained
from bikemeet_ingest.files.discovery import File, find_files, is_store
from bikemeet_ingest.options import NO_OPTIONS, ReadOptions
from bikemeet_ingest.sources.reader import Progress, SourceReader, no_trips_among, open_reader
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.store.folder import commit, put_part, writing
from bikemeet_ingest.store.manifest import Entry, Manifest, check_parts


@dataclass(frozen=True)
class StoreUpdate:
    """What ``add_to_store`` did. Rows are counted as read, before any is dropped."""

    added: tuple[str, ...]
    unchanged: tuple[str, ...]
    rows_added: int
    rows_total: int
    warnings: tuple[str, ...]


def add_to_store(
    paths: Sequence[str | Path],
    store: str | Path,
    *,
    options: ReadOptions = NO_OPTIONS,
    progress: Progress | None = None,
) -> StoreUpdate:
    """Parse files into a store: all of them or, on any failure, none.

    A file whose bytes the store already has is not parsed again, unless other options are given
    for it, and then its rows are replaced.
    """
    folder, inputs = Path(store), [Path(path) for path in paths]
    _check_inputs(inputs)
    with (
        os_errors_explained(),
        open_reader(options, progress) as reader,
        writing(folder, reader.progress) as before,
    ):
        check_parts(folder, before, reader.database)
        added, unchanged = _read_new_files(reader, inputs, folder, before)
        sources = [entry.source for entry in added]
        if not unchanged and all(source.kind == "skipped" for source in sources):
            raise no_trips_among(inputs, sources)
        if any(source.part for source in sources):
            reader.check_columns_were_found(sources + before.sources)
        added = [entry for entry in added if entry.source.kind != "skipped"]
        after = _merged(before, added, options.timezone)
        if after != before:
            commit(folder, after)
    return StoreUpdate(
        added=tuple(entry.source.file for entry in added),
        unchanged=tuple(unchanged),
        rows_added=sum(source.rows for source in sources if source.part),
        rows_total=sum(source.rows for source in after.sources if source.part),
        warnings=tuple(text for source in sources for text in source.warnings),
    )


def _check_inputs(paths: Sequence[Path]) -> None:
    """Fail on a mistyped path before a store has been made."""
    if stores := [path for path in paths if is_store(path)]:
        raise InputError(f"{stores[0]}: is a store already. Give the files it was made from.")
    with os_errors_explained():
        find_files(paths)


def _read_new_files(
    reader: SourceReader, paths: Sequence[Path], store: Path, manifest: Manifest
) -> tuple[list[Entry], list[str]]:
    known = {entry.sha256: entry.options for entry in manifest.entries}
    added: list[Entry] = []
    unchanged: list[str] = []
    for file, preferred in _files(reader, paths):
        with file.path.open("rb") as content:
            sha256 = hashlib.file_digest(content, "sha256").hexdigest()
        given = _options_given(reader.options, preferred=preferred)
        if sha256 in known and given.items() <= known[sha256].items():
            unchanged.append(file.name)
            continue
        sources = reader.read_preferred(file) if preferred else reader.read(file)
        for number, source in enumerate(sources):
            identity = json.dumps([sha256, number, given], sort_keys=True)
            added.append(Entry(_moved_in(reader.database, source, store, identity), sha256, given))
    return added, unchanged


def _files(reader: SourceReader, paths: Sequence[Path]) -> Iterator[tuple[File, bool]]:
    yield from ((file, True) for file in reader.preferred_files())
    yield from ((file, False) for file in reader.plain_files(paths))


def _options_given(options: ReadOptions, *, preferred: bool) -> dict[str, Any]:
    """Return the options that bear on how a file is parsed and are not at their defaults."""
    given = {
        "columns": dict(options.columns) or None,
        "day_first": options.day_first,
        "encoding": options.encoding,
        "stations": preferred or None,
    }
    return {name: value for name, value in given.items() if value is not None}


def _moved_in(database: Database, source: Source, store: Path, identity: str) -> Source:
    if source.part is None:
        return source
    part = store / f"trips-{hashlib.sha256(identity.encode()).hexdigest()[:32]}.parquet"
    packed = database.scratch_file()
    database.run(sql("store_part"), source=literal_path(source.part), target=str(packed))
    source.part.unlink()
    put_part(packed, part)
    return replace(source, part=part)


def _merged(before: Manifest, added: Sequence[Entry], timezone: str | None) -> Manifest:
    replaced = {entry.sha256 for entry in added}
    entries = [*(entry for entry in before.entries if entry.sha256 not in replaced), *added]
    entries.sort(key=lambda entry: (entry.source.file, entry.sha256))
    return Manifest(tuple(entries), timezone or before.timezone)
