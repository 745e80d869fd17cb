"""Change a store's folder so that a kill, a full disk or a second writer loses nothing.

A part is copied in and flushed under a hidden name. Replacing the manifest is the one step that
changes the store. Parts on their way out are hidden just before it, and new ones shown just after,
so ``*.parquet`` never matches a part that the manifest does not list.
"""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import IO
from zipfile import ZipFile

from filelock import FileLock, Timeout

from bikemeet_ingest.errors import InputError, os_errors_explained
from bikemeet_ingest.files.discovery import STORE_MANIFEST, is_store
from bikemeet_ingest.progress import Progress
from bikemeet_ingest.store.manifest import PART_NAME, Manifest, read_manifest
from bikemeet_ingest.store.renaming import rename

MEMO, STATION_MEMO = ".settled.zip", ".docks.zip"
_LOCK = ".lock"
_UNFINISHED = ".unfinished"


@contextmanager
def writing(store: Path, progress: Progress) -> Iterator[Manifest]:
    """Be the store's only writer, and yield its manifest. A new store is made if need be."""
    with os_errors_explained(store=store):
        _check_destination(store)
        store.mkdir(parents=True, exist_ok=True)
        lock = FileLock(store / _LOCK)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            progress(f"Waiting for another bikemeet that is writing to {store}")
            lock.acquire()
    try:
        # The manifest comes first, so that a folder with parts in it is always known as a store.
        if not is_store(store):
            with os_errors_explained(store=store):
                _switch_to(Manifest(), store)
        manifest = _settle(store)
        try:
            yield manifest
        finally:
            _settle(store)
    finally:
        lock.release()


@contextmanager
def replacing_memo(memo: Path) -> Iterator[ZipFile]:
    """Yield the next one, to be filled. If its store has a writer, raise an ``OSError``."""
    draft = memo.with_name(_UNFINISHED)
    with FileLock(memo.with_name(_LOCK), blocking=False):
        try:
            memo.unlink(missing_ok=True)
            with ZipFile(draft, "w") as filling:
                yield filling
            draft.replace(memo)
        finally:
            draft.unlink(missing_ok=True)


def hidden(part: Path) -> Path:
    """Return where a part waits, out of other tools' sight, on its way in or out."""
    return part.with_name(f".{part.stem}.waiting")


def unlisted_parts(store: Path, manifest: Manifest) -> list[Path]:
    listed = set(manifest.parts)
    return [
        path for path in store.iterdir() if PART_NAME.fullmatch(path.name) and path not in listed
    ]


def put_part(source: Path, part: Path) -> None:
    """Move a file into the store, where it stays hidden until a manifest lists it as ``part``."""
    with os_errors_explained(store=part.parent), source.open("rb") as content:
        rename(_flushed(content, part.parent), hidden(part))
    _flush_folder(part.parent)
    source.unlink()


def commit(store: Path, before: Manifest, after: Manifest) -> None:
    for memo in (MEMO, STATION_MEMO):
        with suppress(OSError):  # It is of no more use, and may hold rows that are being taken out.
            (store / memo).unlink()
    with os_errors_explained(store=store):
        try:
            _switch_to(after, store)
        except OSError:
            with suppress(OSError):
                _switch_to(before, store)
            raise


def _switch_to(manifest: Manifest, store: Path) -> None:
    draft = _flushed(BytesIO(manifest.to_json().encode("utf-8")), store)
    for part in unlisted_parts(store, manifest):
        rename(part, hidden(part))
    rename(draft, store / STORE_MANIFEST)
    _show_parts(manifest)
    _flush_folder(store)


def _show_parts(manifest: Manifest) -> None:
    for part in manifest.parts:
        if hidden(part).exists():
            rename(hidden(part), part)


def _settle(store: Path) -> Manifest:
    """Finish or clear away what an interrupted or superseded write left behind."""
    with os_errors_explained(store=store):
        manifest = read_manifest(store)
        _show_parts(manifest)
        for part in unlisted_parts(store, manifest):
            rename(part, hidden(part))
        for path in (store / _UNFINISHED, *store.glob(hidden(Path("trips-*")).name)):
            with suppress(OSError):  # A file that is in use goes next time.
                path.unlink()
    return manifest


def _check_destination(store: Path) -> None:
    if not store.exists() or is_store(store):
        return
    # Asked again, since another writer may have just made it a store.
    foreign = not store.is_dir() or any(not path.name.startswith(".") for path in store.iterdir())
    if foreign and not is_store(store):
        raise InputError(f"{store}: is in use and is not a bikemeet store. Choose a new folder.")


def _flushed(content: IO[bytes], store: Path) -> Path:
    with (store / _UNFINISHED).open("wb") as stream:
        shutil.copyfileobj(content, stream)
        stream.flush()
        os.fsync(stream.fileno())
    return store / _UNFINISHED


def _flush_folder(store: Path) -> None:
    """Keep the renames in order through a power cut. Windows has no such call."""
    with suppress(OSError):
        folder = os.open(store, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
