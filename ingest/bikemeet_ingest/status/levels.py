"""What reading status gives: each station's level at any time, and an account of every row."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC

import numpy as np
import pandas as pd

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.status.clock import FOLLOWS, Clock
from bikemeet_ingest.status.spells import STATION_SHIFT, Integers, Levels, Spells
from bikemeet_ingest.times import DAY


@dataclass(frozen=True, eq=False, kw_only=True)
class Status:
    """An archive of station status, tied to the stations and the clock of some trips.

    Attributes
    ----------
    name
        The first file, and how many more there are.
    files
        The number of files.
    rows_read
        The rows of the tables, and the stations of the snapshots. It equals the sum of
        ``used_by_day`` and ``dropped``.
    used_by_day
        The rows that give a level, by local day since 1970.
    dropped
        The other rows, by reason.
    skipped
        The name of each snapshot that could not be read, and the cause.
    span
        The local times of the first and the last row, in seconds since 1970, if there are rows.
    clock
        The zone that ties the times to the trips', what told it and how well they agree.
    ids
        The ids of the trips' stations, in the order of their numbers in ``spells``.
    tied
        The ids of those that the archive has.
    strangers
        How many of the archive's ids are of no such station.
    spells
        Each change of level, on the archive's clock.

    Examples
    --------
    >>> from bikemeet_ingest import read_trips
    >>> from bikemeet_ingest.sample import write_city
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     files = write_city(folder, stations=9, trips=600, days=2, layout="new", status=True)
    ...     with read_trips(files) as data:
    ...         status = data.status
    >>> status.dates, status.timezone, status.follows_trips
    (('2024-04-01', '2024-04-02'), 'America/Chicago', True)
    """

    name: str
    files: int
    rows_read: int
    used_by_day: "pd.Series[int]" = field(repr=False)
    dropped: dict[str, int]
    skipped: tuple[tuple[str, str], ...] = field(repr=False)
    span: tuple[int, int] | None
    clock: Clock
    ids: "pd.Index[str]" = field(repr=False)
    tied: frozenset[str] = field(repr=False)
    strangers: int
    spells: Spells = field(repr=False)

    @property
    def follows_trips(self) -> bool | None:
        """Whether the levels change as the trips say; None if too few steps could be compared."""
        return None if self.clock.agreement is None else self.clock.agreement >= FOLLOWS

    @property
    def timezone(self) -> str | None:
        """The zone that the times were moved to; None if they were taken as written."""
        as_written = self.clock.zone is UTC and self.clock.source in ("status", "none")
        return None if as_written else str(self.clock.zone)

    @property
    def dates(self) -> tuple[str, str] | None:
        """The local dates of the first and the last row, in ISO form."""
        if self.span is None:
            return None
        first, last = (str(np.datetime64(seconds // DAY, "D")) for seconds in self.span)
        return first, last

    def check_is_usable(self) -> None:
        """Raise an ``InputError`` if no row could be read, or none is of the trips' stations."""
        if self.span is None:
            raise InputError(
                f"{self.name}: no station's level can be read in this status; it may be cut "
                "short. Save it again."
            )
        if not self.tied:
            raise InputError(
                f"{self.name}: the stations of this status are not those of the trips, so it "
                "cannot be used. It may be of another city. If not, add the feed's "
                "station_information.json, which ties its ids to those of the trips."
            )

    def sample(self, ids: Iterable[str], times: Integers) -> tuple[Levels, Levels]:
        """Return the bikes and the free docks at some stations and times.

        Parameters
        ----------
        ids
            Stations of the trips.
        times
            Local seconds since 1970.

        Returns
        -------
        bikes, docks
            A row for each station and a column for each time. -1 is unknown: in a gap, out of
            service or not in the archive. Docks are also unknown where no return is taken.
        """
        return self._levels_at(ids, self.clock.from_local(np.asarray(times)))

    def _levels_at(self, ids: Iterable[str], own_times: Integers) -> tuple[Levels, Levels]:
        stations = self.ids.get_indexer(pd.Index(list(ids))).astype(np.int64)
        keys = (stations[:, None] << STATION_SHIFT) + own_times
        # Before a station's first spell lies the last of another, or of all, which is unknown.
        found = np.searchsorted(self.spells.key, keys, "right") - 1
        return self.spells.bikes[found], self.spells.docks[found]
