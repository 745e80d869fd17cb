"""The time zone of a place."""

from collections import Counter

import pandas as pd

from bikemeet_ingest.database import Database
from bikemeet_ingest.places import Place, zone_on_land


def timezone_at(stations: pd.DataFrame) -> str | None:
    """Return the zone in which most of these stations stand, if any has a place on land.

    >>> timezone_at(pd.DataFrame({"lat": [59.91, None], "lon": [10.75, None]}))
    'Europe/Oslo'
    """
    return next(iter(_zones_by_stations(stations)), None)


def choose_timezone(database: Database, stations: pd.DataFrame) -> tuple[str | None, list[str]]:
    """Return the stations' zone, and a warning if some of them keep another clock."""
    offsets = dict(database.run("SELECT name, utc_offset FROM pg_timezone_names()").fetchall())
    zones = [zone for zone in _zones_by_stations(stations) if zone in offsets]
    others = [zone for zone in zones if offsets[zone] != offsets[zones[0]]]
    warnings = [
        f"Hours and days are those of {zones[0]}, though some stations are in {other}. "
        "Analyse each place on its own, or choose with --timezone."
        for other in others[:1]
    ]
    return next(iter(zones), None), warnings


def _zones_by_stations(stations: pd.DataFrame) -> list[str]:
    places = stations[["lat", "lon"]].dropna().to_numpy(dtype=float).tolist()
    zones = Counter(sorted(filter(None, (zone_on_land(Place(*place)) for place in places))))
    return [zone for zone, _ in zones.most_common()]
