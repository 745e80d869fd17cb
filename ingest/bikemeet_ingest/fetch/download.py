"""Bringing the files of some months into a folder, each whole or not at all."""

import hashlib
import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import httpx
from filelock import FileLock, Timeout

from bikemeet_ingest.errors import InputError, OptionError
from bikemeet_ingest.fetch.bucket import Bucket, Entry
from bikemeet_ingest.fetch.catalogue import find_system, month_name, months_of_key, parse_months

AMAZON = "https://s3.amazonaws.com"
_PLAIN_NAME = re.compile(r"\w[\w .()+-]*")


@dataclass(frozen=True)
class Download:
    path: Path
    size: int
    already_there: bool


@dataclass(frozen=True)
class Fetched:
    files: list[Download]
    warnings: list[str]


def fetch(
    system: str,
    months: str,
    folder: str | Path,
    *,
    endpoint: str | None = None,
    timeout: float = 30,
    progress: Callable[[str, int, int], None] | None = None,
) -> Fetched:
    """Download a system's files for ``months``, such as ``2024-08`` or ``2024-08..2024-10``.

    ``endpoint`` is an S3-compatible mirror. ``timeout`` is the seconds of silence after which a
    request is tried again. ``progress`` gets a file's name, the bytes so far and its size.
    """
    operator, wanted, folder = find_system(system), parse_months(months), Path(folder)
    if endpoint and not re.match(r"https?://\w", endpoint):
        raise OptionError(f"--endpoint {endpoint} is no web address. Start it with https://.")
    with httpx.Client(timeout=timeout, follow_redirects=True) as client:
        bucket = Bucket(client, f"{(endpoint or AMAZON).rstrip('/')}/{operator.bucket}")
        covered = {entry: months_of_key(operator, entry.key) for entry in bucket.entries()}
        chosen, warnings = _choose(operator.title, covered, wanted)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with FileLock(folder / ".bikemeet-fetch.lock", timeout=0):
                files = [_download(bucket, entry, folder, progress) for entry in chosen]
        except Timeout as error:
            raise InputError(f"{folder}: another fetch is writing here. Let it end.") from error
        except OSError as error:
            raise InputError(
                f"{folder}: cannot write here ({error.strerror}). Make room or name another folder."
            ) from error
    return Fetched(files, warnings)


def _choose(
    title: str, covered: dict[Entry, range], wanted: range
) -> tuple[list[Entry], list[str]]:
    """Take, for each month, the files that cover it and the least besides."""
    chosen: dict[str, Entry] = {}
    warnings, missing = [], []
    for month in wanted:
        offers = [entry for entry, months in covered.items() if month in months]
        if not offers:
            missing.append(month_name(month))
        for entry in offers:
            if len(covered[entry]) == min(len(covered[offer]) for offer in offers):
                chosen.setdefault(_file_name(entry), entry)
    if not chosen:
        known = sorted({month for months in covered.values() for month in months})
        held = f"{month_name(known[0])} to {month_name(known[-1])}" if known else "no trips"
        raise InputError(f"{title} has no file for {_describe(wanted)}. Its bucket holds {held}.")
    if missing:
        warnings.append(f"{title} has no file for {', '.join(missing)}.")
    for name, entry in chosen.items():
        if not set(covered[entry]) <= set(wanted):
            warnings.append(
                f"{name} holds {_describe(covered[entry])}; narrow it with analyze --from and --to."
            )
    return list(chosen.values()), warnings


def _describe(months: range) -> str:
    return " to ".join(dict.fromkeys([month_name(months[0]), month_name(months[-1])]))


def _file_name(entry: Entry) -> str:
    """Return a name that stays inside the folder on every system, whatever the key holds."""
    name = re.split(r"[/\\]", entry.key)[-1]
    return name if _PLAIN_NAME.fullmatch(name) else re.sub(r"[^\w.-]|^\.", "_", name)


def _download(
    bucket: Bucket, entry: Entry, folder: Path, progress: Callable[[str, int, int], None] | None
) -> Download:
    path = folder / _file_name(entry)
    if os.path.lexists(path):
        if path.is_file() and path.stat().st_size == entry.size:
            return Download(path, entry.size, already_there=True)
        raise InputError(
            f"{path}: it differs in size from the operator's file ({entry.size:,} bytes).\n"
            "Move it away and fetch again."
        )
    # The version is in the name, so that the bytes of two versions are never joined.
    version = hashlib.sha256(f"{entry.etag} {entry.size}".encode()).hexdigest()[:12]
    part = folder / f".{path.name}.{version}.part"
    bucket.save(
        entry, part, lambda done: progress(path.name, done, entry.size) if progress else None
    )
    with part.open("ab") as file:
        os.fsync(file.fileno())
    part.replace(path)
    for outdated in folder.glob(f".{path.name}.{'?' * len(version)}.part"):
        outdated.unlink()
    return Download(path, entry.size, already_there=False)
