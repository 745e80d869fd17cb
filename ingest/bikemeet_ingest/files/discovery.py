"""Find the files that a user's paths stand for."""

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import NamedTuple

from bikemeet_ingest.errors import InputError

# Its name begins with an underscore so that readers of a Parquet folder pass over it.
STORE_MANIFEST = "_bikemeet-store.json"

TABLE_SUFFIXES = {".csv", ".tsv", ".psv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet"}
ARCHIVE_SUFFIXES = {".zip", ".gz", ".tgz", ".bz2", ".xz", ".tar", ".7z", ".rar", ".zst"}
_MAYBE_TABLE_SUFFIXES = {"", ".txt", ".tab", ".dat", ".json", ".jsonl", ".ndjson", ".geojson"}
_MAYBE_TABLE_SUFFIXES |= {".log", ".xml", ".kml"}

# The sample city's trips are the one output of bikemeet that is meant as input.
GENERATED_PREFIX = "generated-"
_OUTPUT_LEDGER = ".bikemeet-files.json"
_REPORT_FILES = {
    *(f"{name}.csv" for name in ("stations", "od", "encounters", "rebalancing", "moves")),
    *(f"{name}.csv" for name in ("hourly", "districts", "bad_rows", "outages", "docks", "daily")),
    *("stations.geojson", "report.xlsx", "summary.json"),
}


class Span(NamedTuple):
    """A file's part in the bytes on disk that a run reads: before it, its own, and all."""

    done: float = 0
    size: float = 0
    total: float = 0


@dataclass(frozen=True)
class File:
    """Bytes on disk, under the name the user knows them by, such as ``2020.zip/june.csv``.

    A file that was ``named`` must be usable; one merely found may be passed over.
    """

    name: str
    path: Path
    named: bool = False
    span: Span = field(default=Span(), compare=False)

    @property
    def suffix(self) -> str:
        return PurePath(self.name).suffix.lower()


def is_store(path: Path) -> bool:
    return (path / STORE_MANIFEST).is_file()


def may_hold_data(name: PurePath) -> bool:
    """Tell whether a file found in a folder or an archive is worth opening.

    >>> may_hold_data(PurePath("a/june.csv")), may_hold_data(PurePath("__MACOSX/._june.csv"))
    (True, False)
    """
    suffixes = TABLE_SUFFIXES | ARCHIVE_SUFFIXES | _MAYBE_TABLE_SUFFIXES
    is_stamped = name.suffix[1:].isdigit()  # as in status.json.1710620480
    return (is_stamped or name.suffix.lower() in suffixes) and not any(map(_is_hidden, name.parts))


def find_files(paths: Sequence[Path]) -> list[File]:
    """Return each file once, in the order of the names. Folders are searched to any depth."""
    found: dict[Path, File] = {}
    for path in paths:
        for file in _files_at(path):
            if file.named or file.path.resolve() not in found:
                found[file.path.resolve()] = file
    return sorted(found.values(), key=lambda file: file.name)


def _files_at(path: Path) -> list[File]:
    if not path.exists():
        raise InputError(f"{path}: no such file or folder. Check the path.")
    if not path.is_dir():
        if not path.is_file():
            raise InputError(f"{path}: not a file on disk. Save the trips to a file first.")
        return [File(_shown(path), path, named=True)]
    files = [File(_shown(found), found) for found in _walk(path, set())]
    if not files:
        raise InputError(
            f"{path}: no trip files in this folder. Give one with CSV, zip, Excel or Parquet files."
        )
    return files


def _shown(path: Path) -> str:
    """Name a path in text that can be printed and saved, whatever bytes it is made of."""
    return os.fsencode(path.as_posix()).decode("utf-8", errors="replace")


def _is_hidden(name: str) -> bool:
    return name not in {".", ".."} and name.startswith((".", "~$", "__MACOSX"))


def _walk(folder: Path, visited: set[Path]) -> Iterator[Path]:
    if folder.resolve() in visited or is_store(folder):
        return
    visited.add(folder.resolve())
    ours = _earlier_output(folder)
    for entry in sorted(folder.iterdir()):
        if entry.is_dir():
            if not _is_hidden(entry.name):
                yield from _walk(entry, visited)
        elif entry.name not in ours and may_hold_data(PurePath(entry.name)):
            # A link to nothing is kept, to be reported; a pipe would block for ever.
            yield from [entry] if entry.is_file() or not entry.exists() else []


def _earlier_output(folder: Path) -> set[str]:
    """Name the files that bikemeet wrote here: its od.csv would pass for input."""
    if ledger := _json_keys(folder / _OUTPUT_LEDGER):
        return {name for name in ledger if not name.startswith(GENERATED_PREFIX)}
    # A copied report has often lost its hidden ledger.
    is_report = {"rows_read", "dropped"} <= _json_keys(folder / "summary.json")
    return _REPORT_FILES if is_report else set()


def _json_keys(path: Path) -> set[str]:
    try:
        return set(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return set()
