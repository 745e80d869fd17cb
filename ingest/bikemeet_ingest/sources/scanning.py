"""Turn a table of trips into a Parquet part, in one pass if the table is clean."""

import re
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import duckdb

from bikemeet_ingest import knowledge
from bikemeet_ingest.columns.candidates import Roles
from bikemeet_ingest.columns.headers import ROLES, SIDES
from bikemeet_ingest.columns.points import point_form
from bikemeet_ingest.database import Database, literal_path, sql
from bikemeet_ingest.files.cells import NULLS
from bikemeet_ingest.files.delimited import Table
from bikemeet_ingest.files.tidying import BadRow, write_tidy_copy
from bikemeet_ingest.limits import MAX_LINE_BYTES
from bikemeet_ingest.times.dating import Dating, Hints, weigh_dates
from bikemeet_ingest.times.day_order import is_numeric_date, proven_order, read_date
from bikemeet_ingest.times.durations import SECONDS_IN, likely_unit, named_unit
from bikemeet_ingest.times.expressions import ends_with_clock_alone, time_fragments
from bikemeet_ingest.times.mending import DATE_PREFIX, look_half_swapped

# Cleaning every cell is slow. Stations and categories are cleaned later, once for each spelling.
_LEFT_AS_WRITTEN = ("_station_id", "_station_name", "_lat", "_lon", "rider", "bike_type")
_WORDS = re.compile(r"[^\W\d] ")
_LONGEST_CAUSE = 120
_DATED = re.compile(DATE_PREFIX)


@dataclass(frozen=True)
class Scan:
    """What scanning a table found out."""

    bad_rows: list[BadRow]
    dating: Dating
    duration_unit: str | None
    rows: int
    trips: int
    days: list[date]


def scan_trips(database: Database, table: Table, roles: Roles, part: Path, hints: Hints) -> Scan:
    """Write the table's readable rows to ``part``; again if its first rows misled about dates."""
    scan = _scan(database, table, roles, part, hints, thorough=False)
    if scan.dating.is_thorough:
        return scan
    order = scan.dating.order
    unread = {cause.partition(" time cannot be read: ")[2] for _, cause in scan.bad_rows}
    others = [not order.day_first] if order else [True, False]
    is_mixed = any(read_date(text, day_first) for text in unread for day_first in others)
    if is_mixed or look_half_swapped(scan.days, table.name):
        return _scan(database, table, roles, part, hints, thorough=True)
    return scan


def _scan(
    database: Database, table: Table, roles: Roles, part: Path, hints: Hints, *, thorough: bool
) -> Scan:
    database.define(nulls=list(NULLS))
    if table.is_plain:
        try:
            return _Scanner(database, table, roles, hints, thorough).write_clean(part)
        except (duckdb.Error, UnicodeError):
            part.unlink(missing_ok=True)  # Whatever stopped DuckDB, tidying mends it or names it.
    tidy_copy = database.scratch_file()
    malformed = write_tidy_copy(table, tidy_copy)
    try:
        scanner = _Scanner(database, table, roles, hints, thorough, tidy_copy)
        return scanner.write_good(part, malformed)
    finally:
        tidy_copy.unlink()


