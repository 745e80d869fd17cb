"""Decide whether a table holds trips and which column is which, and say what that rests on."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

from bikemeet_ingest.columns.candidates import Column, Roles, candidates_of, same_header
from bikemeet_ingest.columns.ends import roles_by_values
from bikemeet_ingest.columns.headers import SIDES
from bikemeet_ingest.columns.numbers import are_degrees, number, numbers_in
from bikemeet_ingest.columns.roles import may_count_trips
from bikemeet_ingest.columns.words import meanings_of
from bikemeet_ingest.files.delimited import Table
from bikemeet_ingest.places import are_swapped
from bikemeet_ingest.times.shapes import Shape, all_at_midnight, shape_of

_OF_ONE_TRIP = ("start_time", "end_time", "ride_id", "bike_id")
# Among any counts of trips, some pair has no more than this.
_RARE_PAIR = 5


@dataclass(frozen=True)
class TripColumns:
    """The roles in a table of trips, and warnings about those that were guessed."""

    roles: Roles
    doubts: tuple[str, ...] = ()

    def doubting(self, roles: Roles, doubt: str) -> Self:
        return replace(self, roles=roles, doubts=(*self.doubts, doubt))


def missing_ends(roles: Roles) -> list[str]:
    """Name the sides that have no column for their station."""
    return [s for s in SIDES if not roles.keys() & {f"{s}_station_id", f"{s}_station_name"}]


def has_places(roles: Roles) -> bool:
    """Tell whether both ends have coordinates."""
    return all(f"{s}_point" in roles or {f"{s}_lat", f"{s}_lon"} <= roles.keys() for s in SIDES)


def judged_by_values(
    table: Table, roles: Roles, overrides: Mapping[str, str]
) -> TripColumns | None:
    """Find the ends that the headers do not name, or make do with their coordinates."""
    withdrawn = any("_station" in role and not header for role, header in overrides.items())
    found = None if withdrawn else roles_by_values(table.columns, roles, overrides)
    if not found or missing_ends(found[0]):
        return _by_places(table, roles, overrides) if len(missing_ends(roles)) == 2 else None
    roles, is_sided = found
    if is_sided:
        return TripColumns(roles)
    start, end = (roles.get(f"{s}_station_id") or roles[f"{s}_station_name"] for s in SIDES)
    # Any two counts share a set of values, so numbers need another sign that these are trips.
    signs = len(_spare_times(table, {})) + 2 * len(roles.keys() & {"ride_id", "bike_id", "count"})
    if signs < (2 if numbers_in(start.values) else 1) and not table.text.file.named:
        return None
    return TripColumns(roles).doubting(
        roles,
        f"judging by their values, trips go from '{start.header}' to '{end.header}'. If that is "
        "wrong, pass --column start_station=HEADER --column end_station=HEADER.",
    )


def has_two_places(table: Table) -> bool:
    """Tell whether each row has a time and four coordinates, as a trip does."""
    return sum(are_degrees(c.values) for c in table.columns) >= 4 and bool(_spare_times(table, {}))


def _by_places(table: Table, roles: Roles, overrides: Mapping[str, str]) -> TripColumns | None:
    """Take coordinates for both ends: by their order, if the headers are like lat1 and lat2."""
    if has_places(roles):
        return TripColumns(roles)
    loose = candidates_of(table.columns, overrides, loosely=True)
    axes = {axis: [c for c in loose[axis] if are_degrees(c.values)] for axis in ("lat", "lon")}
    if not has_two_places(table) or any(len(pair) != 2 for pair in axes.values()):
        return None
    places = {f"{side}_{axis}": axes[axis][n] for n, side in enumerate(SIDES) for axis in axes}
    return TripColumns(roles).doubting(
        roles | places,
        f"trips were taken to go from '{axes['lat'][0].header}' to '{axes['lat'][1].header}'. If "
        "that is wrong, pass --column start_lat=HEADER, and so for start_lon, end_lat and end_lon.",
    )


def checked(columns: TripColumns, table: Table, overrides: Mapping[str, str]) -> TripColumns:
    """Add times that no header names, and turn swapped coordinates round."""
    roles = columns.roles
    if not roles.keys() & {"start_time", "count"} and "start_time" not in overrides:
        spare = _spare_times(table, roles)
        if len(spare) == 1 or (len(spare) == 2 and "end_time" not in roles):
            times = dict(zip(("start_time", "end_time"), _earlier_first(spare), strict=False))
            columns = columns.doubting(
                roles | times,
                f"judging by its values, '{times['start_time'].header}' was taken for the start "
                "time. If that is wrong, pass --column start_time=HEADER, or start_time= for none.",
            )
    if not columns.roles.keys() & {*_OF_ONE_TRIP, "count"} and "count" not in overrides:
        counts = [c for c in table.columns if c not in roles.values() and may_count_trips(c)]
        if advice := [
            f"If '{c.header}' counts them, pass --column 'count={c.header}'."
            for c in counts
            if c.header and min(c.numbers) <= _RARE_PAIR
        ][:2]:
            columns = columns.doubting(
                roles, f"each row was taken for one trip. {' '.join(advice)}"
            )
    for side in SIDES:
        lat, lon = roles.get(f"{side}_lat"), roles.get(f"{side}_lon")
        if not (lat and lon) or same_header(lat.header, overrides.get(f"{side}_lat", "")):
            continue
        if are_swapped([(number(y), number(x)) for y, x in zip(lat.cells, lon.cells, strict=True)]):
            columns = columns.doubting(
                columns.roles | {f"{side}_lat": lon, f"{side}_lon": lat},
                f"'{lat.header}' and '{lon.header}' are swapped, and were read the other way "
                f"round. If that is wrong, pass --column '{side}_lat={lat.header}'.",
            )
    return columns


def lists_distances(table: Table, roles: Roles) -> bool:
    """Tell a table of how far it is between stations: it has most pairs, and each once."""
    is_measured = any(
        meanings_of(header) & {"distance", "duration", "minutes"} for header in table.headers
    )
    if not is_measured or roles.keys() & {*_OF_ONE_TRIP, "count"} or missing_ends(roles):
        return False
    starts, ends = (roles.get(f"{s}_station_id") or roles[f"{s}_station_name"] for s in SIDES)
    pairs = set(zip(starts.cells, ends.cells, strict=True))
    possible = len(set(starts.cells)) * len(set(ends.cells))
    return len(starts.cells) == len(pairs) > possible / 2 > 2


def other_ids(table: Table, roles: Roles) -> dict[str, str]:
    """Return a second pair of columns of station ids, by role, if there is one."""
    spare = candidates_of([c for c in table.columns if c not in roles.values()], {})
    found = {role: spare[role] for role in (f"{side}_station_id" for side in SIDES)}
    return {role: c[0].header for role, c in found.items()} if all(found.values()) else {}


def _spare_times(table: Table, roles: Roles) -> list[Column]:
    """List the columns of dates with a clock that vary, as the time of an export does not."""
    return [
        column
        for column in table.columns
        if column.header and column not in roles.values() and len(set(column.values)) > 1
        if shape_of(column.values) is Shape.DATE_AND_CLOCK and not all_at_midnight(column.values)
    ]


def _earlier_first(times: list[Column]) -> list[Column]:
    rows = [row for row in zip(times[0].cells, times[-1].cells, strict=True) if all(row)]
    later = sum(first > second for first, second in rows)
    return times[::-1] if later > len(rows) - later else times
