"""Bringing the files of some months into a folder, each whole or not at all."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.fetch.bucket import Bucket, Entry
from bikemeet_ingest.fetch.catalogue import find_system, month_name, months_of_key, parse_months
from bikemeet_ingest.fetch.connection import open_client
from bikemeet_ingest.fetch.saving import Saver

AMAZON = "https://s3.amazonaws.com"
_PLAIN_NAME = re.compile(r"\w[\w .()+-]*")


@dataclass(frozen=True)
class Download:
    """A file that ``fetch`` brought, or found in place.

    Attributes
    ----------
    path
        Where it is.
    size
        Its bytes.
    already_there
        Whether it was in the folder before.

    Examples
    --------
    >>> Download(Path("trips/202408-divvy-tripdata.zip"), 29_000_000, False).path.suffix
    '.zip'
    """

    path: Path
    size: int
    already_there: bool


@dataclass(frozen=True)
class Fetched:
    """What ``fetch`` did. Its example shows one.

    Attributes
    ----------
    files
        The files of the months asked for, earliest first.
    warnings
        Months without a file, files that hold other months too, and files without a checksum.
    """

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

    A file gets its name only once it matches its ETag and, if it is a zip, unpacks without error.
    Calling again resumes a download, and verifies the files that are there already.

    Parameters
    ----------
    system
        A key of ``SYSTEMS``, or its city.
    months
        A month, a year, or the first and the last with ``..`` between them.
    folder
        Where the files go. It is made if need be.
    endpoint
        The address of an S3-compatible mirror to use instead of Amazon.
    timeout
        The seconds of silence after which a request is tried again.
    progress
        Called with a file's name, its bytes so far and its size.

    Returns
    -------
    Fetched
        The files, and what to know about them.

    Raises
    ------
    OptionError
        If the system, the months or the endpoint make no sense.
    InputError
        If no month has a file, the connection fails, a download is damaged, or another file
        has the name of one.

    Examples
    --------
    >>> fetch("citibike-jc", "2024-08", "trips").files[0].path.name  # doctest: +SKIP
    'JC-202408-citibike-tripdata.csv.zip'
    >>> fetch("citibike-jc", "August", "trips")
    Traceback (most recent call last):
    bikemeet_ingest.errors.OptionError: 'August' is not a month. Write 2024-08, 2024-08..2024-10 \
or 2024.
    """
    operator, wanted, folder = find_system(system), parse_months(months), Path(folder)
    endpoint = (endpoint or AMAZON).rstrip("/")
    with open_client(endpoint, timeout) as client:
        bucket = Bucket(client, f"{endpoint}/{operator.bucket}")
        saver = Saver(bucket, folder, progress or (lambda name, done, size: None))
        covered = {entry: months_of_key(operator, entry.key) for entry in bucket.entries()}
        chosen, warnings = _choose(operator.title, covered, wanted)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with FileLock(folder / ".bikemeet-fetch.lock", timeout=0):
                files = [_download(saver, entry) for entry in chosen]
        except Timeout as error:
            raise InputError(f"{folder}: another fetch is writing here. Let it end.") from error
        except OSError as error:
            raise InputError(
                f"{folder}: cannot write here ({error.strerror}). Make room or name another folder."
            ) from error
    return Fetched(files, warnings + saver.warnings)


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


def _download(saver: Saver, entry: Entry) -> Download:
    name = _file_name(entry)
    if not (already_there := saver.has(entry, name)):
        saver.save(entry, name)
    return Download(saver.folder / name, entry.size, already_there)
