"""Replace several files of a folder as one step that can be undone, even after a kill."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterable
from pathlib import Path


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

    @property
    def is_unfinished(self) -> bool:
        return self._journal.exists()

    def run(self, *, remove: Iterable[str]) -> None:
        arriving = {path.name: digest(path) for path in sorted(self.incoming.iterdir())}
        plan = dict.fromkeys(remove) | arriving
        draft = self._journal.with_suffix(".draft")
        draft.write_text(json.dumps(plan), encoding="utf-8")
        # Flushing first keeps the renames instant and a power cut from leaving empty files.
        for path in (draft, *self.incoming.iterdir()):
            with path.open("r+b") as file:
                os.fsync(file.fileno())
        self._outgoing.mkdir()
        draft.replace(self._journal)
        for name in plan:
            if (self._folder / name).exists():
                (self._folder / name).replace(self._outgoing / name)
            if name in arriving:
                (self.incoming / name).replace(self._folder / name)
        self._journal.unlink()

    def close(self) -> None:
        """Undo an unfinished swap, then clear away the work folder."""
        if self.is_unfinished:
            for name, fingerprint in json.loads(self._journal.read_bytes()).items():
                self._put_back(Path(name).name, fingerprint)
            self._journal.unlink()
        shutil.rmtree(self._work, ignore_errors=True)

    def _put_back(self, name: str, fingerprint: str | None) -> None:
        placed = self._folder / name
        has_landed = fingerprint is not None and not (self.incoming / name).exists()
        if has_landed and digest(placed) == fingerprint:
            placed.replace(self.incoming / name)
        if (self._outgoing / name).exists() and not os.path.lexists(placed):
            (self._outgoing / name).replace(placed)
