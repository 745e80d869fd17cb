"""What reading gives: stations, counts between them, and an account of every row."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from bikemeet_ingest.trips.tally import Tally, tally_trips


@dataclass(frozen=True, eq=False, kw_only=True)
class TripData(Tally):
    """Clean trips. The fields last for ever; the rest works only inside ``read_trips``.

    ``stations`` (id, name, lat, lon, docks, merged_ids, departures, arrivals) is sorted by id and
    holds the ends of the counted trips. ``od`` (origin, dest, count) refers to its rows.
    Always, ``rows_read == trips + sum(dropped.values())``.
    """

    rows_read: int
    inputs: list[dict[str, Any]] = field(repr=False)
    warnings: list[str]
    bad_rows: pd.DataFrame = field(repr=False)
    not_public: list[str]

    @cached_property
    def calendar(self) -> pd.DataFrame:
        """For each day (since 1970) the trips behind ``dock_events``, and how many are counted."""
        return self._timeline.calendar()

    def dock_events(self) -> Iterator[pd.DataFrame]:
        """Yield departures and returns as station, time, change (-1 or +1) and counted.

        Times are local seconds since 1970. Every known end of a trip in the period is there, as
        a dock fills and empties whatever the other filters say; ``counted`` marks those that pass
        them. A batch holds whole stations, sorted by station and time, returns first.
        """
        return self._timeline.dock_events()

    def bike_trips(self) -> Iterator[pd.DataFrame]:
        """Yield the same trips, where they have a bike id: bike, origin, dest, start, end, counted.

        An end that is not in ``stations`` is -1. A batch holds whole bikes, each in time order.
        """
        return self._timeline.bike_trips()

    def between(self, first: date, last: date) -> Self:
        """Return the data as if the period had been these days, without reading the files again."""
        filters = replace(self.filters, from_date=first, to_date=last)
        return replace(self, **vars(tally_trips(self._census, filters)))

    def redirect(self, closed_to_open: Mapping[int, int]) -> Self:
        """Return the data as if the trips of closed stations had used open ones, given by row."""
        if closed_to_open.keys() & set(closed_to_open.values()):
            raise ValueError("trips cannot be sent to a station that is itself closed")
        numbers = pd.Index(self._census.stations["id"]).get_indexer(pd.Index(self.stations["id"]))
        targets = np.arange(len(self._census.stations))
        targets[numbers[list(closed_to_open)]] = numbers[list(closed_to_open.values())]
        census = replace(self._census, stand_ins=targets[self._census.stand_ins])
        return replace(self, **vars(tally_trips(census, self.filters)))
