"""Read a table of stations: ids, names, places and numbers of docks."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import starmap
from typing import Any

from bikemeet_ingest.columns.candidates import Column, same_header
from bikemeet_ingest.columns.numbers import are_degrees, could_be_degrees, number
from bikemeet_ingest.columns.points import point_form
from bikemeet_ingest.columns.sizes import Size, may_count_docks
from bikemeet_ingest.columns.station_roles import StationRoles
from bikemeet_ingest.files.cells import NULLS, split_line
from bikemeet_ingest.files.delimited import Table
from bikemeet_ingest.files.tidying import BadRow, tidy_lines
from bikemeet_ingest.limits import MAX_STATIONS
from bikemeet_ingest.places import are_swapped, place_at
from bikemeet_ingest.sources.source import ListedStation, Source
from bikemeet_ingest.stations.spelling import split_ids_from_names

# A longer table whose headers do not speak of stations is a log of something else.
_MOST_UNHEADED_ROWS = 5 * MAX_STATIONS
_MOST_RIVALS = 6

_Row = list[str]


def read_station_table(
    table: Table, roles: StationRoles, overrides: Mapping[str, str]
) -> Source | None:
    """Return the stations, unless there are too many rows for a table known only by its values."""
    bad_rows: list[BadRow] = []
    rows = _distinct_rows(table, roles, bad_rows)
    if rows is None:
        return None
    pairs = [_coordinates(row, roles.place) for row in rows]
    lat = roles.place.get("lat")
    is_chosen = lat is not None and same_header(lat.header, overrides.get("lat", ""))
    if swapped := not is_chosen and are_swapped(pairs):
        pairs = [(second, first) for first, second in pairs]
        if lat:
            roles = replace(roles, place={"lat": roles.place["lon"], "lon": lat})
    names = [row[roles.name.position] if roles.name else "" for row in rows]
    # "101 - Quay" holds the id that the trips may go by.
    inner_ids = split_ids_from_names(names)
    stations = tuple(
        ListedStation(
            tuple(row[column.position] for column in (*roles.ids, *roles.others))
            + inner_ids.get(name, ("",))[: bool(inner_ids)],
            name,
            place and place.lat,
            place and place.lon,
            _docks(row, roles.size),
        )
        for row, name, place in zip(rows, names, starmap(place_at, pairs), strict=True)
    )
    warnings = [f"line {line} is left out: {cause}." for line, cause in bad_rows[:3]]
    warnings += _doubts(roles, stations, swapped=swapped)
    detected = _detected(table, roles, inner_ids=bool(inner_ids), is_chosen=is_chosen)
    return Source(
        file=table.name,
        kind="stations",
        rows=len(stations),
        detected=detected | ({} if is_chosen else _rival_degrees(table, roles, rows)),
        warnings=tuple(f"{table.name}: {text}" for text in warnings),
        stations=stations,
    )


def _distinct_rows(table: Table, roles: StationRoles, bad_rows: list[BadRow]) -> list[_Row] | None:
    """Keep one row for each station, since a log of their states repeats them endlessly."""
    telling = [*roles.ids, *roles.by_role.values(), *([] if roles.has_headed_key else roles.others)]
    rows: dict[tuple[str, ...], _Row] = {}
    lines: Iterable[_Row] = (split_line(x, table.delimiter) for _, x in tidy_lines(table, bad_rows))
    for cells in lines:
        row = ["" if cell in NULLS else cell for cell in cells]
        rows.setdefault(tuple(row[column.position] for column in telling), row)
        if len(rows) > _MOST_UNHEADED_ROWS and not roles.has_headed_key:
            return None
    return list(rows.values())


def _coordinates(row: _Row, place: Mapping[str, Column]) -> tuple[float, float]:
    if "lat" in place:
        return number(row[place["lat"].position]), number(row[place["lon"].position])
    text = row[place["point"].position] if place else ""
    form = point_form([text])
    match = form and re.search(form.pattern, text)
    return (float(match[form.lat]), float(match[form.lon])) if form and match else (0, 0)


def _rival_degrees(table: Table, roles: StationRoles, rows: Sequence[_Row]) -> dict[str, Any]:
    """Keep the values if more than two columns could be the coordinates, for the trips to judge."""
    rivals = [column for column in table.columns if are_degrees(column.values)]
    if len(rivals) <= 2 or "lat" not in roles.place:
        return {}
    values = {c.header: [number(row[c.position]) for row in rows] for c in rivals[:_MOST_RIVALS]}
    return {
        "degrees": {h: [x if math.isfinite(x) else None for x in xs] for h, xs in values.items()}
    }


def _docks(row: _Row, size: Size) -> int | None:
    counts = [number(row[column.position]) for column in size.columns]
    sizes = [sum(counts)] if size.summed else counts
    return next((int(docks) for docks in sizes if 1 <= docks < 10_000), None)


def _doubts(
    roles: StationRoles, stations: Sequence[ListedStation], *, swapped: bool
) -> Iterator[str]:
    lat, lon = (roles.place[axis].header if axis in roles.place else "" for axis in ("lat", "lon"))
    undo = (
        f" If that is wrong, pass --column 'lat={lon}' --column 'lon={lat}'." if lat and lon else ""
    )
    if "lat" in roles.place and stations and all(station.lat is None for station in stations):
        yield f"its coordinates ({lat}, {lon}) are not degrees of latitude and longitude."
    elif {"lat", "lon"} & set(roles.guessed):
        yield (
            f"judging by their values, '{lat}' was taken for latitude and '{lon}' for longitude. "
            "If that is wrong, pass --column lat=HEADER --column lon=HEADER."
        )
    elif swapped:
        yield f"latitude and longitude are swapped, and were read the other way round.{undo}"
    if rival := roles.size.rival:
        yield (
            f"'{roles.size.columns[0].header}' was taken for the number of docks. If it is "
            f"'{rival.header}', pass --column 'docks={rival.header}'."
        )
    if roles.size.summed:
        free, bikes = (column.header for column in roles.size.columns)
        yield (
            f"'{free}' counts free docks, so a station's size was taken to be that plus '{bikes}', "
            f"which leaves out broken docks. If it is the size, pass --column 'docks={free}'."
        )


def _detected(
    table: Table, roles: StationRoles, *, inner_ids: bool, is_chosen: bool
) -> dict[str, Any]:
    used = {*roles.ids, *roles.by_role.values(), *roles.size.columns}
    unused = [column for column in table.columns if column.header and column not in used]
    facts = {
        "columns": {role: column.header for role, column in roles.by_role.items()},
        "guessed": roles.guessed,
        "places_chosen": is_chosen,
        # Each station's ids come from these two lists of columns; a lone id is in "columns".
        "id_columns": [column.header for column in roles.ids] if len(roles.ids) > 1 else [],
        "other_keys": [c.header for c in roles.others + [roles.name] * inner_ids if c],
        "unused_columns": [column.header for column in unused],
        "could_be_docks": [column.header for column in unused if may_count_docks(column)],
        "could_be_degrees": [
            c.header for c in unused if could_be_degrees(c.values) and not c.values[0].isdigit()
        ],
    }
    return {name: value for name, value in facts.items() if value}
