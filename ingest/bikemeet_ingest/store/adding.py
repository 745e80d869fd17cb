"""Add files to a store, or mend it from them."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from bikemeet_ingest.errors import InputError, os_errors_explained
from bikemeet_ingest.files.discovery import find_files, is_store
from bikemeet_ingest.files.frames import Input, as_inputs
from bikemeet_ingest.options import NO_OPTIONS, ReadOptions
from bikemeet_ingest.progress import Progress
from bikemeet_ingest.reading import read_trips
from bikemeet_ingest.sources.reader import no_trips_among, open_reader
from bikemeet_ingest.store import memo
from bikemeet_ingest.store.checking import describe_damage, find_damage
from bikemeet_ingest.store.folder import commit, writing
from bikemeet_ingest.store.intake import Intake
from bikemeet_ingest.store.manifest import Entry, Manifest
from bikemeet_ingest.store.parts import late_seal


@dataclass(frozen=True)
class StoreUpdate:
    """What ``add_to_store`` did.

    Attributes
    ----------
    added
        The tables that are new, or were read with other options.
    unchanged
        The files that the store had already.
    rows_added, rows_total
        The rows of the added tables and of the whole store, as read, before any is dropped.
    warnings
        What was doubtful or left out, and any damage that these files could not mend.
    mended
        The files whose rows in the store were damaged, or not what is read from them today, and
        have been replaced.

    Examples
    --------
    >>> update = StoreUpdate(("june.csv",), ("may.csv",), rows_added=40, rows_total=90, warnings=())
    >>> update.rows_total - update.rows_added, update.mended
    (50, ())
    """

    added: tuple[str, ...]
    unchanged: tuple[str, ...]
    rows_added: int
    rows_total: int
    warnings: tuple[str, ...]
    mended: tuple[str, ...] = ()


def add_to_store(
    paths: Input | Iterable[Input],
    store: str | Path,
    *,
    options: ReadOptions = NO_OPTIONS,
    progress: Progress | None = None,
) -> StoreUpdate:
    """Parse files into a store: all of them or, on any failure, none.

    A file whose bytes the store already has is parsed again only if other options are given for
    it, if its part is damaged, or if release 1.0.0 parsed it. Its rows are then replaced.

    Parameters
    ----------
    paths
        Trip files, station tables, archives, folders of them or DataFrames: one, or several.
    store
        The store's folder, which is made if need be.
    options
        How to read the files. The store remembers them.
    progress
        Called with a line of text as each stage begins.

    Returns
    -------
    StoreUpdate
        What was added, mended and known already.

    Raises
    ------
    InputError
        If a file cannot be read, the folder holds other things, a disk is full, or the store
        has damage and these files mend none of it.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as store:
    ...     first, second = add_to_store(["data"], store), add_to_store(["data"], store)
    >>> first.rows_added == second.rows_total > 0, second.added
    (True, ())
    """
    folder, inputs = Path(store), as_inputs(paths, "paths")
    _check_inputs([path for path in inputs if isinstance(path, Path)])
    with (
        os_errors_explained(),
        open_reader(options, progress) as reader,
        writing(folder, reader.progress) as before,
    ):
        reader.database.define(keeps_ride_ids=True)
        damaged = find_damage(before, reader.progress)
        intake = Intake(reader, folder, before, {damage.part for damage in damaged})
        for file in reader.preferred_files():
            intake.take(file, preferred=True)
        for file in reader.plain_files(inputs):
            intake.take(file, preferred=False)
        intake.finish()

        sources, notes = [entry.source for entry in intake.added], intake.note_on_status()
        added = [entry for entry in intake.added if entry.source.kind != "skipped"]
        if not (added or intake.unchanged or intake.mended):
            raise InputError(*notes) if notes else no_trips_among(inputs, sources)
        if any(source.part for source in sources):
            reader.check_columns_were_found(sources + before.sources)

        renewed = [entry for entries in intake.renewed.values() for entry in entries]
        replaced = {entry.sha256 for entry in added + renewed}
        kept = Manifest(tuple(entry for entry in before.entries if entry.sha256 not in replaced))
        left = [damage for damage in damaged if folder / damage.part in kept.parts]
        if left and left == damaged:
            raise InputError(describe_damage(folder, left))
        entries = [*(_sealed(entry, intake.damaged_parts) for entry in kept.entries), *added]
        entries = sorted(entries + renewed, key=lambda entry: (entry.source.file, entry.sha256))
        after = Manifest(tuple(entries), options.timezone or before.timezone)
        if after != before:
            commit(folder, before, after)
    rows_added = sum(source.rows for source in sources if source.part)
    # This reads the whole store, which would be out of proportion to a small addition.
    if memo.LEAST_ROWS <= after.rows <= 2 * rows_added:
        with suppress(InputError), read_trips(folder, progress=progress):
            pass  # Reading leaves the memo, so that the first analysis is quick too.
    warnings = [text for source in sources for text in source.warnings] + notes
    return StoreUpdate(
        added=tuple(entry.source.file for entry in added),
        unchanged=tuple(intake.unchanged),
        rows_added=rows_added,
        rows_total=after.rows,
        warnings=(*warnings, *([describe_damage(folder, left)] if left else [])),
        mended=tuple(intake.mended),
    )


def _check_inputs(paths: Sequence[Path]) -> None:
    """Fail on a mistyped path before a store has been made."""
    if stores := [path for path in paths if is_store(path)]:
        raise InputError(f"{stores[0]}: is a store already. Give the files it was made from.")
    with os_errors_explained():
        find_files(paths)


def _sealed(entry: Entry, damaged_parts: Collection[str]) -> Entry:
    """Give a table of release 1.0.0 a digest, by which later runs check it quickly."""
    part = entry.source.part
    if entry.seal or (part and part.name in damaged_parts):
        return entry
    return replace(entry, seal=late_seal(part))
