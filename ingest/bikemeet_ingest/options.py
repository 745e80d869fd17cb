"""What a user can say about files that do not speak for themselves."""

import codecs
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from numbers import Integral
from typing import Any

import duckdb
import numpy as np

from bikemeet_ingest.columns.headers import role_named
from bikemeet_ingest.errors import OptionError
from bikemeet_ingest.files.frames import Input, as_input, as_inputs

_FINEST_ZONES = 15


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read the files. Every option is needed only where they are ambiguous.

    Parameters
    ----------
    stations
        A station table or GBFS feed, as a path or a frame, that outranks those among the files.
    columns
        For a role the header that plays it, or ``""`` to leave the role unplayed.
    day_first
        Whether 01/06/2024 is in June.
    timezone
        The zone to move times with an offset to; by default that of the stations' place.
    encoding
        The code page of text that is not Unicode.
    status
        Archives of station status, as paths or frames, besides those among the files.
    zones
        The H3 resolution of the cells that stand in for stations where trips have only
        coordinates.

    Raises
    ------
    OptionError
        If a value has the wrong type or makes no sense.

    Examples
    --------
    >>> ReadOptions(columns={"origin id": "Von"}).columns
    {'start_station_id': 'Von'}
    """

    stations: Input | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    day_first: bool | None = None
    timezone: str | None = None
    encoding: str | None = None
    status: Input | Sequence[Input] | None = ()
    zones: int | None = None

    def __post_init__(self) -> None:
        def settle(name: str, value: object) -> None:
            object.__setattr__(self, name, value)

        if self.stations is not None:
            as_input(self.stations, "stations")
        settle("status", () if self.status is None else tuple(as_inputs(self.status, "status")))
        check_type("columns", self.columns, Mapping, "a mapping from role to header")
        settle("columns", {role_named(str(r)): _header(h) for r, h in self.columns.items()})
        if self.day_first is not None:
            if self.day_first not in (True, False):
                check_type("day_first", self.day_first, bool, "True or False")
            settle("day_first", bool(self.day_first))
        if self.timezone is not None:
            settle("timezone", _timezone_named(self.timezone))
        if self.encoding is not None:
            check_type("encoding", self.encoding, str, "a name such as 'cp1250'")
            _check_encoding(self.encoding)
        if self.zones is not None:
            settle("zones", _resolution(self.zones))


def check_type(argument: str, value: object, kinds: Any, wanted: str) -> None:
    """Refuse a value of the wrong type. A truth value is no number here."""
    if not isinstance(value, kinds) or (kinds is Integral and isinstance(value, bool | np.bool_)):
        raise OptionError(f"{argument}={value!r:.60}: give {wanted}, not {type(value).__name__}.")


def _header(label: object) -> str:
    return "" if label is None else str(label)


def _resolution(zones: int) -> int:
    check_type("zones", zones, Integral, "a whole number")
    if not 0 <= zones <= _FINEST_ZONES:
        raise OptionError(
            f"--zones {zones}: give an H3 resolution from 0 to {_FINEST_ZONES}. "
            "Cells are about 900 m across at 8, and 350 m at 9."
        )
    return int(zones)


def _timezone_named(zone: object) -> str:
    check_type("timezone", zone, str | tzinfo, "a name such as 'Europe/Oslo'")
    with duckdb.connect() as connection:
        query = "SELECT name FROM pg_timezone_names() WHERE lower(name) = lower(?)"
        if found := connection.execute(query, [str(zone)]).fetchone():
            return str(found[0])
    raise OptionError(f"--timezone {zone}: no such time zone. Give a name such as Europe/Oslo.")


def _check_encoding(name: str) -> None:
    try:
        "a".encode(codecs.lookup(name).name)
    except LookupError:
        raise OptionError(
            f"--encoding {name}: no such encoding. Give a name such as cp1250 or shift_jis."
        ) from None


NO_OPTIONS = ReadOptions()
