"""The roles a column can play, and the one that its header suggests."""

import re
from functools import lru_cache

from bikemeet_ingest.columns.words import UNKNOWN, meanings_of
from bikemeet_ingest.errors import OptionError

SIDES = ("start", "end")
_REMARK = re.compile(r"[(\[\uff08].*?([)\]\uff09]|$)")
UNITS = "seconds minutes milliseconds hours"

# (role, meanings the header must have, further meanings it may have); the first match wins.
_SIDED_RULES = [
    ("lat", "lat", "station trip point"),
    ("lon", "lon", "station trip point"),
    ("point", "point", "station trip"),
    ("station_id", "id", "station trip"),
    ("station_name", "name", "station trip"),
    ("station", "station", "trip"),
    ("time", "time", "date trip utc seconds milliseconds"),
    ("date", "date", "trip utc"),
    ("time", "utc", "trip"),
    ("station", "", "trip"),  # "Origin" or "Departure": the values tell which
]
_PLAIN_RULES = [
    ("ride_id", "trip id", ""),
    ("bike_type", "bike type", "model"),
    ("bike_type", "electric", "bike"),
    ("bike_type", "model", "type"),
    ("bike_id", "bike", "id trip"),
    ("staff", "staff", "trip user"),
    ("trip_type", "trip type", ""),
    ("rider", "user type", "member"),
    ("rider", "member", "type"),
    ("duration", "duration", f"trip time {UNITS}"),
    *[("duration", unit, "trip time") for unit in UNITS.split()],
    ("time", "time", "date trip utc"),
    ("date", "date", "trip utc"),
    ("docks", "docks", "station count id name bike"),
    ("count", "count", "trip id"),
    ("lat", "lat", "station point"),
    ("lon", "lon", "station point"),
    ("station_id", "id", "station"),
    ("station_name", "name", "station"),
    ("station", "station", ""),
]
ROLES = (
    *dict.fromkeys(f"{side}_{role}" for side in SIDES for role, _, _ in _SIDED_RULES),
    *dict.fromkeys(role for role, _, _ in _PLAIN_RULES),
)


@lru_cache(maxsize=4096)
def suggested_role(header: str, *, loosely: bool = False) -> str | None:
    """Return the role that a header names; ``loosely`` overlooks words that mean nothing to us.

    Such words are always overlooked in brackets, where they are a remark.

    >>> suggested_role("Ciclo_Estacion_Retiro"), suggested_role("03 - Rental Start Station ID")
    ('start_station', 'start_station_id')
    >>> suggested_role("start_station_description") is None
    True
    """
    meanings = meanings_of(header)
    if UNKNOWN in meanings:
        bare = meanings_of(_REMARK.sub(" ", header))
        meanings = meanings - {UNKNOWN} if loosely else bare | (meanings & {"utc"}) or meanings
    sides = [side for side in SIDES if side in meanings]
    if len(sides) > 1:
        return None
    rest = meanings - set(sides)
    for role, required, allowed in _SIDED_RULES if sides else _PLAIN_RULES:
        if set(required.split()) <= rest <= set(f"{required} {allowed}".split()):
            return "_".join([*sides, role])
    return None


def role_named(name: str) -> str:
    """Return the role a user means: its own name, or any header that suggests it."""
    role = name if name in ROLES else suggested_role(name)
    if role is None:
        raise OptionError(f"--column {name}: no such role.\nThe roles are {', '.join(ROLES)}.")
    return role
