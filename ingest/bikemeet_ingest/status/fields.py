"""Tell station status by its headers, and read what a file's name says."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from pathlib import PurePosixPath

from bikemeet_ingest.columns.headers import suggested_role
from bikemeet_ingest.columns.words import meanings_of, words_of

CELLS = (
    *("id", "alias", "name", "lat", "lon", "bikes", "docks", "capacity"),
    *("installed", "renting", "returning", "time", "reported"),
)
Candidates = dict[str, tuple[str, ...]]

_PLAIN_ROLES = {"station_id": "id", "station": "id", "station_name": "name"}
_PLAIN_ROLES |= {role: role for role in ("lat", "lon", "time")}
_COUNTS = {"bikes free": "bikes", "bike free": "bikes", "bikes": "bikes vague_bikes"}
_COUNTS |= {"docks free": "docks", "free": "docks"}
_UNUSABLE = re.compile("disabled|broken|open|e.?bikes", re.IGNORECASE)
_EPOCH = re.compile(r"(?<!\d)1\d{9}(?:\d{3})?(?!\d)", re.ASCII)
_STAMP = re.compile(
    r"(?<!\d)(20\d\d)[-_./]?([01]\d)[-_./]?([0-3]\d)[-_T /]{0,2}([0-2]\d)[-_:.h/]?([0-5]\d)"
    r"(?:[-_:.m]?([0-5]\d))?(?:\.\d+)?(?:[-_ ]?(Z|UTC)|(\+\d\d:?\d\d))?(?!\d)",
    re.ASCII,
)


@lru_cache(maxsize=256)
def status_headers(headers: tuple[str, ...]) -> Candidates:
    """Return the headers that could play each role, or nothing if these are not of status.

    >>> status_headers(("Station ID", "bikesAvailable", "weather"))
    {'id': ('Station ID',), 'bikes': ('bikesAvailable',)}
    >>> status_headers(("station", "time", "bikes"))
    {}
    """
    by_key = {_key(header): header for header in reversed(headers)}
    found = {
        role: named
        for role, keys in _known().items()
        if (named := tuple(by_key[key] for key in keys if key in by_key))
    }
    listed = {header for named in found.values() for header in named}
    for header in headers:
        for meant in () if header in listed else _roles_by_meaning(header):
            found.setdefault(meant, (header,))
    sized = found.keys() & {"docks", "capacity"}
    vague = found.pop("vague_bikes", ())
    counts_bikes = "bikes" in found and (sized or found["bikes"] != vague)
    identified = found.keys() & {"id", "alias", "name"}
    return found if counts_bikes and identified and not _names_both_ends(headers) else {}


def time_headers(headers: Iterable[str]) -> list[str]:
    """Return those that could say when a snapshot was taken, the surest first."""
    by_key = {_key(header): header for header in headers}
    return [by_key[key] for key in _known()["time"] if key in by_key]


def time_in_name(name: str) -> str | None:
    """Return the last time in a file's path, as a cell would hold it.

    >>> time_in_name("a.zip/1710621320_status.json"), time_in_name("2024/03/16/20-35Z.json")
    ('1710621320', '2024-03-16 20:35:00Z')
    """
    if epochs := _EPOCH.findall(PurePosixPath(name).name):
        return str(epochs[-1])
    if not (stamps := _STAMP.findall(name)):
        return None
    year, month, day, hour, minute, second, utc, offset = stamps[-1]
    return f"{year}-{month}-{day} {hour}:{minute}:{second or '00'}{'Z' if utc else offset}"


def series_of(name: str) -> str:
    """Return what the names of a recorder's files have in common."""
    return re.sub(r"\d+", "0", name)


@lru_cache(maxsize=4096)
def _roles_by_meaning(header: str) -> list[str]:
    """Read a header that is not listed by its words, in the languages known for station tables."""
    meanings = " ".join(sorted(meanings_of(header) - {"count"}))
    if _UNUSABLE.search(header):
        return []
    return (_COUNTS.get(meanings) or _PLAIN_ROLES.get(suggested_role(header) or "", "")).split()


def _names_both_ends(headers: Iterable[str]) -> bool:
    roles = [suggested_role(header) or "" for header in headers]
    return all(any(r.startswith(f"{side}_station") for r in roles) for side in ("start", "end"))


@lru_cache(maxsize=4096)
def _key(header: str) -> str:
    return "".join(word for word in words_of(header.rpartition(".")[2]) if word != "utc")


@cache
def _known() -> dict[str, list[str]]:
    text = (files(__package__) / "headers.toml").read_text(encoding="utf-8")
    return {role: list(map(_key, names.split())) for role, names in tomllib.loads(text).items()}
