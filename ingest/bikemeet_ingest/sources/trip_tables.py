"""Read a table of trips or of origin-destination counts, and judge how it went."""

from collections.abc import Iterator
from typing import Any

from bikemeet_ingest.columns.roles import Roles
from bikemeet_ingest.database import Database, literal_path
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.delimited import Table
from bikemeet_ingest.files.tidying import BadRow
from bikemeet_ingest.options import ReadOptions
from bikemeet_ingest.sources.scanning import Scan, scan_trips
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.times.day_order import BY_OPERATOR
from bikemeet_ingest.times.shapes import Shape, shape_of

_SHEET_LINES = (65_536, 1_048_576)


def read_trip_table(database: Database, table: Table, roles: Roles, options: ReadOptions) -> Source:
    part = database.scratch_file()
    scan = scan_trips(database, table, roles, part, day_first=options.day_first)
    query = "SELECT count(*), coalesce(sum(trips), 0) FROM read_parquet($part)"
    [(good, trips)] = database.run(query, part=literal_path(part)).fetchall()
    _refuse_if_much_is_bad(table.name, scan.bad_rows, good)
    return Source(
        file=table.name,
        kind="od" if "count" in roles else "trips",
        rows=trips + len(scan.bad_rows),
        detected=_detected(roles, scan),
        warnings=tuple(f"{table.name}: {text}" for text in _warnings(table, scan, good, options)),
        bad_rows=tuple(scan.bad_rows),
        part=part,
    )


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
    if scan.day_order:
        forms["day_first"] = scan.day_order.day_first
        forms["day_order_from"] = scan.day_order.decided_by
    if scan.duration_unit:
        forms["duration_unit"] = scan.duration_unit
    return forms


def _warnings(table: Table, scan: Scan, good: int, options: ReadOptions) -> Iterator[str]:
    rows = good + len(scan.bad_rows)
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
    if scan.day_order and scan.day_order.decided_by == BY_OPERATOR:
        order, other = ("day", "month") if scan.day_order.day_first else ("month", "day")
        yield (
            f"its dates could be read either way, and were read {order} first as is usual with "
            f"these columns. If that is wrong, pass --{other}-first."
        )
    if scan.day_order and options.day_first not in (None, scan.day_order.day_first):
        order = "day" if scan.day_order.day_first else "month"
        yield f"its dates can only be {order} first, and were read so in spite of the option."
