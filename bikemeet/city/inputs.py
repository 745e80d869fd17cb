"""The options by which every command reads and chooses trips."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any, TypeAlias, TypedDict, Unpack

import pandas as pd

from bikemeet.city.data_warning import DataWarning
from bikemeet_ingest import Filters, OptionError, ReadOptions, TripData, read_trips
from bikemeet_ingest.files.frames import Input, as_inputs
from bikemeet_ingest.filters import Days, Hours
from bikemeet_ingest.options import check_type

Paths: TypeAlias = Input | Iterable[Input]
Boundaries: TypeAlias = str | Path | pd.DataFrame | pd.Series
"""A file of polygons, or a GeoDataFrame or GeoSeries."""
Progress: TypeAlias = Callable[[str], None]


def warn(messages: Iterable[str]) -> None:
    """Issue each message once, as from the line that called the caller."""
    for message in dict.fromkeys(messages):
        warnings.warn(message, DataWarning, stacklevel=3)


class ReadingOptions(TypedDict, total=False):
    """How to read files that do not speak for themselves; see docs/input.md."""

    stations: Input | None
    status: Paths | None
    zones: int | None
    column: Mapping[str, str] | Sequence[str] | None
    day_first: bool | None
    timezone: str | None
    encoding: str | None


class TripOptions(ReadingOptions, total=False):
    """How to read the files, and which trips to count."""

    from_date: str | date | None
    to_date: str | date | None
    hours: Hours | None
    days: Days | None
    rider: str | None
    bike_type: str | None
    min_trips: int | None


def silently(stage: str) -> None:
    """Show no progress."""


def listed(value: object) -> list[Any]:
    """Take one value as well as several.

    >>> listed("trips"), listed((2, 3)), listed(None)
    (['trips'], [2, 3], [])
    """
    if value is None:
        return []
    is_one = isinstance(value, str | bytes | pd.DataFrame)
    return list(value) if isinstance(value, Iterable) and not is_one else [value]


def read_options(**options: Unpack[ReadingOptions]) -> ReadOptions:
    status = options.get("status")
    return ReadOptions(
        status=() if status is None else as_inputs(status, "status"),
        zones=options.get("zones"),
        stations=options.get("stations"),
        columns=_columns(options.get("column")),
        day_first=options.get("day_first"),
        timezone=options.get("timezone"),
        encoding=options.get("encoding"),
    )


@contextmanager
def open_trips(paths: Paths, options: TripOptions, progress: Progress) -> Iterator[TripData]:
    """Read files, folders and stores."""
    if unknown := options.keys() - TripOptions.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    check_type("progress", progress, Callable, "a function that takes a text")
    files = as_inputs(paths, "paths")
    if not files:
        raise OptionError("name at least one file or folder of trips.")
    chosen: dict[str, Any] = dict(options)
    reading = {name: chosen.pop(name, None) for name in ReadingOptions.__optional_keys__}
    with read_trips(
        files, options=read_options(**reading), filters=Filters.parse(**chosen), progress=progress
    ) as data:
        yield data


def _columns(column: Mapping[str, str] | Sequence[str] | None) -> Mapping[str, str]:
    if isinstance(column, Mapping):
        return column
    roles = {}
    for text in listed(column):
        check_type("column", text, str, "a mapping from role to header")
        role, equals, roles[role] = text.partition("=")
        if not equals:
            raise OptionError(f"--column {text}: write ROLE=HEADER, such as start_time=Begin.")
    return roles
