"""Read a table of trips or of origin-destination counts, and judge how it went."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bikemeet_ingest.columns.candidates import Roles
from bikemeet_ingest.database import Database
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.delimited import Table
from bikemeet_ingest.files.tidying import BadRow
from bikemeet_ingest.packing import pieces_of, unpacked
from bikemeet_ingest.sources.scanning import Scan, scan_trips
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.sources.trip_columns import TripColumns, has_places
from bikemeet_ingest.times.dating import Hints
from bikemeet_ingest.times.day_order import BY_OPERATOR
from bikemeet_ingest.times.shapes import Shape, shape_of

_SHEET_LINES = (65_536, 1_048_576)


def read_trip_table(database: Database, table: Table, columns: TripColumns, hints: Hints) -> Source:
    part, roles = database.scratch_folder(), columns.roles
    scan = scan_trips(database, table, roles, part, hints)
    _refuse_if_much_is_bad(table.name, scan.bad_rows, scan.rows)
    only_places = {"only_places": True} if _has_only_places(database, part, roles) else {}
    source = Source(
        file=table.name,
        kind="od" if "count" in roles else "trips",
        rows=scan.trips + len(scan.bad_rows),
        detected=_detected(roles, scan) | only_places,
        bad_rows=tuple(scan.bad_rows),
        part=part,
    )
    return source.warned(*columns.doubts, *_warnings(table, scan, hints))


def _has_only_places(database: Database, part: Path, roles: Roles) -> bool:
    """Tell whether the trips have coordinates, and columns for stations only if empty ones."""
    if not has_places(roles) or any(roles[role].values for role in roles if "_station_" in role):
        return False
    query = (
        "SELECT count(*) > 0 AND count(known(coalesce(start_station_id, start_station_name, "
        f"end_station_id, end_station_name))) = 0 FROM ({unpacked()})"
    )
    return bool(database.run(query, pieces=pieces_of([part])).fetchall()[0][0])


def _refuse_if_much_is_bad(name: str, bad_rows: list[BadRow], good: int) -> None:
    """Refuse more than a quarter of the rows or, when under five are bad, more than half."""
    bad = len(bad_rows)
    if bad > good or (bad >= 5 and 3 * bad > good):
        line, cause = bad_rows[0]
        raise InputError(
            f"{name}: {bad:,} of {bad + good:,} rows cannot be read; on line {line}, {cause}.\n"
            "Download or export it again, or name the right columns with --column ROLE=HEADER."
        )


def _detected(roles: Roles, scan: Scan) -> dict[str, Any]:
    forms: dict[str, Any] = {"columns": {role: roles[role].header for role in sorted(roles)}}
    if "start_time" in roles and shape_of(roles["start_time"].values) is Shape.DATE:
        forms["dates_only"] = True
    if order := scan.dating.order:
        forms["day_first"] = order.day_first
        forms["day_order_from"] = order.decided_by
    if scan.duration_unit:
        forms["duration_unit"] = scan.duration_unit
    return forms


def _warnings(table: Table, scan: Scan, hints: Hints) -> Iterator[str]:
    rows, order = scan.rows + len(scan.bad_rows), scan.dating.order
    if scan.dating.mending:
        yield scan.dating.mending.warning
    if scan.bad_rows:
        line, cause = scan.bad_rows[0]
        yield f"{len(scan.bad_rows):,} of {rows:,} rows cannot be read; on line {line}, {cause}."
    if rows == 0:
        yield "has a header but no rows."
    if rows + table.header_line in _SHEET_LINES or rows + 1 in _SHEET_LINES:
        yield (
            f"has {rows:,} rows, just as many as fit in a spreadsheet, so it was probably cut "
            "short. Use the operator's own file."
        )
    if order and order.decided_by == BY_OPERATOR:
        first, other = ("day", "month") if order.day_first else ("month", "day")
        yield (
            f"its dates could be read either way, and were read {first} first as is usual with "
            f"these columns. If that is wrong, pass --{other}-first."
        )
    if order and hints.option not in (None, order.day_first):
        first = "day" if order.day_first else "month"
        yield f"its dates can only be {first} first, and were read so in spite of the option."