class _Scanner:
    """The queries on one table, read as it stands or from a tidy copy with line numbers."""

    def __init__(
        self,
        database: Database,
        table: Table,
        roles: Roles,
        hints: Hints,
        thorough: bool,
        tidy_copy: Path | None = None,
    ) -> None:
        self._database, self._table, self._roles = database, table, roles
        self._decimal_comma = table.delimiter == ";"
        names = ["line"] * bool(tidy_copy) + [f"c{column.position}" for column in table.columns]
        self._parameters = {
            "path": literal_path(tidy_copy or table.text.file.path),
            "columns": dict.fromkeys(names, "VARCHAR"),
            "delimiter": table.delimiter,
        }
        cells = [f"{self._cell(role)} AS {role}" for role in ROLES]
        cells.append(f"{'line' if tidy_copy else 'NULL'}::BIGINT AS line")
        cells.append(f"{_spans_lines(table, roles)} AS spans_lines")
        # Tidying has enforced the limit, and its quotes and UTF-8 may lengthen a line.
        max_line = MAX_LINE_BYTES * (4 if tidy_copy else 1)
        self._cells = sql("csv_cells", cells=", ".join(cells), max_line=max_line)
        self._dating = self._find_dating(hints, thorough)
        self._duration_unit = self._find_duration_unit()

    def write_clean(self, part: Path) -> Scan:
        station = self._roles.get("start_station_id") or self._roles.get("start_station_name")
        query = sql("write_clean_rows", rows=self._rows())
        self._run(query, part=str(part), station_header=station.header if station else "")
        return self._outcome(part, [])

    def write_good(self, part: Path, malformed: list[BadRow]) -> Scan:
        rows = self._rows()
        self._run(sql("write_good_rows", rows=rows), part=str(part))
        problems = self._run(f"SELECT line, problem FROM ({rows}) WHERE problem IS NOT NULL")
        unreadable = [BadRow(line, problem[:_LONGEST_CAUSE]) for line, problem in problems]
        return self._outcome(part, sorted(malformed + unreadable))

    def _outcome(self, part: Path, bad_rows: list[BadRow]) -> Scan:
        by_day = self._database.run(sql("part_days"), part=literal_path(part)).fetchall()
        rows, trips = (sum(row[column] for row in by_day) for column in (1, 2))
        days = [day for day, _, _ in by_day if day]
        return Scan(bad_rows, self._dating, self._duration_unit, rows, trips, days)

    def _run(self, query: str, **parameters: object) -> list[tuple[Any, ...]]:
        return self._database.run(query, **self._parameters, **parameters).fetchall()

    def _cell(self, role: str) -> str:
        if column := self._roles.get(role):
            cell = f"c{column.position}"
            return cell if role.endswith(_LEFT_AS_WRITTEN) else f"known({cell})"
        side, _, axis = role.partition("_")
        point = self._roles.get(f"{side}_point") if axis in ("lat", "lon") else None
        if point and (form := point_form(point.values)):
            return f"regexp_extract(c{point.position}, '{form.pattern}', {getattr(form, axis)})"
        return "NULL::VARCHAR"

    def _rows(self) -> str:
        order, mending = self._dating.order, self._dating.mending
        times: dict[str, str] = {}
        for side in SIDES:
            times |= time_fragments(self._roles, side, day_first=bool(order and order.day_first))
            if mending:
                times[f"{side}_text"] = f"mended({times[f'{side}_text']})"
        if mending:
            query = "SET VARIABLE mended_dates = map($old::VARCHAR[], $new::VARCHAR[])"
            self._database.run(query, old=list(mending.dates), new=list(mending.dates.values()))
            self._database.define(date_prefix=DATE_PREFIX)
        return sql(
            "parse_rows",
            cells=self._cells,
            day_first=order.day_first if order else "NULL::BOOLEAN",
            rider=_rider_or_staff(self._roles),
            has_times="start_time" in self._roles,
            end_borrows_date=ends_with_clock_alone(self._roles),
            unit_seconds=SECONDS_IN[self._duration_unit or "seconds"],
            decimal_comma=self._decimal_comma,
            trips=f"quantity(count, {self._decimal_comma})" if "count" in self._roles else "1",
            **times,
        )

    def _find_dating(self, hints: Hints, thorough: bool) -> Dating:
        columns = [column for role, column in self._roles.items() if role[-4:] in ("time", "date")]
        texts = [value for column in columns for value in column.values]
        in_question = list(filter(is_numeric_date, texts))
        is_one_form = len(in_question) == sum(bool(_DATED.match(text)) for text in texts)
        # One date past the 12th could be a slip; three save a pass over the whole file.
        proven = proven_order(in_question, margin=3) if is_one_form else None
        if not thorough and (proven or not in_question):
            return Dating(proven)
        spans = self._run(sql("date_spans", cells=self._cells), pattern=DATE_PREFIX)
        return weigh_dates(spans, self._table.name, self._table.headers, hints)

    def _find_duration_unit(self) -> str | None:
        if "duration" not in self._roles:
            return None
        if unit := named_unit(self._roles["duration"].header):
            return unit
        # Beside an end time a duration only fills the odd gap, so the first rows will do.
        limit = "LIMIT 5000" if "end_time" in self._roles else ""
        median = f"median(try_cast(quantity(duration, {self._decimal_comma}) AS FLOAT))"
        return likely_unit(self._run(f"SELECT {median} FROM ({self._cells} {limit})")[0][0])


def _rider_or_staff(roles: Roles) -> str:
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
