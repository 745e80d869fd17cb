"""Replace several files of a folder as one step that can be undone, even after a kill."""

import errno
import hashlib
import json
import os
import shutil
import time
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

# Virus scanners and sync tools hold a file for a moment, and Windows then refuses to move it.
_PAUSES_SECONDS = (0.05, 0.1, 0.2, 0.4, 0.8, 1.5)


def digest(path: Path) -> str | None:
    """Return a fingerprint of a regular file's bytes, and None for anything else."""
    if path.is_symlink() or not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class Swap:
    """Moves the files of ``incoming`` into ``folder``, setting aside those they replace.

    A journal exists from before the first rename until after the last. Whoever finds it
    renames everything back, and that can itself be interrupted and taken up again.
    """

    def __init__(self, folder: Path, work: Path) -> None:
        self.incoming = work / "incoming"
        self._folder = folder
        self._work = work
        self._outgoing = work / "outgoing"
        self._journal = work / "journal.json"
        self._kept = work / "kept.json"

    @property
    def is_unfinished(self) -> bool:
        return self._journal.exists()

    def run(
        self, arriving: dict[str, str | None], *, remove: Iterable[str], keep_as: Mapping[str, str]
    ) -> None:
        """Swap in the files of these digests. Those named in ``keep_as`` stay under other names."""
        plan = dict.fromkeys(remove) | arriving
        draft = self._journal.with_suffix(".draft")
        draft.write_text(json.dumps(plan), encoding="utf-8")
        self._kept.write_text(json.dumps(keep_as), encoding="utf-8")
        # Flushing first keeps the renames instant and a power cut from leaving empty files.
        for path in (draft, self._kept, *self.incoming.iterdir()):
            _patiently(_flush, path)
        self._outgoing.mkdir()
        _patiently(draft.replace, self._journal)
        for name in plan:
            if os.path.lexists(self._folder / name):
                _patiently((self._folder / name).replace, self._place_of_old(name, keep_as))
            if name in arriving:
                _patiently((self.incoming / name).replace, self._folder / name)
        _patiently(Path.unlink, self._journal)

    def close(self) -> None:
        """Undo an unfinished swap, then clear away the work folder."""
        if self.is_unfinished:
            keep_as = json.loads(self._kept.read_bytes()) if self._kept.exists() else {}
            for name, fingerprint in json.loads(self._journal.read_bytes()).items():
                self._put_back(Path(name).name, fingerprint, keep_as)
            _patiently(Path.unlink, self._journal)
        shutil.rmtree(self._work, ignore_errors=True)

    def _place_of_old(self, name: str, keep_as: Mapping[str, str]) -> Path:
        return self._folder / Path(keep_as[name]).name if name in keep_as else self._outgoing / name

    def _put_back(self, name: str, fingerprint: str | None, keep_as: Mapping[str, str]) -> None:
        placed, old = self._folder / name, self._place_of_old(name, keep_as)
        has_landed = fingerprint is not None and not (self.incoming / name).exists()
        if has_landed and digest(placed) == fingerprint:
            _patiently(placed.replace, self.incoming / name)
        if os.path.lexists(old) and not os.path.lexists(placed):
            _patiently(old.replace, placed)


def _flush(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def _patiently(step: Callable[[Path], object], path: Path) -> None:
    """Take a step again for three seconds, while another program is in its way."""
    for pause in (*_PAUSES_SECONDS, None):
        try:
            step(path)
            return
        except OSError as error:
            if pause is None or error.errno not in (errno.EACCES, errno.EPERM, errno.EBUSY):
                raise
            time.sleep(pause)
