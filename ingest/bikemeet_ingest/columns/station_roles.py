"""Give roles to the columns of a station table. Headers are hints, which the values must bear out.

Which column the trips know the stations by is left open here, since only the trips can tell.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from bikemeet_ingest.columns.candidates import Column, Roles, candidates_of, looks_like_ids
from bikemeet_ingest.columns.headers import suggested_role
from bikemeet_ingest.columns.numbers import are_degrees, could_be_degrees, numbers_in
from bikemeet_ingest.columns.points import point_form
from bikemeet_ingest.columns.sizes import Size, find_size
from bikemeet_ingest.columns.words import meanings_of, words_of
from bikemeet_ingest.times.shapes import Shape, shape_of

_MOST_OTHER_KEYS = 10
_LONGEST_KEY = 150
_OF_TRIPS = ("bike_id", "ride_id", "count", "duration", "lat", "lon")
_AMOUNTS = {"bikes", "free", "measure"}
_TIMES = (Shape.DATE, Shape.DATE_AND_CLOCK, Shape.CLOCK)


@dataclass(frozen=True)
class StationRoles:
    """``place`` has lat and lon, or a point. ``others`` could be ids or names, whatever they say.

    ``guessed`` lists the roles that no header vouches for.
    """

    ids: list[Column]
    name: Column | None
    others: list[Column]
    place: Roles
    size: Size
    guessed: list[str]

    @property
    def has_headed_key(self) -> bool:
        return bool(self.ids) or (self.name is not None and "station_name" not in self.guessed)

    @property
    def is_plain(self) -> bool:
        """Whether its headers, or a place of its own in each row, leave no doubt what it is."""
        if self.has_headed_key and (
            self.size.columns or (self.place and "lat" not in self.guessed)
        ):
            return True
        places = list(zip(*(column.cells for column in self.place.values()), strict=True))
        return len(set(places)) > 0.8 * len(places)

    @property
    def by_role(self) -> Roles:
        firsts = {
            "station_id": self.ids[:1],
            "station_name": [self.name] if self.name else [],
            "docks": self.size.columns[:1],
        }
        return {role: found[0] for role, found in firsts.items() if found} | self.place


def station_roles(columns: Sequence[Column], overrides: Mapping[str, str]) -> StationRoles | None:
    """Return the roles of a station table, or nothing if this is no such table."""
    found = candidates_of(columns, overrides)
    place, guessed = _place_roles(columns, overrides)
    unsure = [column for column in found["station"] if not point_form(column.values)]
    ids = found["station_id"] + [column for column in unsure if looks_like_ids(column)]
    names = found["station_name"] + [column for column in unsure if column not in ids]
    rest = [column for column in columns if column not in (*ids, *names[:1], *place.values())]
    size = find_size(rest, overrides)
    stations = max(
        (len(set(column.values)) for column in [*ids, *names, *place.values()]), default=0
    )
    others = [column for column in rest if column not in size.columns and _is_key(column, stations)]
    others.sort(key=lambda column: -len(set(column.values)))
    is_headed = bool(ids or names)
    if not names and overrides.get("station_name") != "" and (place or size.columns):
        loose = candidates_of(others, {}, loosely=True)["station_name"]
        names = [column for column in loose + others if not looks_like_ids(column)]
        guessed += ["station_name"] * bool(names)
    if overrides.get("station_name") == "" or _is_chosen("station_id", found, overrides):
        others = [] if ids else [column for column in others if looks_like_ids(column)]
    others = [column for column in others if column not in names[:1]][:_MOST_OTHER_KEYS]
    roles = StationRoles(ids, next(iter(names), None), others, place, size, guessed)
    if is_headed:
        return roles if len(roles.by_role) > 1 else None
    is_sized = any(column in found["docks"] for column in size.columns)
    return roles if (names or others) and (place or is_sized) else None


def _is_chosen(role: str, found: Mapping[str, list[Column]], overrides: Mapping[str, str]) -> bool:
    return role in overrides and bool(found[role] or not overrides[role])


def _is_key(column: Column, stations: int) -> bool:
    """Tell whether a column has a value of its own for most stations."""
    distinct = set(column.values)
    # An "n" or an "s" may stand for anything.
    if column.header not in ("n", "s") and suggested_role(column.header) in _OF_TRIPS:
        return False
    meanings = meanings_of(column.header)
    if meanings & _AMOUNTS and not meanings & {"name", "station"} and numbers_in(distinct):
        return False
    if not distinct or len(distinct) < 0.7 * (stations or len(column.cells)):
        return False
    is_link = any(len(value) > _LONGEST_KEY or "://" in value for value in distinct)
    is_place = are_degrees(distinct) or point_form(column.values)
    return not (is_link or is_place or shape_of(column.values) in _TIMES)


def _place_roles(
    columns: Sequence[Column], overrides: Mapping[str, str]
) -> tuple[Roles, list[str]]:
    strict = candidates_of(columns, overrides)
    loose = candidates_of(columns, overrides, loosely=True)
    if "" in (overrides.get("lat"), overrides.get("lon")):
        return {}, []
    headed: Roles = {}
    for axis in ("lat", "lon"):
        believed = [column for column in strict[axis] if could_be_degrees(column.values)]
        believed += [column for column in loose[axis] if _is_fractional_degrees(column)]
        # A district's centre is shared by many stations.
        most = max((len(set(column.values)) for column in believed), default=0)
        believed.sort(key=lambda c: (not are_degrees(c.values), 2 * len(set(c.values)) < most))
        if chosen := strict[axis] if _is_chosen(axis, strict, overrides) else believed:
            headed[axis] = chosen[0]
    if len(headed) == 2:
        # An x and a y that spread over many degrees may well be those of a drawing.
        is_vague = words_of(headed["lat"].header) == ["y"] and "lat" not in overrides
        return headed, ["lat", "lon"] * (is_vague and not are_degrees(headed["lat"].values))
    if points := [column for column in columns if point_form(column.values)]:
        return {"point": points[0]}, []
    if guessed := _likeliest_pair(columns, headed):
        return guessed, [axis for axis in guessed if axis not in headed]
    # Kept, so that the table can say why it places nothing.
    named = {axis: strict[axis][0] for axis in ("lat", "lon") if strict[axis]}
    return (named if len(named) == 2 else {}), []


def _is_fractional_degrees(column: Column) -> bool:
    if "measure" in meanings_of(column.header):
        return False
    return could_be_degrees(column.values) and not all(
        map(float.is_integer, numbers_in(column.values))
    )


def _likeliest_pair(columns: Sequence[Column], headed: Roles) -> Roles:
    """Take the most precise columns of degrees, and of those the closest together."""
    unsaid = [column for column in columns if "measure" not in meanings_of(column.header)]
    degrees = [c for c in unsaid if c in headed.values() or are_degrees(c.values)]
    pairs = [pair for pair in combinations(degrees, 2) if set(headed.values()) <= set(pair)]
    if not pairs:
        return {}
    first, second = max(
        pairs, key=lambda pair: (min(map(_decimals, pair)), pair[0].position - pair[1].position)
    )
    in_order = headed.get("lat") != second and headed.get("lon") != first
    return {"lat": first, "lon": second} if in_order else {"lat": second, "lon": first}


def _decimals(column: Column) -> int:
    fractions = (value.replace(",", ".").partition(".")[2] for value in column.values)
    return min(max(map(len, fractions), default=0), 5)
