"""Bring one object into a folder: under its own name only once it is whole and verified."""

import hashlib
import json
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.fetch.bucket import Bucket, Entry
from bikemeet_ingest.fetch.verifying import archive_fault, matches_etag
from bikemeet_ingest.store.parts import sha256_of
from bikemeet_ingest.store.renaming import rename

# Notes which version each file is, for ETags that cannot be worked out from the bytes.
_LEDGER = ".bikemeet-fetched.json"
_DOWNLOADS = 3


@dataclass
class Saver:
    bucket: Bucket
    folder: Path
    progress: Callable[[str, int, int], None]
    warnings: list[str] = field(default_factory=list)

    def has(self, entry: Entry, name: str) -> bool:
        """Tell whether the object is here already, and refuse another file of its name."""
        path = self.folder / name
        if not os.path.lexists(path):
            return False
        if cause := self._difference(entry, path):
            raise InputError(f"{path}: {cause}.\nMove it away and fetch again.")
        return True

    def save(self, entry: Entry, name: str) -> None:
        # The version is in the name, so that the bytes of two versions are never joined.
        version = hashlib.sha256(f"{entry.etag} {entry.size}".encode()).hexdigest()[:12]
        part = self.folder / f".{name}.{version}.part"
        self._download(entry, name, part)
        with part.open("ab") as file:
            os.fsync(file.fileno())
        draft = self.folder / f"{_LEDGER}.draft"
        notes = self._ledger() | {name: [entry.version, sha256_of(part)]}
        draft.write_text(json.dumps(notes, indent=1), encoding="utf-8")
        rename(draft, self.folder / _LEDGER)
        rename(part, self.folder / name)
        for outdated in self.folder.glob(f".{name}.{'?' * len(version)}.part"):
            outdated.unlink()

    def _download(self, entry: Entry, name: str, part: Path) -> None:
        earlier = set()
        for _ in range(_DOWNLOADS):
            self.bucket.save(entry, part, lambda done: self.progress(name, done, entry.size))
            matches = matches_etag(part, entry, self.bucket)
            fault = "its bytes do not match its ETag" if matches is False else _fault(name, part)
            if not fault and (matches or _is_zip(name)):
                return
            if not fault:
                # With no checksum at all, only a second copy can show a byte changed on the way.
                if (sha256 := sha256_of(part)) in earlier:
                    self.warnings.append(
                        f"{name}: the server gives no checksum for it; two downloads agreed."
                    )
                    return
                earlier.add(sha256)
                fault = "it arrives with other bytes each time"
            part.unlink()
            if matches:
                break  # The operator's own file is at fault.
        raise InputError(
            f"{self.bucket.url_of(entry)}: {fault}, so it was not kept.\n"
            "Try later or without a mirror, or download it from the operator's website."
        )

    def _difference(self, entry: Entry, path: Path) -> str | None:
        noted, sha256 = self._ledger().get(path.name), path.is_file() and sha256_of(path)
        is_as_fetched = noted is not None and noted[1:] == [sha256]
        if sha256 and path.stat().st_size == entry.size:
            if noted == [entry.version, sha256]:
                return None
            matches = matches_etag(path, entry, self.bucket)
            if matches or (matches is None and noted is None):
                return _fault(path.name, path)
        elif not is_as_fetched:
            return f"it differs in size from the operator's file ({entry.size:,} bytes)"
        if is_as_fetched:
            return "the operator has published another version since it was fetched"
        return "it differs from the operator's file, though not in size"

    def _ledger(self) -> dict[str, list[str]]:
        try:
            notes = json.loads((self.folder / _LEDGER).read_bytes())
            return {name: list(note) for name, note in notes.items()}
        except (FileNotFoundError, AttributeError, TypeError, ValueError):
            return {}


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def _fault(name: str, path: Path) -> str | None:
    return archive_fault(path) if _is_zip(name) else None
