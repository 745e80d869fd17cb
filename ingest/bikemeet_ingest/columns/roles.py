"""Give each role to one column, by its header and, where that is not enough, its values."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from bikemeet_ingest.columns.candidates import (
    Candidates,
    Column,
    Roles,
    candidates_of,
    looks_like_ids,
)
from bikemeet_ingest.columns.headers import SIDES
from bikemeet_ingest.columns.numbers import are_degrees, could_be_degrees
from bikemeet_ingest.columns.points import point_form
from bikemeet_ingest.columns.words import meanings_of, words_of
from bikemeet_ingest.times.shapes import Shape, all_at_midnight, shape_of

_COORDINATES = ("start_lat", "start_lon", "end_lat", "end_lon")
# Times that are missing from more first rows than this may well follow later.
_LONG_GAP = 400
_WHOLE_NUMBER = re.compile(r"\d+([.,]0+)?")


def trip_roles(columns: Sequence[Column], overrides: Mapping[str, str]) -> Roles:
    """Return the roles of a table of trips or of origin-destination counts."""
    strict = candidates_of(columns, overrides)
    loose = candidates_of(columns, overrides, loosely=True)
    lone_ids = _take_lone_ids(strict, overrides)
    roles: Roles = {}
    for side in SIDES:
        roles |= _point_roles(side, strict)
        roles |= _station_roles(side, strict) or _station_roles(side, _naming_stations(loose))
        times = _time_roles(side, strict)
        is_undated = all(shape_of(column.values) is Shape.CLOCK for column in times.values())
        roles |= (_readable(_time_roles(side, loose)) if is_undated else {}) or times
    if _is_date_alone(roles.get("end_time")) and not _is_date_alone(roles.get("start_time")):
        del roles["end_time"]  # It would put every return at midnight.
    plain = ["ride_id", "bike_id", "bike_type", "rider", "duration", "count"]
    for role in [*plain, *_COORDINATES]:
        if strict[role]:
            roles[role] = max(strict[role], key=_explicitness)
    for role in _COORDINATES:
        believed = [column for column in loose[role] if are_degrees(column.values)]
        if believed and not (role in roles and could_be_degrees(roles[role].values)):
            roles[role] = believed[0]
    roles |= _staff_roles(roles, strict, overrides)
    if "ride_id" not in overrides and "start_time" in roles:
        roles = _settle_ride_id(roles, strict["station_id"] + lone_ids)
    return _settle_count(roles, columns, chosen="count" in overrides)


def _explicitness(column: Column) -> tuple[bool, bool, int]:
    """Rank columns that suit one role; a membership says more about a rider than a user type."""
    meanings = meanings_of(column.header)
    return bool(column.values), "member" in meanings, len(meanings)


def _staff_roles(roles: Roles, candidates: Candidates, overrides: Mapping[str, str]) -> Roles:
    """Find a flag for the crew's moves, and a second column of kinds of rider or of trip."""
    flags = [c for c in candidates["staff"] if "staff" in overrides or len(set(c.values)) <= 5]
    kinds = candidates["trip_type"]
    if "trip_type" not in overrides:
        spare = [column for column in candidates["rider"] if column not in roles.values()]
        kinds = [] if overrides.get("rider") == "" else spare + kinds
    return {role: found[0] for role, found in (("staff", flags), ("trip_type", kinds)) if found}


def _take_lone_ids(candidates: Candidates, overrides: Mapping[str, str]) -> list[Column]:
    """Withdraw a ``checkout_id`` that has no ``return_id`` beside it: it is the ride's."""
    starts = candidates["start_station_id"]
    if candidates["end_station_id"] or not candidates["start_station"]:
        return []
    lone = [column for column in starts if "station" not in meanings_of(column.header)]
    if not lone or "start_station_id" in overrides:
        return []
    starts[:] = [column for column in starts if column not in lone]
    return lone


def _point_roles(side: str, candidates: Candidates) -> Roles:
    columns = candidates[f"{side}_point"] + candidates[f"{side}_station"]
    return {f"{side}_point": column for column in columns[::-1] if point_form(column.values)}


def _is_date_alone(column: Column | None) -> bool:
    return column is not None and shape_of(column.values) is Shape.DATE


def _station_roles(side: str, candidates: Candidates) -> Roles:
    id_role, name_role = f"{side}_station_id", f"{side}_station_name"
    roles = {
        role: max(candidates[role], key=_explicitness)
        for role in (id_role, name_role)
        if candidates[role]
    }
    unsure = [
        column
        for column in candidates[f"{side}_station"] + candidates[f"{side}_point"]
        if not (_holds_times(column) or point_form(column.values) or _is_flag(column))
    ]
    for column in sorted(unsure, key=_explicitness, reverse=True):
        is_id = name_role in roles or (id_role not in roles and looks_like_ids(column))
        roles.setdefault(id_role if is_id else name_role, column)
    return roles


