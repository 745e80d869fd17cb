"""A run's folder among the system's temporary files, and the sweeping of dead runs' folders.

A run holds a lock on its folder, which the system lets go of however the run ends. Only then
does it sign the folder, so one that is signed and not locked has no live owner.
"""

import os
import platform
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from bikemeet_ingest.errors import os_errors_explained

_PREFIX = "bikemeet-scratch-"
_LOCK, _SIGNATURE, _WORK = "lock", "owner", "work"


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Yield an empty private folder, which this run removes or, if it is killed, the next."""
    with os_errors_explained():
        _sweep(Path(tempfile.gettempdir()))
        folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
    lock = FileLock(folder / _LOCK, thread_local=False)
    try:
        with os_errors_explained():
            lock.acquire()
            (folder / _SIGNATURE).write_bytes(_signature())
            (folder / _WORK).mkdir()
        yield folder / _WORK
    finally:
        _remove(folder, lock)


def _signature() -> bytes:
    # Machines may share the folder without sharing locks, so each sweeps only its own.
    return os.fsencode(f"bikemeet on {platform.node()}\n")


def _sweep(parent: Path) -> None:
    for folder in parent.glob(f"{_PREFIX}*"):
        # A lock that is held raises a TimeoutError, which is an OSError too.
        with suppress(OSError):
            if _is_ours(folder):
                lock = FileLock(folder / _LOCK)
                lock.acquire(blocking=False)
                _remove(folder, lock)


def _is_ours(folder: Path) -> bool:
    if folder.is_symlink() or (hasattr(os, "getuid") and folder.stat().st_uid != os.getuid()):
        return False
    return (folder / _SIGNATURE).read_bytes() == _signature()


def _remove(folder: Path, lock: FileLock) -> None:
    shutil.rmtree(folder / _WORK, ignore_errors=True)
    lock.release()
    # While a file cannot be removed the signature stays, for a later run to try again.
    if not (folder / _WORK).exists():
        shutil.rmtree(folder, ignore_errors=True)
