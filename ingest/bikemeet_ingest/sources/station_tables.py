"""Read a table of stations: ids, names, places and numbers of docks."""

import math
import re
from collections.abc import Mapping

from bikemeet_ingest.columns.points import point_form
from bikemeet_ingest.columns.roles import Column, candidates_of, looks_like_ids
from bikemeet_ingest.files.delimited import NULLS, Table, split_line
from bikemeet_ingest.files.tidying import BadRow, tidy_lines
from bikemeet_ingest.sources.source import ListedStation, Source

_Roles = dict[str, list[Column]]


def station_roles(table: Table, overrides: Mapping[str, str]) -> _Roles:
    """Return the roles of a station table, or none if this is no such table."""
    found = candidates_of(table.columns, overrides)
    points = [column for column in table.columns if point_form(column.values)]
    unsure = [column for column in found["station"] if column not in points]
    roles = {
        "station_id": found["station_id"] + [c for c in unsure if looks_like_ids(c)],
        "station_name": (found["station_name"] + [c for c in unsure if not looks_like_ids(c)])[:1],
        "docks": found["docks"][:1],
    }
    if found["lat"] and found["lon"]:
        roles |= {"lat": found["lat"][:1], "lon": found["lon"][:1]}
    else:
        roles["point"] = points[:1]
    roles = {role: columns for role, columns in roles.items() if columns}
    identified = roles.keys() & {"station_id", "station_name"}
    return roles if identified and len(roles) > 1 else {}


def read_station_table(table: Table, roles: _Roles) -> Source:
    bad_rows: list[BadRow] = []
    rows = (split_line(line, table.delimiter) for _, line in tidy_lines(table, bad_rows))
    # A log of stations' states repeats each of them thousands of times.
    stations = tuple(dict.fromkeys(_station(cells, roles) for cells in rows))
    warnings = [f"line {line} is left out: {cause}." for line, cause in bad_rows[:3]]
    if "lat" in roles and stations and all(station.lat is None for station in stations):
        warnings.append("its coordinates are not degrees of latitude and longitude.")
    return Source(
        file=table.name,
        kind="stations",
        rows=len(stations),
        detected={"columns": {role: columns[0].header for role, columns in roles.items()}},
        warnings=tuple(f"{table.name}: {text}" for text in warnings),
        stations=stations,
    )


def _station(cells: list[str], roles: _Roles) -> ListedStation:
    def texts(role: str) -> list[str]:
        found = (cells[column.position] for column in roles.get(role, []))
        return ["" if text in NULLS else text for text in found]

    def text(role: str) -> str:
        return "".join(texts(role))

    lat, lon = _point(text("point")) or (_number(text("lat")), _number(text("lon")))
    placed = abs(lat) <= 90 and abs(lon) <= 180 and not {lat, lon} & {0, -1}
    docks = _number(text("docks"))
    return ListedStation(
        ids=tuple(texts("station_id")),
        name=text("station_name"),
        lat=lat if placed else None,
        lon=lon if placed else None,
        docks=int(docks) if 1 <= docks < 10_000 else None,
    )


def _point(text: str) -> tuple[float, float] | None:
    form = point_form([text])
    match = form and re.search(form.pattern, text)
    return (float(match[form.lat]), float(match[form.lon])) if form and match else None


def _number(text: str) -> float:
    try:
        return float(text.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return math.nan
