"""The SQL that takes each role's cell from a table's columns."""

import re

from bikemeet_ingest import knowledge
from bikemeet_ingest.columns.candidates import Column, Roles
from bikemeet_ingest.columns.headers import ROLES
from bikemeet_ingest.columns.points import point_form
from bikemeet_ingest.files.delimited import Table

# Cleaning every cell is slow. Stations and categories are cleaned later, once for each spelling.
_LEFT_AS_WRITTEN = ("_station_id", "_station_name", "_lat", "_lon", "rider", "bike_type")
_WORDS = re.compile(r"[^\W\d] ")
_DECIMAL = re.compile(r"-?\d+(\.\d+)?")


def named_cells(table: Table, roles: Roles) -> str:
    """Return a column for every role, null if the table lacks it, and ``spans_lines``."""
    cells = [f"{_cell(roles, role)} AS {role}" for role in ROLES]
    return ", ".join([*cells, f"{_spans_lines(table, roles)} AS spans_lines"])


def plain_coordinates(roles: Roles) -> set[Column]:
    """Return the columns that are nothing but coordinates, and begin with plain decimals."""
    others = {column for role, column in roles.items() if not role.endswith(("_lat", "_lon"))}
    return {
        column
        for column in set(roles.values()) - others
        if column.values and all(map(_DECIMAL.fullmatch, column.values))
    }


def _cell(roles: Roles, role: str) -> str:
    if column := roles.get(role):
        cell = f"c{column.position}"
        return cell if role.endswith(_LEFT_AS_WRITTEN) else f"known({cell})"
    side, _, axis = role.partition("_")
    point = roles.get(f"{side}_point") if axis in ("lat", "lon") else None
    if point and (form := point_form(point.values)):
        return f"regexp_extract(c{point.position}, '{form.pattern}', {getattr(form, axis)})"
    return "NULL::VARCHAR"


def rider_or_staff(roles: Roles) -> str:
    """Return the SQL that lets a flag, or a second column of kinds, mark a row as the staff's."""
    pattern = "".join(knowledge.table("categories")["rider"]["staff"].split()).removeprefix("(?x)")
    cases = {
        "staff": f"regexp_matches(lower(staff), '^(1|1.0|true|t|yes|y)$|{pattern}') THEN 'crew'",
        "trip_type": f"regexp_matches(lower(trip_type), '{pattern}') THEN trip_type",
    }
    chosen = " ".join(f"WHEN {case}" for role, case in cases.items() if role in roles)
    return f"CASE {chosen} ELSE rider END" if chosen else "rider"


def _spans_lines(table: Table, roles: Roles) -> str:
    """Return a test for line breaks in the columns of free text, where stray quotes occur."""
    names = [column for role, column in roles.items() if role.endswith("_station_name")]
    tests = [
        f"contains(c{column.position}, chr(10))"
        for column in table.columns
        if column in names or any(map(_WORDS.search, column.values))
    ]
    return " OR ".join(tests) or "false"
