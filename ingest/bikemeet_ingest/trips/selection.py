"""Apply the user's filters, and say when the files cannot answer one."""

from collections.abc import Callable, Sequence
from pathlib import Path

from bikemeet_ingest.database import Database, literal_path, sql
from bikemeet_ingest.filters import Filters
from bikemeet_ingest.sources.source import Source, name_files
from bikemeet_ingest.trips.categories import Categories
from bikemeet_ingest.trips.parts import Part

# What each filter needs, and how to tell that a part has it.
_NEEDS: dict[str, tuple[str, Callable[[Part], bool]]] = {
    "--from": ("start times", lambda part: part.timed_rows > 0),
    "--to": ("start times", lambda part: part.timed_rows > 0),
    "--days": ("start times", lambda part: part.timed_rows > 0),
    "--hours": ("start times with the hour", lambda part: part.has_clock),
    "--rider": ("a rider column", lambda part: "rider" in part.source.columns),
    "--bike-type": ("a bike_type column", lambda part: "bike_type" in part.source.columns),
}


def filter_refusals(parts: Sequence[Part]) -> dict[str, str]:
    """Return the error for each filter that no file can answer."""
    filled = sum(part.rows > 0 for part in parts)
    return {
        option: f"{name_files(lacking)}: {option} needs {need}, which the trips lack.\n"
        f"Leave out {option}, or name the column with --column ROLE=HEADER."
        for option, (need, has) in _NEEDS.items()
        if 0 < len(lacking := _lacking(parts, has)) == filled
    }


def filter_warnings(parts: Sequence[Part], categories: Categories) -> dict[str, list[str]]:
    """Say for each filter which files, and which words, cannot answer it."""
    warnings: dict[str, list[str]] = {option: [] for option in _NEEDS}
    for option, (need, has) in _NEEDS.items():
        if lacking := _lacking(parts, has):
            warnings[option].append(
                f"{name_files(lacking)}: {option} needs {need}, so all of these trips are filtered."
            )
    for column, unknown in categories.unknown.items():
        if unknown:
            warnings[f"--{column.replace('_', '-')}"].append(
                f"Trips whose {column} is {', '.join(map(repr, unknown[:5]))}"
                f"{' and more' * (len(unknown) > 5)} are filtered: it is not known what that means."
            )
    return warnings


def select_trips(database: Database, trips: Path, filters: Filters) -> None:
    """Create the view ``trips``, in which those that pass the filters are ``selected``."""
    database.define(
        trips_file=literal_path(trips),
        hour_bits=filters.hours and sum(1 << hour for hour in filters.hours),
        day_bits=filters.days and sum(1 << day for day in filters.days),
        wants_member=filters.rider and filters.rider == "member",
        wants_electric=filters.bike_type and filters.bike_type == "electric",
    )
    database.run(sql("selected_trips"))


def _lacking(parts: Sequence[Part], has: Callable[[Part], bool]) -> list[Source]:
    return [part.source for part in parts if part.rows and not has(part)]
