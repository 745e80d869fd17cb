"""The demo's files of trips and status, put in place by the rules of any other output."""

from pathlib import Path

from bikemeet_ingest.sample import is_generated, write_city
from bikemeet_reports import publish


def generate_trips(
    folder: Path, *, stations: int, trips: int, days: int, seed: int, force: bool = False
) -> list[Path]:
    """Write a generated city into ``folder`` in place of any earlier one, and return its files."""
    earlier = [path.name for path in folder.glob("*") if is_generated(path.name)]
    with publish(folder, supersedes=earlier, force=force) as staging:
        files = write_city(
            staging, stations=stations, trips=trips, days=days, seed=seed, status=True
        )
    return [folder / path.name for path in files]
