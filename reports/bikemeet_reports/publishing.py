"""Put a set of files into a folder: all of them or none, and never over a user's own.

Files are written to a hidden work folder and then renamed into place. A hidden ledger holds
the digest of each file that we wrote, so a file is ours only while its bytes are.
"""

import json
import os
import tempfile
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import filelock

from bikemeet_reports.errors import OutputError
from bikemeet_reports.swap import Swap, digest

_LEDGER = ".bikemeet-files.json"
_LOCK = ".bikemeet.lock"
_WORK = ".bikemeet-work"
_PATIENCE_SECONDS = 10


def check_folder(out: Path, names: Iterable[str] = ()) -> None:
    """Refuse now, changing nothing, a folder that files of these names could not be put in."""
    with _explaining_failure(out):
        nearest = next(path for path in (out, *out.absolute().parents) if os.path.lexists(path))
        if not nearest.is_dir():
            raise OutputError(f"{nearest}: this is not a folder. Choose another --out.")
        tempfile.TemporaryFile(dir=nearest).close()
        recover(out)
        _refuse_foreign(out, names, _read_ledger(out))


@contextmanager
def publish(out: Path, *, supersedes: Collection[str] = ()) -> Iterator[Path]:
    """Yield an empty folder whose files land in ``out`` if the block ends without an error.

    Files of ours named in ``supersedes`` that the block did not write again are removed.

    >>> with tempfile.TemporaryDirectory() as out:
    ...     with publish(Path(out)) as staging:
    ...         _ = (staging / "note.txt").write_text("done", encoding="utf-8")
    ...     Path(out, "note.txt").read_text(encoding="utf-8")
    'done'
    """
    check_folder(out)
    with _explaining_failure(out), _created(out), _locked(out):
        swap = Swap(out, out / _WORK)
        swap.close()
        try:
            swap.incoming.mkdir(parents=True)
            yield swap.incoming
            _land(swap, out, supersedes)
        finally:
            swap.close()


def recover(out: Path) -> None:
    """Bring back the previous files if a run was killed while it was renaming its own."""
    swap = Swap(out, out / _WORK)
    if swap.is_unfinished:
        with _explaining_failure(out), _locked(out):
            swap.close()


def _land(swap: Swap, out: Path, supersedes: Collection[str]) -> None:
    ledger = _read_ledger(out)
    written = {path.name: digest(path) for path in sorted(swap.incoming.iterdir())}
    _refuse_foreign(out, written, ledger)
    stale = [name for name in supersedes if name not in written and _is_ours(out / name, ledger)]
    kept = {name: ledger[name] for name in ledger if name not in supersedes}
    (swap.incoming / _LEDGER).write_text(json.dumps(kept | written, indent=1), encoding="utf-8")
    swap.run(remove=stale)


def _read_ledger(out: Path) -> dict[str, str | None]:
    try:
        return dict(json.loads((out / _LEDGER).read_bytes()))
    except (FileNotFoundError, TypeError, ValueError):
        return {}  # Without a sound ledger nothing counts as ours, which is the safe side.


def _is_ours(path: Path, ledger: dict[str, str | None]) -> bool:
    return ledger.get(path.name) is not None and ledger[path.name] == digest(path)


def _refuse_foreign(out: Path, names: Iterable[str], ledger: dict[str, str | None]) -> None:
    for name in names:
        if os.path.lexists(out / name) and not _is_ours(out / name, ledger):
            cause = "was changed after bikemeet wrote it" if name in ledger else "is not bikemeet's"
            raise OutputError(
                f"{out / name}: this file {cause}, so it will not be overwritten.\n"
                "Move it away, or choose another --out."
            )


@contextmanager
def _created(out: Path) -> Iterator[None]:
    """Make the folder, and take away again what was made if nothing lands in it."""
    missing = [path for path in (out, *out.parents) if not path.exists()]
    out.mkdir(parents=True, exist_ok=True)
    try:
        yield
    except BaseException:
        with suppress(OSError):
            if missing and list(out.iterdir()) == [out / _LOCK]:
                (out / _LOCK).unlink()
            for path in missing:
                path.rmdir()
        raise


@contextmanager
def _locked(out: Path) -> Iterator[None]:
    lock = filelock.FileLock(out / _LOCK)
    try:
        lock.acquire(timeout=_PATIENCE_SECONDS)
    except filelock.Timeout:
        raise OutputError(
            f"{out}: another bikemeet is writing here. Let it finish, or choose another --out."
        ) from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _explaining_failure(out: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise  # A closed terminal is no fault of the folder.
    except OSError as error:
        remedy = (
            "Check its permissions and close any program that has its files open"
            if isinstance(error, PermissionError)
            else "Check that the disk has room and can be written"
        )
        raise OutputError(
            f"{out}: cannot write here ({error.strerror or error}); nothing was changed.\n"
            f"{remedy}, or choose another --out."
        ) from error
