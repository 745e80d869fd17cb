"""Places on the globe: how far apart they are, and whether their axes were swapped."""

import math
from collections.abc import Iterable, Sequence
from statistics import median_low
from typing import NamedTuple

METRES_PER_DEGREE = 111_195

_ENOUGH_PLACES = 25


class Place(NamedTuple):
    lat: float
    lon: float


def place_at(lat: float | None, lon: float | None) -> Place | None:
    """Return the place, unless it is off the globe, or the 0 or -1 that stands for none."""
    if lat is None or lon is None or {lat, lon} & {0, -1}:
        return None
    return Place(lat, lon) if abs(lat) <= 90 and abs(lon) <= 180 else None


def metres_apart(one: Place | None, other: Place | None) -> float:
    """Return the distance on a flat map, or NaN, which is neither near nor far, without places.

    >>> round(metres_apart(Place(60.0, 10.0), Place(60.0, 10.01)))
    556
    """
    if one is None or other is None:
        return math.nan
    east = (one.lon - other.lon) * math.cos(math.radians((one.lat + other.lat) / 2))
    return METRES_PER_DEGREE * math.hypot(one.lat - other.lat, east)


def centre_of(places: Iterable[Place | None]) -> Place | None:
    """Return the median place; of two halves, the one that has its minus sign."""
    known = [place for place in places if place]
    return Place(*map(median_low, zip(*known, strict=True))) if known else None


def zone_on_land(place: Place | None) -> str | None:
    """Return a place's time zone, or nothing on the high seas and in Antarctica."""
    if place is None:
        return None
    import tzfpy  # loads the world's borders, which a store's reader does not need

    zone = tzfpy.get_tz(place.lon, place.lat)
    return zone if zone and not zone.startswith(("Etc/", "Antarctica/")) else None


def are_swapped(pairs: Sequence[tuple[float, float]]) -> bool:
    """Tell whether supposed latitudes and longitudes are on land only the other way round.

    >>> are_swapped([(40.7, -74.0)]), are_swapped([(-74.0, 40.7)]), are_swapped([(-122.4, 37.8)])
    (False, True, True)
    """
    sample = [pair for pair in pairs if place_at(*pair) or place_at(*pair[::-1])]
    sample = sample[:: len(sample) // _ENOUGH_PLACES + 1]
    as_given = sum(bool(zone_on_land(place_at(lat, lon))) for lat, lon in sample)
    swapped = sum(bool(zone_on_land(place_at(lon, lat))) for lat, lon in sample)
    return 2 * as_given < len(sample) < 2 * swapped