def _is_flag(column: Column) -> bool:
    """Tell a ``return_is_station``."""
    return "is" in words_of(column.header)


def _naming_stations(candidates: Candidates) -> Candidates:
    """Keep the columns whose header has a word for station."""
    kept = defaultdict(list)
    for role, columns in candidates.items():
        kept[role] = [column for column in columns if "station" in meanings_of(column.header)]
    return kept


def _holds_times(column: Column) -> bool:
    """Tell a ``Departure`` that is a time from one that is a station."""
    shape = shape_of(column.values)
    if "station" in meanings_of(column.header) or shape is Shape.OTHER:
        return False
    return shape is not Shape.NUMBER or any(len(value) >= 10 for value in column.values)


def _time_roles(side: str, candidates: Candidates) -> Roles:
    """Find one column with the date and the time, or one for each."""
    named = candidates[f"{side}_time"] + candidates[f"{side}_date"]
    own = named + [column for column in candidates[f"{side}_station"] if _holds_times(column)]
    shared = candidates["time"] + candidates["date"] if side == "start" else []
    shapes = {column: shape_of(column.values) for column in own + shared}
    clock = next((column for column in shapes if shapes[column] is Shape.CLOCK), None)
    dated = [c for c in shapes if shapes[c] in (Shape.DATE_AND_CLOCK, Shape.NUMBER, Shape.DATE)]
    whole = [c for c in dated if shapes[c] is not Shape.DATE and not all_at_midnight(c.values)]
    if whole and (whole[0] in own or clock not in own):
        return {f"{side}_time": whole[0]}
    if clock and dated:
        return {f"{side}_date": dated[0], f"{side}_time": clock}
    is_gap = named and not dated and not any(column.values for column in named)
    if is_gap and len(named[0].cells) > _LONG_GAP:
        both = candidates[f"{side}_date"] and candidates[f"{side}_time"]
        return {f"{side}_time": named[0]} | ({f"{side}_date": named[-1]} if both else {})
    written_out = [c for c in named if not all(value.isdigit() for value in c.values)]
    rest = [c for c in own if c in dated or c is clock] + written_out + dated
    return {f"{side}_time": rest[0]} if rest else {}


def _readable(roles: Roles) -> Roles:
    shapes = {shape_of(column.values) for column in roles.values()}
    return roles if shapes & {Shape.DATE_AND_CLOCK, Shape.DATE} else {}


def _settle_ride_id(roles: Roles, bare_ids: Sequence[Column]) -> Roles:
    """Keep only an id that tells rides apart: with any other, real trips would pass for repeats.

    A plain ``id`` will do, unless it merely numbers the file's rows.
    """
    if named := roles.pop("ride_id", None):
        starts, ids = len(set(roles["start_time"].values)), len(set(named.values))
        is_shared = ids < len(named.values) / 2 and ids < starts / 2 and starts > 10
        return roles if is_shared else roles | {"ride_id": named}
    for column in bare_ids:
        distinct = set(column.values)
        if not {"1", "2"} <= distinct and len(distinct) > 0.9 * len(column.values):
            return roles | {"ride_id": column}
    return roles


def may_count_trips(column: Column) -> bool:
    """Tell whole numbers that the header does not call something else."""
    is_other = meanings_of(column.header) & {"distance", "duration", "time", "date"}
    return bool(column.values) and not is_other and all(map(_WHOLE_NUMBER.fullmatch, column.values))


def _settle_count(roles: Roles, columns: Sequence[Column], *, chosen: bool) -> Roles:
    """Decide whether a row is one trip or stands for many, which then have no times."""
    of_one_trip = roles.keys() & {"ride_id", "bike_id", "end_time"} or (
        {"start_time", "duration"} <= roles.keys()
    )
    spare = [column for column in columns if column.header and column not in roles.values()]
    count = roles.pop("count", None)
    if count is None and len(spare) == 1 and all("station" in role for role in roles):
        count = spare[0] if not chosen and may_count_trips(spare[0]) else None
    if count is None:
        return roles
    all_ones = "start_time" in roles and set(count.values) == {"1"}
    if not chosen and (of_one_trip or all_ones):
        return roles
    kept = (
        "_station_id",
        "_station_name",
        "_lat",
        "_lon",
        "_point",
        "rider",
        "bike_type",
        "staff",
        "trip_type",
    )
    return {role: roles[role] for role in roles if role.endswith(kept)} | {"count": count}
