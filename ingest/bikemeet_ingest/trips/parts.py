"""Open the parts as one table, and see what times each of them has."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.packing import pieces_of
from bikemeet_ingest.sources.source import Source, name_files

SECOND_MS, MINUTE_MS, _HOUR_MS = 1_000, 60_000, 3_600_000
# Fewer times than this could all be round by chance.
_ENOUGH_TO_SEE_ROUNDING = 8


@dataclass(frozen=True)
class Part:
    """A source of trips. Its place in the list of parts is its number in the SQL."""

    source: Source
    rows: int = 0
    timed_rows: int = 0
    zoned_rows: int = 0
    utc_rows: int = 0
    round_ms: int = 1
    riders: Sequence[str | None] = ()
    bike_types: Sequence[str | None] = ()

    def is_rounded_to(self, milliseconds: int) -> bool:
        return self.timed_rows >= _ENOUGH_TO_SEE_ROUNDING and self.round_ms >= milliseconds

    @property
    def has_clock(self) -> bool:
        return self.timed_rows > 0 and not self.source.dates_only


def open_parts(database: Database, sources: Sequence[Source]) -> list[Part]:
    """Create the views ``rows`` and ``unique_rows`` on the sources that hold trips."""
    with_trips = [source for source in sources if source.part]
    pieces = {p: n for n, source in enumerate(with_trips) for p in pieces_of([source.part])}
    database.define(pieces=list(pieces), part_of_piece=list(pieces.values()))
    database.run(sql("rows"))
    facts = {row[0]: row[1:] for row in database.run(sql("part_facts")).fetchall()}
    return [Part(source, *facts.get(number, ())) for number, source in enumerate(with_trips)]


def time_warnings(parts: Sequence[Part], timezone: str | None) -> Iterator[str]:
    """Say what is lost where times are missing, coarse or not local."""
    left_out = "in the flows and encounter times, but not in figures by hour or by day."
    for part in parts:
        lost = part.rows - part.timed_rows
        if lost and "start_time" in part.source.columns:
            yield (
                f"{part.source.file}: {lost:,} of {part.rows:,} start times are missing, or have "
                f"lost their date as happens in a spreadsheet. These trips count {left_out}"
            )
    any_clock = any(part.has_clock for part in parts)
    groups = {
        f"no times. These trips count {left_out}": [
            part
            for part in parts
            if "start_time" not in part.source.columns and (any_clock or part.source.kind != "od")
        ],
        f"dates but no time of day. These trips count {left_out}": [
            part for part in parts if part.source.dates_only
        ],
        "times are rounded to the hour, so the order of events at a dock is approximate.": [
            part for part in parts if part.has_clock and part.is_rounded_to(_HOUR_MS)
        ],
        "times are in UTC, and no station's place tells the zone. For local hours and days pass "
        "--timezone, as in Europe/Oslo.": [
            part for part in parts if timezone is None and 0 < part.utc_rows == part.timed_rows
        ],
    }
    for text, group in groups.items():
        if group:
            yield f"{name_files([part.source for part in group])}: {text}"
