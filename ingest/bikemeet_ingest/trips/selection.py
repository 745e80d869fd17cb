"""Apply the user's filters, and say when the files cannot answer one."""

from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.filters import Filters
from bikemeet_ingest.sources.source import Source, name_files
from bikemeet_ingest.times import DAY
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


def select_trips(database: Database, trips: Path, hours: Path, filters: Filters) -> None:
    """Create the views ``trips`` and ``hours``, which mark the rows that pass the filters."""
    database.view("all_trips", trips)
    database.view("all_hours", hours)
    conditions = ["true"]
    if filters.hours:
        conditions += ["has_clock", _among(filters.hours, 24, DAY // 24)]
    if filters.days:
        # Days count from Monday, and 1970 began on a Thursday.
        conditions.append(_among({(day - 3) % 7 for day in filters.days}, 7, DAY))
    if filters.rider:
        conditions.append("is_member" if filters.rider == "member" else "NOT is_member")
    if filters.bike_type:
        conditions.append("is_electric" if filters.bike_type == "electric" else "NOT is_electric")
    database.run(sql("selected_trips", conditions=" AND ".join(conditions)))


def _among(chosen: Collection[int], cycle: int, seconds: int) -> str:
    """Test that a trip starts in one of the chosen hours or days of a cycle, a run at a time.

    >>> _among({7, 8, 9}, 24, 3600)
    '(started % 86400 BETWEEN 25200 AND 35999)'
    """
    firsts = sorted(number for number in chosen if number - 1 not in chosen)
    stops = sorted(number + 1 for number in chosen if number + 1 not in chosen)
    runs = (
        f"started % {cycle * seconds} BETWEEN {first * seconds} AND {stop * seconds - 1}"
        for first, stop in zip(firsts, stops, strict=True)
    )
    return f"({' OR '.join(runs)})"


def _lacking(parts: Sequence[Part], has: Callable[[Part], bool]) -> list[Source]:
    return [part.source for part in parts if part.rows and not has(part)]
