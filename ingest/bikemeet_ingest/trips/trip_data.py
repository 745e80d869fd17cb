"""What reading gives: stations, counts between them, and an account of every row."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from bikemeet_ingest.sources.source import ListedStation
from bikemeet_ingest.trips.sharing import check_shares, share_trips
from bikemeet_ingest.trips.tally import Tally, tally_trips
from bikemeet_ingest.trips.totals import count_ends

if TYPE_CHECKING:
    from bikemeet_ingest.status.levels import Status


@dataclass(frozen=True, eq=False, kw_only=True)
class TripData(Tally):
    """Clean trips. The fields last for ever; the rest works only inside ``read_trips``.

    Attributes
    ----------
    stations
        The ends of the counted trips, sorted by id: id, name, lat, lon, docks, merged_ids,
        departures and arrivals; and all_departures and all_arrivals, which ignore the filters.
    od
        The trips between them: origin and dest, as rows of ``stations``, and count.
    trips, rows_read, dropped
        The account of the rows. Always, ``rows_read == trips + sum(dropped.values())``.
    filters
        Which trips are counted.
    has_times, has_bike_ids
        Whether any counted trip has a time of day, and a bike id as well.
    inputs
        What was decided about each table.
    warnings
        What was guessed, mended or lost.
    bad_rows
        The rows that could not be read: file, line and cause.
    not_public
        The names of the depots and test docks that were left out.
    timezone
        The zone that times with an offset were moved to, if there is one.
    zones
        The H3 resolution if the stations are cells, which have no docks.
    listed
        The rows of all station tables.
    status
        The stations' recorded levels, if an archive of status was read.

    Examples
    --------
    >>> from bikemeet_ingest import read_trips
    >>> with read_trips("data") as data:
    ...     data.trips == int(data.stations["departures"].sum())
    True
    """

    rows_read: int
    inputs: list[dict[str, Any]] = field(repr=False)
    warnings: list[str]
    bad_rows: pd.DataFrame = field(repr=False)
    not_public: list[str]
    timezone: str | None = None
    zones: int | None = None
    listed: tuple[ListedStation, ...] = field(default=(), repr=False)
    status: "Status | None" = field(default=None, repr=False)
    _memo_folder: Path | None = field(default=None, repr=False)

    @cached_property
    def calendar(self) -> pd.DataFrame:
        """The trips behind ``dock_events``, by day.

        Returns
        -------
        DataFrame
            ``day`` (since 1970), ``trips``, how many are ``counted``, and of those ``member``,
            ``casual``, ``classic`` and ``electric``, which are NaN where the files do not tell.

        Examples
        --------
        >>> from bikemeet_ingest import read_trips
        >>> with read_trips("data") as data:
        ...     int(data.calendar["counted"].sum()) == data.trips
        True
        """
        return self._timeline.calendar()

    def dock_events(self) -> Iterator[pd.DataFrame]:
        """Yield the departures and returns at each station.

        Every known end of a rider's trip in the period is there, as a dock fills and empties
        whatever the other filters say.

        Yields
        ------
        DataFrame
            ``station`` (a row), ``time`` (local seconds since 1970), ``change`` (-1 or +1) and
            ``counted`` (passes the filters). A batch holds whole stations, sorted by station and
            time, returns first.

        Examples
        --------
        >>> from bikemeet_ingest import read_trips
        >>> with read_trips("data") as data:
        ...     next(data.dock_events()).columns.tolist()
        ['station', 'time', 'change', 'counted']
        """
        return self._timeline.dock_events()

    def bike_trips(self) -> Iterator[pd.DataFrame]:
        """Yield the trips of ``dock_events`` that have a bike id.

        Yields
        ------
        DataFrame
            ``bike``, ``origin``, ``dest``, ``start``, ``end`` and ``counted``. An end that is not
            in ``stations`` is -1. A batch holds whole bikes, each in time order.

        Examples
        --------
        >>> from bikemeet_ingest import read_trips
        >>> with read_trips("data") as data:
        ...     next(data.bike_trips()).columns.tolist()
        ['bike', 'origin', 'dest', 'start', 'end', 'counted']
        """
        return self._timeline.bike_trips()

    def between(self, first: date, last: date) -> Self:
        """Return the data as if the period had been these days, without reading the files again.

        Parameters
        ----------
        first, last
            The first and the last day on which a trip may start.

        Returns
        -------
        TripData

        Raises
        ------
        InputError
            If no trip is left.

        Examples
        --------
        >>> from bikemeet_ingest import read_trips
        >>> with read_trips("data") as data:
        ...     data.between(date(2000, 1, 1), date(2099, 1, 1)).trips == data.trips
        True
        """
        filters = replace(self.filters, from_date=first, to_date=last)
        return replace(self, **vars(tally_trips(self._census, filters)))

    def redirect(self, closed_to_open: Mapping[int, int]) -> Self:
        """Return the data as if all trips of each closed station had used one open station.

        Parameters
        ----------
        closed_to_open
            For each closed station the one that takes its trips, as rows of ``stations``.

        Returns
        -------
        TripData
            Without the closed stations, so its rows are numbered afresh.

        Raises
        ------
        ValueError
            If trips are sent to a closed station.

        Examples
        --------
        >>> from bikemeet_ingest import read_trips
        >>> with read_trips("data") as data:
        ...     len(data.stations) - len(data.redirect({0: 1}).stations)
        1
        """
        return self.share({closed: {target: 1} for closed, target in closed_to_open.items()})

    def share(self, shares: Mapping[int, Mapping[int, float]]) -> Self:
        """Return the data as if the trips of closed stations had been shared among open ones.

        Whole trips are dealt out in the order of their starts, so every stretch of time has
        nearly the given proportions. A round trip stays a round trip.

        Parameters
        ----------
        shares
            For each closed station, the open ones and their weights, which may have any sum.
            Stations are rows of ``stations``.

        Returns
        -------
        TripData
            Without the closed stations, so its rows are numbered afresh.

        Raises
        ------
        ValueError
            If trips are sent to a closed station, or the weights are not positive.

        Examples
        --------
        >>> from bikemeet_ingest import read_trips
        >>> flows = pd.DataFrame({"from": ["A", "B", "C"], "to": ["B", "C", "B"], "trips": 9})
        >>> with read_trips(flows) as data:
        ...     data.share({0: {1: 2, 2: 1}}).stations["departures"].tolist()
        [15, 12]
        """
        check_shares(shares)
        census = self._census
        numbers = np.flatnonzero(self._timeline.rows >= 0).tolist()
        by_number = {
            numbers[closed]: {numbers[row]: weight for row, weight in weights.items()}
            for closed, weights in shares.items()
        }
        table = share_trips(census.database, census.table, by_number)
        ends = count_ends(census.database, table, len(census.stations))
        census = replace(census, table=table, hours=None, ends=ends)
        return replace(self, **vars(tally_trips(census, self.filters)))
