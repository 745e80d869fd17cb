"""Apply the user's filters, and say when the files cannot answer one."""

import re
from collections.abc import Callable, Iterable, Sequence

from bikemeet_ingest import knowledge
from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.filters import Filters
from bikemeet_ingest.sources.source import name_files
from bikemeet_ingest.stations.resolution import STAFF
from bikemeet_ingest.trips.parts import Part

_CAMPUS = re.compile(r"student|faculty|estudiante|tudiant", re.IGNORECASE)
# What each filter needs, and how to tell that a part has it.
_NEEDS: dict[str, tuple[str, Callable[[Part], bool]]] = {
    "--from": ("start times", lambda part: part.timed_rows > 0),
    "--to": ("start times", lambda part: part.timed_rows > 0),
    "--days": ("start times", lambda part: part.timed_rows > 0),
    "--hours": ("start times with the hour", lambda part: part.has_clock),
    "--rider": ("a rider column", lambda part: "rider" in part.source.columns),
    "--bike-type": ("a bike_type column", lambda part: "bike_type" in part.source.columns),
}


def check_filters(parts: Sequence[Part], filters: Filters) -> list[str]:
    """Refuse a filter that no file can answer, and warn of those that some cannot."""
    warnings = []
    filled = [part for part in parts if part.rows]
    for option in filter(_NEEDS.__contains__, filters.in_use):
        need, has = _NEEDS[option]
        lacking = [part.source for part in filled if not has(part)]
        if lacking and len(lacking) == len(filled):
            raise InputError(
                f"{name_files(lacking)}: {option} needs {need}, which the trips lack.\n"
                f"Leave out {option}, or name the column with --column ROLE=HEADER."
            )
        if lacking:
            warnings.append(
                f"{name_files(lacking)}: {option} needs {need}, so all of these trips are filtered."
            )
    return warnings


def select_trips(
    database: Database, parts: Sequence[Part], filters: Filters, timezone: str | None
) -> list[str]:
    """Create the table ``trips``, and return warnings about values that fit no category."""
    riders = _by_category("rider", (value for part in parts for value in part.riders))
    bikes = _by_category("bike_type", (value for part in parts for value in part.bike_types))
    is_campus = any(_CAMPUS.search(value) for values in riders.values() for value in values)
    riders["member" if is_campus else "staff"] += riders.pop("employee")
    database.define(
        zone=timezone,
        parts_without_clock=[n for n, part in enumerate(parts) if part.source.dates_only],
        staff_number=STAFF,
        hours=filters.hours and sorted(filters.hours),
        days=filters.days and sorted(filters.days),
        wants_member=filters.rider and filters.rider == "member",
        wants_electric=filters.bike_type and filters.bike_type == "electric",
    )
    database.run(
        sql("trips"), **{name: values for name, values in (riders | bikes).items() if name}
    )
    asked = [("rider", filters.rider, riders[None]), ("bike_type", filters.bike_type, bikes[None])]
    return [
        f"Trips whose {column} is {', '.join(map(repr, unknown[:5]))}"
        f"{' and more' * (len(unknown) > 5)} are filtered: it is not known what that means."
        for column, wanted, unknown in asked
        if wanted and unknown
    ]


def category_of(column: str, value: str) -> str | None:
    """Translate an operator's word for a rider or a bike.

    >>> category_of("rider", "Subscriber"), category_of("bike_type", "docked_bike")
    ('member', 'classic')
    """
    patterns: dict[str, str] = knowledge.table("categories")[column]
    text = value.strip().lower()
    return next((name for name, pattern in patterns.items() if re.search(pattern, text)), None)


def _by_category(column: str, values: Iterable[str | None]) -> dict[str | None, list[str]]:
    names = [*knowledge.table("categories")[column], None]
    found: dict[str | None, list[str]] = {name: [] for name in names}
    for value in sorted(set(filter(None, values))):
        found[category_of(column, value)].append(value)
    return found
