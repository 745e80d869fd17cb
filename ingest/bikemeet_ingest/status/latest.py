"""The levels of one snapshot, for looking ahead from them."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from bikemeet_ingest.errors import InputError, os_errors_explained
from bikemeet_ingest.options import NO_OPTIONS, ReadOptions
from bikemeet_ingest.sources.reader import open_reader
from bikemeet_ingest.status.archive import StatusArchive
from bikemeet_ingest.status.assembly import assemble_status
from bikemeet_ingest.status.messages import archive_warnings

if TYPE_CHECKING:
    from bikemeet_ingest.trips.trip_data import TripData


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Every station's level at one moment.

    Attributes
    ----------
    file
        Where it was read from.
    time
        The moment, in local time and without a zone.
    timezone
        The zone of that time; None if the file gave it in local time.
    levels
        A row for each of the trips' stations: ``bikes`` and ``free_docks``, NaN where unknown or
        out of service, and whether the snapshot has the station at all (``listed``).
    unknown_stations
        How many of its stations are not in the trips.
    warnings
        What was skipped or looks wrong.
    """

    file: str
    time: pd.Timestamp
    timezone: str | None
    levels: pd.DataFrame = field(repr=False)
    unknown_stations: int
    warnings: list[str]


def read_snapshot(
    now: str | Path | pd.DataFrame, data: "TripData", options: ReadOptions = NO_OPTIONS
) -> Snapshot:
    """Read the latest levels in some status, whatever its dates.

    Parameters
    ----------
    now
        A snapshot, or an archive in any form.
    data
        The trips, inside ``read_trips``.
    options
        How to read the file, if it is ambiguous.

    Returns
    -------
    Snapshot
        The levels in the order of ``data.stations``.

    Raises
    ------
    InputError
        If there is no readable status, it is of another city, or nothing tells the time zone.

    Examples
    --------
    >>> from bikemeet_ingest import read_trips
    >>> now = pd.DataFrame({"station_id": ["GC0001"], "time": "2024-04-15 08:00", "free_bikes": 4})
    >>> with read_trips(["data"]) as data:
    ...     snapshot = read_snapshot(now, data)
    >>> snapshot.time.hour, int(snapshot.levels["bikes"][0])
    (8, 4)
    """
    with open_reader(replace(options, status=(now,)), None) as reader, os_errors_explained():
        archive = StatusArchive(reader)
        listed = [entry for source in archive.read([]) for entry in source.stations]
        status, passed_over = assemble_status(
            archive.survey,
            replace(data, listed=(*data.listed, *listed)),
            zone_was_given=options.timezone is not None,
            any_dates=True,
        )
    status.check_is_usable()
    if status.clock.source == "none":
        raise InputError(
            f"{status.name}: its time is in UTC, and the stations have no places that tell the "
            "time zone. Pass --timezone, as in Europe/Oslo."
        )
    ids = data.stations["id"]
    last = np.array([archive.survey.ids["last"].max()], np.int64)
    latest = status._levels_at(ids, last)
    bikes, docks = (np.where(level[:, 0] < 0, np.nan, level[:, 0]) for level in latest)
    return Snapshot(
        file=status.name,
        time=pd.Timestamp(status.clock.to_local(last)[0], unit="s"),
        timezone=status.timezone,
        levels=pd.DataFrame({"bikes": bikes, "free_docks": docks, "listed": ids.isin(status.tied)}),
        unknown_stations=status.strangers,
        warnings=list(archive_warnings(status, passed_over)),
    )
