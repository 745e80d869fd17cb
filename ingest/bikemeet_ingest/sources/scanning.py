"""Turn a table of trips into a part, in one pass if the table is clean."""

import re
import shutil
from collections import Counter
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import duckdb
import numpy as np

from bikemeet_ingest.columns.candidates import Roles
from bikemeet_ingest.columns.headers import SIDES
from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.files.cells import NULLS
from bikemeet_ingest.files.delimited import Table
from bikemeet_ingest.files.tidying import BadRow
from bikemeet_ingest.packing import pack, pieces_of
from bikemeet_ingest.sources.passes import Cells, Passes
from bikemeet_ingest.sources.role_cells import named_cells, plain_coordinates, rider_or_staff
from bikemeet_ingest.times.dating import Dating, Hints, weigh_dates
from bikemeet_ingest.times.day_order import is_numeric_date, proven_order, read_date
from bikemeet_ingest.times.durations import SECONDS_IN, likely_unit, named_unit
from bikemeet_ingest.times.expressions import ends_with_clock_alone, plain_time, time_fragments
from bikemeet_ingest.times.mending import DATE_PREFIX, look_half_swapped

_LONGEST_CAUSE = 120
_NOT_PLAIN = "not plain"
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
    database.define(nulls=list(NULLS))
    copies = database.scratch_folder()
    passes = Passes(database, table, copies, plain_coordinates(roles))
    scanner = _Scanner(database, table, roles, passes)
    try:
        scan = scanner.write(part, scanner.find_dating(hints, thorough=False))
        if not scan.dating.is_thorough and _has_misread_dates(scan, table):
            scan = scanner.write(part, scanner.find_dating(hints, thorough=True))
    finally:
        shutil.rmtree(copies)
    return scan


def _has_misread_dates(scan: Scan, table: Table) -> bool:
    order = scan.dating.order
    unread = {cause.partition(" time cannot be read: ")[2] for _, cause in scan.bad_rows}
    others = [not order.day_first] if order else [True, False]
    is_mixed = any(read_date(text, day_first) for text in unread for day_first in others)
    return is_mixed or look_half_swapped(scan.days, table.name)


def _packed_as_plain(cells: Cells, rows: str, part: Path) -> bool:
    try:
        pack(cells.database, rows, part, cells.number, **cells.parameters)
    except duckdb.InvalidInputException as error:
        if str(error).endswith(_NOT_PLAIN):
            return False
        raise
    return True


def _pack_tidied(cells: Cells, rows: str, part: Path) -> list[BadRow]:
    database = cells.database
    database.run(f"CREATE TEMP TABLE parsed AS {rows}", **cells.parameters)
    pack(database, "FROM parsed WHERE problem IS NULL", part, cells.number)
    problems = database.run("SELECT line, problem FROM parsed WHERE problem IS NOT NULL")
    return [BadRow(line, cause[:_LONGEST_CAUSE]) for line, cause in problems.fetchall()]


