"""Mend places that a lost minus sign or swapped axes have put far from all the others."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from bikemeet_ingest.places import Place, centre_of, metres_apart, place_at, zone_on_land
from bikemeet_ingest.sources.source import Source, some_of
from bikemeet_ingest.stations.depots import is_public
from bikemeet_ingest.stations.labels import GPS_ERROR, SAME_AREA, SAME_CORNER, Label
from bikemeet_ingest.stations.spelling import clean_cell, clean_id, id_key, name_key

# In metres.
_CITY, _REGION, _ABROAD = 30_000, 100_000, 300_000

_SOME_PLACES = 10

_SWAPPED = "had latitude and longitude swapped, which was mended"
_SIGN = "had the wrong sign in a coordinate, which was mended"
_DROPPED = "lay far from where the others, or the trips, put them, so that place was not used"


def home_of(tables: Sequence[Source], labels: Sequence[Label]) -> Place | None:
    """Return the middle of the system: by the trips, unless they lost a sign that a table has."""
    by_trips = centre_of(label.fix for label in labels)
    by_tables = centre_of(
        table.stations[row].place for table in tables for row in _labels_by_row(table, labels)
    )
    if by_trips and by_tables and metres_apart(by_trips, by_tables) > _ABROAD:
        unsigned = Place(*map(abs, by_tables))
        if by_tables != unsigned and metres_apart(by_trips, unsigned) <= _REGION:
            return by_tables
    return by_trips or by_tables


def with_fixes_mended(labels: Sequence[Label], home: Place | None) -> tuple[list[Label], list[str]]:
    """Return the labels with the trips' own coordinates mended, and warnings."""
    mended, faults = [], defaultdict(list)
    for label in labels:
        found = metres_apart(label.fix, home) > _ABROAD and _near(label.fix, home, _REGION)
        # Signs are lost and not gained, and a station's own trips are evidence for its place.
        if found and label.fix and _minus_signs(found[0]) >= _minus_signs(label.fix):
            label = replace(label, fix=found[0])
            faults[found[1]].append(_shown(label.id, label.name))
        mended.append(label)
    return mended, [f"In the trips, {some_of(names)} {fault}." for fault, names in faults.items()]


def _minus_signs(place: Place) -> int:
    return sum(degrees < 0 for degrees in place)


def with_columns_of_degrees_chosen(table: Source, labels: Sequence[Label]) -> Source:
    """Of several columns of degrees, take the pair that puts the stations where the trips do."""
    columns: dict[str, list[float | None]] = table.detected.get("degrees", {})
    fixes = (
        {row: label.fix for row, label in _labels_by_row(table, labels).items()} if columns else {}
    )

    def places(pair: tuple[str, ...]) -> list[Place | None]:
        return list(map(place_at, columns[pair[0]], columns[pair[1]]))

    def hits(found: Sequence[Place | None]) -> int:
        return sum(metres_apart(found[row], fix) <= SAME_CORNER for row, fix in fixes.items())

    best = max(permutations(columns, 2), key=lambda pair: hits(places(pair)), default=None)
    if not best or hits(places(best)) <= 2 * hits([row.place for row in table.stations]) + 1:
        return table
    stations = (
        row._replace(lat=place and place.lat, lon=place and place.lon)
        for row, place in zip(table.stations, places(best), strict=True)
    )
    kept = tuple(text for text in table.warnings if "was taken for latitude" not in text)
    table = replace(table, stations=tuple(stations), warnings=kept)
    return table.with_column("lat", best[0]).with_column("lon", best[1])


def with_places_mended(table: Source, labels: Sequence[Label], home: Place | None) -> Source:
    """Mend the rows that the trips use, or take their places away where that cannot be done."""
    if table.detected.get("places_chosen"):
        return table
    stations, faults = list(table.stations), defaultdict(list)

    def move(row: int, place: Place | None, fault: str) -> None:
        stations[row] = stations[row]._replace(lat=place and place.lat, lon=place and place.lon)
        faults[fault].append(_shown(used[row].id, used[row].name or stations[row].name))

    used = _labels_by_row(table, labels)
    for row, label in used.items():
        place = stations[row].place
        # Near Greenwich a lost sign moves a station across town, which only its trips can show.
        own = metres_apart(place, label.fix) > 4 * SAME_AREA and _near(place, label.fix, SAME_AREA)
        if found := own or (metres_apart(place, home) > _ABROAD and _near(place, home, _REGION)):
            move(row, *found)
    places = [place for row in used if (place := stations[row].place)]
    if 2 * sum(metres_apart(place, home) <= _CITY for place in places) > len(places):
        for row, label in used.items():
            if _is_stray(stations[row].place, label, stations[row].name, places, home):
                move(row, None, _DROPPED)
    warnings = [f"{some_of(names)} {fault}." for fault, names in faults.items()]
    if not any(label.fix for label in used.values()):
        warnings += _at_sea(places)
    return replace(table, stations=tuple(stations)).warned(*warnings)


def _at_sea(places: Sequence[Place]) -> Iterator[str]:
    """Speak of stations that are all at sea, where a minus sign would put them on land."""
    centre = centre_of(places)
    if not centre or any(map(zone_on_land, places[:: len(places) // _SOME_PLACES + 1])):
        return
    signed = [place for place, fault in _readings(centre) if fault == _SIGN]
    zones = [zone_on_land(place) for place in signed if _minus_signs(place) > _minus_signs(centre)]
    if zone := next(filter(None, zones), None):
        yield (
            f"its stations lie at sea, around {centre.lat:.2f}, {centre.lon:.2f}. If they are in "
            f"{zone}, give the coordinates their minus sign."
        )


def _is_stray(
    place: Place | None, label: Label, name: str, places: Sequence[Place], home: Place | None
) -> bool:
    if label.fix:
        is_further = metres_apart(place, home) > metres_apart(label.fix, home)
        is_namesake = bool(name) and name_key(name) == name_key(label.name)
        return is_namesake and is_further and metres_apart(place, label.fix) > GPS_ERROR
    if not metres_apart(place, home) > _REGION or not is_public(label.id, label.name or name):
        return False
    return sum(metres_apart(place, other) <= _REGION for other in places) == 1


def _labels_by_row(table: Source, labels: Sequence[Label]) -> dict[int, Label]:
    """Pair rows with the busiest label of their id or their name."""
    busiest_last = sorted(labels, key=lambda label: (label.trips, label.recency))
    by_id = {id_key(label.id): label for label in busiest_last if label.id}
    by_name = {name_key(label.name): label for label in busiest_last if label.name}
    found = {}
    for row, station in enumerate(table.stations):
        matches = [by_id.get(id_key(clean_id(text))) for text in station.ids]
        if label := next(filter(None, matches), by_name.get(name_key(clean_cell(station.name)))):
            found[row] = label
    return found


def _near(place: Place | None, target: Place | None, metres: float) -> tuple[Place, str] | None:
    readings = (found for found in _readings(place) if metres_apart(found[0], target) <= metres)
    return min(readings, key=lambda found: metres_apart(found[0], target), default=None)


def _readings(place: Place | None) -> Iterator[tuple[Place, str]]:
    for (lat, lon), fault in [(place, _SIGN), (place[::-1], _SWAPPED)] if place else []:
        for north, east in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
            if other := place_at(north * lat, east * lon):
                yield other, fault


def _shown(station_id: str, name: str) -> str:
    return f"{station_id} ({name})" if station_id and name else station_id or name
