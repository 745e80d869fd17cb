"""Change a store's folder so that a kill, a full disk or a second writer loses nothing.

A part is copied in under a hidden name, flushed and renamed; then the manifest is replaced the
same way. Until that last rename the store is what it was, and afterwards what it should be.
"""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import IO

from filelock import FileLock, Timeout

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.discovery import STORE_MANIFEST, is_store
from bikemeet_ingest.store.manifest import PART_NAME, Manifest, read_manifest

_LOCK = ".lock"
_UNFINISHED = ".unfinished"


@contextmanager
def writing(store: Path, progress: Callable[[str], None]) -> Iterator[Manifest]:
    """Be the store's only writer, and yield its manifest. A new store is made if need be."""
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
            commit(store, Manifest())
        manifest = read_manifest(store)
        try:
            yield manifest
        finally:
            _sweep(store)
    finally:
        lock.release()


def put_part(source: Path, target: Path) -> None:
    """Move a part into the store, where it is ignored until a manifest lists it."""
    with source.open("rb") as content:
        _write_whole(content, target)
    source.unlink()


def commit(store: Path, manifest: Manifest) -> None:
    _write_whole(BytesIO(manifest.to_json().encode("utf-8")), store / STORE_MANIFEST)


def _check_destination(store: Path) -> None:
    if not store.exists() or is_store(store):
        return
    # Asked again, since another writer may have just made it a store.
    foreign = not store.is_dir() or any(not path.name.startswith(".") for path in store.iterdir())
    if foreign and not is_store(store):
        raise InputError(f"{store}: is in use and is not a bikemeet store. Choose a new folder.")


def _write_whole(content: IO[bytes], target: Path) -> None:
    unfinished = target.with_name(_UNFINISHED)
    with unfinished.open("wb") as stream:
        shutil.copyfileobj(content, stream)
        stream.flush()
        os.fsync(stream.fileno())
    unfinished.replace(target)
    # Flushing the folder keeps the renames in order through a power cut; Windows has no such call.
    with suppress(OSError):
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _sweep(store: Path) -> None:
    """Remove what an interrupted or superseded write left behind."""
    listed = {source.part for source in read_manifest(store).sources}
    for path in store.iterdir():
        if path.name == _UNFINISHED or (PART_NAME.fullmatch(path.name) and path not in listed):
            path.unlink()