class _Scanner:
    """The queries on the pieces of one table."""

    def __init__(self, database: Database, table: Table, roles: Roles, passes: Passes) -> None:
        self._database, self._table, self._roles, self._passes = database, table, roles, passes
        self._decimal_comma = table.delimiter == ";"
        self._named_cells = named_cells(table, roles)
        self._duration_unit = self._find_duration_unit()

    def find_dating(self, hints: Hints, *, thorough: bool) -> Dating:
        columns = [column for role, column in self._roles.items() if role[-4:] in ("time", "date")]
        texts = [value for column in columns for value in column.values]
        in_question = list(filter(is_numeric_date, texts))
        is_one_form = len(in_question) == sum(bool(_DATED.match(text)) for text in texts)
        # One date past the 12th could be a slip; three save a pass over the whole file.
        proven = proven_order(in_question, margin=3) if is_one_form else None
        if not thorough and (proven or not in_question):
            return Dating(proven)
        spans: Counter[tuple[str, str]] = Counter()
        for start, end, rows in self._ask(
            sql("date_spans", cells=self._cells()), pattern=DATE_PREFIX
        ):
            spans[start, end] += rows
        counted = [(*span, rows) for span, rows in spans.items()]
        return weigh_dates(counted, self._table.name, self._table.headers, hints)

    def write(self, part: Path, dating: Dating) -> Scan:
        if mending := dating.mending:
            old, new = list(mending.dates), list(mending.dates.values())
            self._database.define(date_prefix=DATE_PREFIX, wrong_dates=old, right_dates=new)
        station = self._roles.get("start_station_id") or self._roles.get("start_station_name")
        header = station.header if station else ""
        plain = self._plain_rows(dating)
        clean = sql("clean_rows", rows=self._rows(dating, is_tidied=False))

        def write_piece(cells: Cells) -> list[BadRow]:
            nonlocal plain
            if cells.is_tidied:
                return _pack_tidied(cells, self._rows(dating, is_tidied=True), part)
            if not (plain and _packed_as_plain(cells, plain, part)):
                parameters = cells.parameters | {"station_header": header}
                pack(cells.database, clean, part, cells.number, **parameters)
                plain = None  # The piece was sound, so more of its kind will come.
            return []

        bad_rows = sorted(self._passes.gather(write_piece) + self._passes.malformed)
        by_day = self._database.run(sql("part_days"), pieces=pieces_of([part])).fetchall()
        rows, trips = (sum(row[column] for row in by_day) for column in (1, 2))
        days = [day for day, _, _ in by_day if day]
        return Scan(bad_rows, dating, self._duration_unit, rows, trips, days)

    def _cells(self, *more: str) -> str:
        cells = ", ".join([self._named_cells, *more])
        return sql("csv_cells", cells=cells, max_line="$max_line", header="$header")

    def _ask(self, query: str, most: int | None = None, **given: object) -> list[tuple[Any, ...]]:
        def answer(cells: Cells) -> list[tuple[Any, ...]]:
            return cells.database.run(query, **cells.parameters, **given).fetchall()

        return self._passes.gather(answer, most)

    def _plain_rows(self, dating: Dating) -> str | None:
        start, end = (plain_time(self._roles, side, day_first=dating.day_first) for side in SIDES)
        if not (start and end) or dating.mending or "count" in self._roles:
            return None
        cells = self._cells(f"{start} AS started", f"{end} AS ended")
        rider = rider_or_staff(self._roles)
        bikes = "bike_type, bike_id" if "bike_id" in self._roles else "bike_type"
        return sql("plain_rows", cells=cells, rider=rider, bike_columns=bikes, stop=_NOT_PLAIN)

    def _rows(self, dating: Dating, *, is_tidied: bool) -> str:
        roles, comma, day_first = self._roles, self._decimal_comma, dating.day_first
        times: dict[str, str] = {}
        for side in SIDES:
            times |= time_fragments(roles, side, day_first=day_first, may_fail=not is_tidied)
            if dating.mending:
                times[f"{side}_text"] = f"mended({times[f'{side}_text']})"
        unit = self._duration_unit
        return sql(
            "parse_rows",
            cells=self._cells(f"{'line' if is_tidied else 'NULL'}::BIGINT AS line"),
            rider=rider_or_staff(roles),
            has_times="start_time" in roles,
            end_borrows_date=ends_with_clock_alone(roles),
            seconds=f"duration_seconds(duration, {SECONDS_IN[unit]}, {comma})" if unit else "0.0",
            trips=f"quantity(count, {comma})" if "count" in roles else "1",
            **times,
        )

    def _find_duration_unit(self) -> str | None:
        if "duration" not in self._roles:
            return None
        if unit := named_unit(self._roles["duration"].header):
            return unit
        # Beside an end time a duration only fills the odd gap, so the first rows will do.
        limit, most = ("LIMIT 5000", 1) if "end_time" in self._roles else ("", None)
        duration = f"try_cast(quantity(duration, {self._decimal_comma}) AS FLOAT)"
        query = f"SELECT median({duration}), count(*) FROM ({self._cells()} {limit})"
        found = [row for row in self._ask(query, most) if row[0] is not None]
        if not found:
            return likely_unit(None)
        medians, rows = zip(*found, strict=True)
        return likely_unit(float(np.quantile(medians, 0.5, weights=rows, method="inverted_cdf")))
