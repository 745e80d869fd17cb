"""Put a set of files into a folder: all of them or none, and never over a user's own.

Files are written to a hidden work folder and then renamed into place. A hidden ledger holds
the digest of each file that we wrote, so a file is ours only while its bytes are.
"""

import itertools
import json
import os
import tempfile
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import filelock

from bikemeet_reports.errors import OutputError, SetAsideWarning
from bikemeet_reports.swap import Swap, digest

_LEDGER = ".bikemeet-files.json"
_LOCK = ".bikemeet.lock"
_WORK = ".bikemeet-work"
_PATIENCE_SECONDS = 10


def check_folder(out: Path, names: Iterable[str] = (), *, force: bool = False) -> None:
    """Refuse now, changing nothing, a folder that files of these names could not be put in."""
    with _explaining_failure(out):
        nearest = next(path for path in (out, *out.absolute().parents) if os.path.lexists(path))
        if not nearest.is_dir():
            raise OutputError(f"{nearest}: this is not a folder. Choose another --out.")
        tempfile.TemporaryFile(dir=nearest).close()
        recover(out)
        _places_aside(out, names, _read_ledger(out), force=force)


@contextmanager
def publish(out: Path, *, supersedes: Collection[str] = (), force: bool = False) -> Iterator[Path]:
    """Yield an empty folder whose files land in ``out`` if the block ends without an error.

    Parameters
    ----------
    out
        The folder, which is made if need be. Files of other names in it are left alone.
    supersedes
        Files of an earlier run to remove, unless the block writes them again or they were edited.
    force
        Go ahead when a file in the way was edited or is not bikemeet's. It is renamed, as
        ``report.xlsx`` to ``report.kept.xlsx``, and a warning says so.

    Yields
    ------
    pathlib.Path
        The folder to write into.

    Raises
    ------
    OutputError
        If ``out`` cannot be written, is being written by another run or, without ``force``,
        has a user's file in the way. Nothing is changed then.

    Examples
    --------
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
            aside = _land(swap, out, supersedes, force=force)
        finally:
            swap.close()
    for name, new_name in aside.items():
        message = f"{out / name} was in the way, and is kept as {new_name}."
        warnings.warn(message, SetAsideWarning, stacklevel=3)


def recover(out: Path) -> None:
    """Bring back the previous files if a run was killed while it was renaming its own."""
    swap = Swap(out, out / _WORK)
    if swap.is_unfinished:
        with _explaining_failure(out), _locked(out):
            swap.close()


def _land(swap: Swap, out: Path, supersedes: Collection[str], *, force: bool) -> dict[str, str]:
    ledger = _read_ledger(out)
    written = {path.name: digest(path) for path in sorted(swap.incoming.iterdir())}
    aside = _places_aside(out, written, ledger, force=force)
    stale = [name for name in supersedes if name not in written and _is_ours(out / name, ledger)]
    kept = {name: ledger[name] for name in ledger if name not in supersedes}
    (swap.incoming / _LEDGER).write_text(json.dumps(kept | written, indent=1), encoding="utf-8")
    swap.run({_LEDGER: digest(swap.incoming / _LEDGER)} | written, remove=stale, keep_as=aside)
    return aside


def _read_ledger(out: Path) -> dict[str, str | None]:
    try:
        return dict(json.loads((out / _LEDGER).read_bytes()))
    except (FileNotFoundError, TypeError, ValueError):
        return {}  # Without a sound ledger nothing counts as ours, which is the safe side.


def _is_ours(path: Path, ledger: dict[str, str | None]) -> bool:
    return ledger.get(path.name) is not None and ledger[path.name] == digest(path)


def _places_aside(
    out: Path, names: Iterable[str], ledger: dict[str, str | None], *, force: bool
) -> dict[str, str]:
    """Return a new name for each of a user's files that is in the way, or refuse the first."""
    foreign = [n for n in names if os.path.lexists(out / n) and not _is_ours(out / n, ledger)]
    aside = {name: _unused_name(out / name) for name in foreign}
    if foreign and not force:
        name = foreign[0]
        cause = "was changed after bikemeet wrote it" if name in ledger else "is not bikemeet's"
        raise OutputError(
            f"{out / name}: this file {cause}, so it will not be overwritten.\n"
            f"Pass --force to keep it as {aside[name]} and go on, or choose another --out."
        )
    return aside


def _unused_name(path: Path) -> str:
    marks = itertools.chain(["kept"], (f"kept-{number}" for number in itertools.count(2)))
    paths = (path.with_stem(f"{path.stem}.{mark}") for mark in marks)
    return next(path.name for path in paths if not os.path.lexists(path))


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
