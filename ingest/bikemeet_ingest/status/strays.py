"""The other files in a recorder's folder: its broken snapshots, and its many station tables."""

import re
from collections.abc import Collection
from pathlib import PurePosixPath

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.status.documents import opening_keys
from bikemeet_ingest.status.fields import series_of, time_in_name

_SOUNDS_LIKE_STATUS = re.compile(r"(?!.*(trip|info)).*(\.(nd)?json|status)", re.IGNORECASE)


class Strays:
    """Holds the files that could not be read until their neighbours tell what they were."""

    def __init__(self) -> None:
        self.held: dict[str, InputError | Source] = {}
        self._days_listed: set[tuple[str, str]] = set()

    def hold(self, name: str, outcome: InputError | Source) -> bool:
        """Keep a file's error, or its being skipped, if it may be a snapshot; say whether so."""
        if may_be := bool(_sounds_like_status(name) or time_in_name(name)):
            self.held[name] = outcome
        return may_be

    def settle(self, status_files: Collection[str]) -> tuple[list[str], list[Source]]:
        """Return the broken snapshots and the other skipped files, or raise another's error."""
        series = {*map(series_of, status_files), *(name for name, _ in self._days_listed)}
        folders = {PurePosixPath(name).parent for name in series}
        broken, skipped = [], []
        for name, outcome in self.held.items():
            if name in status_files:
                continue  # It was given as status too, and read as that.
            is_beside = PurePosixPath(series_of(name)).parent in folders
            is_likely = is_beside and _sounds_like_status(name) and isinstance(outcome, InputError)
            if status_files and (series_of(name) in series or is_likely):
                broken.append(name)
            elif isinstance(outcome, InputError):
                raise outcome
            else:
                skipped.append(outcome)
        return broken, skipped

    def repeats_a_listing(self, file: File) -> bool:
        """Tell all but a day's first ``station_information``, where each poll saved one."""
        time = time_in_name(file.name)
        if not time or not {"station_id", "lat", "stations"} <= set(opening_keys(file.path)):
            return False
        # Five digits of the seconds since 1970 change about once a day.
        day = series_of(file.name), time[:5] if time.isdigit() else time[:10]
        seen = day in self._days_listed
        self._days_listed.add(day)
        return seen


def _sounds_like_status(name: str) -> bool:
    return bool(_SOUNDS_LIKE_STATUS.match(PurePosixPath(name).name))
