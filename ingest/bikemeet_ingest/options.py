"""What a user can say about files that do not speak for themselves."""

import codecs
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from bikemeet_ingest.columns.headers import role_named
from bikemeet_ingest.errors import OptionError


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read the files. Every option is needed only where they are ambiguous.

    ``stations`` is a station table or GBFS feed that outranks those found among the files.
    ``columns`` maps a role to the header that plays it, or to ``""`` to leave the role unplayed.
    ``day_first`` settles dates such as 01/06/2024, ``timezone`` turns UTC into local time, and
    ``encoding`` names the code page of text that is not Unicode.

    >>> ReadOptions(columns={"origin id": "Von"}).columns
    {'start_station_id': 'Von'}
    """

    stations: str | Path | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    day_first: bool | None = None
    timezone: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        columns = {role_named(role): header for role, header in self.columns.items()}
        object.__setattr__(self, "columns", columns)
        if self.timezone is not None:
            _check_timezone(self.timezone)
        if self.encoding is not None:
            _check_encoding(self.encoding)


def _check_timezone(name: str) -> None:
    with duckdb.connect() as connection:
        query = "FROM pg_timezone_names() WHERE lower(name) = lower(?)"
        if connection.execute(query, [name]).fetchone() is None:
            raise OptionError(
                f"--timezone {name}: no such time zone. Give a name such as Europe/Oslo."
            )


def _check_encoding(name: str) -> None:
    try:
        "a".encode(codecs.lookup(name).name)
    except LookupError:
        raise OptionError(
            f"--encoding {name}: no such encoding. Give a name such as cp1250 or shift_jis."
        ) from None


NO_OPTIONS = ReadOptions()
