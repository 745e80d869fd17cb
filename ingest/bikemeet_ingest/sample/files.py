"""Writing a generated city's trips, a file for each month and layout."""

from collections.abc import Iterable
from datetime import date, timedelta
from importlib.resources import files
from itertools import groupby
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from bikemeet_ingest.database import open_database
from bikemeet_ingest.errors import OptionError
from bikemeet_ingest.files.discovery import GENERATED_PREFIX
from bikemeet_ingest.limits import MAX_STATIONS
from bikemeet_ingest.sample.city import lay_out_stations
from bikemeet_ingest.sample.demand import ride_days
from bikemeet_ingest.sample.fleet import Fleet
from bikemeet_ingest.sample.status import poll_times, write_status

FIRST_DAY = date(2024, 4, 1)
# A station's docks for each of a day's departures, and the bikes on a truck. The new layout, whose
# trips show no bikes, comes with less of both, so that its status has outages as real ones do.
_SERVICE = {"old": (1.5, 4), "new": (0.9, 1)}


def write_city(
    folder: str | Path,
    *,
    stations: int = 60,
    trips: int = 60_000,
    days: int = 91,
    layout: Literal["old", "new", "both"] = "both",
    seed: int = 0,
    status: bool = False,
) -> list[Path]:
    """Write a city's trips from 1 April 2024 on, and return the files.

    Parameters
    ----------
    folder
        Where to write; it is made if need be.
    stations, trips, days
        The size of the city, its trips in all, and the days that they cover.
    layout
        Citi Bike's old layout has bike ids, which show the trucks' moves. With ``both``, the last
        third of the days is in the new one and every station changes its id, as in 2021.
    seed
        The same arguments give the same bytes.
    status
        Whether to write the station status of the last layout's last four weeks too: a long table,
        and one morning's GBFS snapshot. The trips are the same either way.

    Returns
    -------
    list of Path
        The files of trips in order of time, then those of status.

    Raises
    ------
    OptionError
        If no such city can be.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     [path.name for path in write_city(folder, stations=5, trips=50, days=1)]
    ['generated-20240401-tripdata.csv']
    """
    if not 2 <= stations <= MAX_STATIONS or trips < 1 or days < 1 or seed < 0:
        raise OptionError(
            f"a generated city needs 2 to {MAX_STATIONS:,} stations, at least one trip and one "
            "day, and a seed of 0 or more"
        )
    Path(folder).mkdir(parents=True, exist_ok=True)
    city_rng, demand_rng, truck_rng = np.random.default_rng(seed).spawn(3)
    city = lay_out_stations(stations, city_rng)
    calendar = [FIRST_DAY + timedelta(number) for number in range(days)]
    old_days = {"old": days, "new": 0, "both": round(2 * days / 3)}[layout]
    polls = poll_times(calendar[old_days:] or calendar)
    polled = "new" if old_days < days else "old"
    fleets = {
        form: Fleet(stations, max(8, round(size * trips / days / stations)), load, truck_rng)
        for form, (size, load) in _SERVICE.items()
    }
    if status:
        fleets[polled].poll_at(polls.to_numpy().astype(np.int64).tolist())

    def file_of(day: date) -> tuple[date, str]:
        return day.replace(day=1), "old" if (day - FIRST_DAY).days < old_days else "new"

    rides = ride_days(city, calendar, trips, demand_rng)
    paths = []
    for (_, form), group in groupby(calendar, file_of):
        span = list(group)
        batches = (next(rides) for _ in span)
        if form == "old" or status:
            batches = (batch.assign(bike=fleets[form].assign(batch)) for batch in batches)
        paths.append(Path(folder, f"{GENERATED_PREFIX}{span[0]:%Y%m%d}-tripdata.csv"))
        _write_file(paths[-1], form, city, batches)
    if status:
        paths += write_status(Path(folder), city[f"{polled}_id"], polls, fleets[polled])
    return paths


def is_generated(file: str) -> bool:
    """Tell a generated file by its name, so that its report can say so.

    Parameters
    ----------
    file
        A name or a path.

    Examples
    --------
    >>> is_generated("data/generated-20240401-tripdata.csv")
    True
    """
    return Path(file).name.startswith(GENERATED_PREFIX)


def _write_file(path: Path, form: str, city: pd.DataFrame, days: Iterable[pd.DataFrame]) -> None:
    query = files(__package__).joinpath(f"{form}_layout.sql").read_text(encoding="utf-8")
    with open_database() as database:
        database.load("stations", city)
        for day in days:
            database.load("one_day", day)
            database.run("CREATE TABLE IF NOT EXISTS trips AS FROM one_day LIMIT 0")
            database.run("INSERT INTO trips FROM one_day")
        database.run("SET preserve_insertion_order = true")
        database.run(query, path=str(path.resolve()))
