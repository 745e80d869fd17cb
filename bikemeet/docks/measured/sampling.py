"""Stations' levels at regular times, so that shares of samples are shares of time."""

from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bikemeet.city.period import DAY_SECONDS
from bikemeet_ingest import TripData


class Samples(NamedTuple):
    """Levels with a row for each station and a column for each time; -1 is unknown.

    Attributes
    ----------
    times
        Local seconds since 1970.
    bikes, docks
        Bikes ready to ride, and free docks.
    """

    times: NDArray[np.int64]
    bikes: NDArray[np.int16]
    docks: NDArray[np.int16]


def samples(data: TripData, first: date, last: date, minutes: int = 15) -> Samples:
    """Return the levels of ``data.stations`` from midnight of one day to the end of another.

    Parameters
    ----------
    data
        Trips with status.
    first, last
        The days, both included. The trips need not cover them.
    minutes
        The time between samples.

    Returns
    -------
    Samples

    Raises
    ------
    ValueError
        If the trips came without status.

    Examples
    --------
    >>> import pandas as pd
    >>> from bikemeet_ingest import read_trips
    >>> log = pd.DataFrame({"station": ["GC0001"], "time": "2024-04-02 00:30", "free_bikes": 3})
    >>> with read_trips(["data", log]) as data:
    ...     samples(data, date(2024, 4, 2), date(2024, 4, 2)).bikes[0, :4].tolist()
    [-1, -1, 3, -1]
    """
    if data.status is None:
        raise ValueError("these trips have no status")
    start, stop = (np.datetime64(day, "s").astype(np.int64) for day in (first, last))
    times = np.arange(start, stop + DAY_SECONDS, 60 * minutes)
    return Samples(times, *data.status.sample(data.stations["id"], times))
