"""The time that each station was really empty and full, and the trips that this probably lost."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.city.period import DAY_SECONDS, HOUR_SECONDS, Period
from bikemeet.docks.measured.shares import SAMPLES_AN_HOUR, Counts, Floats, count_samples, share
from bikemeet_ingest import TripData

LEAST_SERVED = 0.2
"""An hour's trips are scaled up as if the station could serve at least this share of it."""


@dataclass(frozen=True, eq=False)
class Measured:
    """What the status shows of the stations of some trips. Arrays have a row for each station.

    Attributes
    ----------
    days
        The days on which something was seen, counted from 1970.
    empty_seen, full_seen
        For each hour of the day, the share of the known time without a bike, or a free dock.
        NaN where no time is known.
    hours_seen
        For each hour of the day, the hours of known time.
    docks
        The median of bikes plus free docks; NaN if unknown.
    trusted
        False if the levels do not follow the trips.
    outages
        The table ``outages.csv``, with a row for each station that was seen; None if the status
        is a single snapshot.
    """

    days: NDArray[np.int64]
    empty_seen: Floats = field(repr=False)
    full_seen: Floats = field(repr=False)
    hours_seen: Floats = field(repr=False)
    docks: Floats = field(repr=False)
    trusted: bool
    outages: pd.DataFrame | None = field(repr=False)


def measure(data: TripData, period: Period | None) -> Measured | None:
    """Measure the outages on the days of the trips, in the hours that their filters choose.

    Parameters
    ----------
    data
        Trips, inside ``read_trips``.
    period
        Their days. Trips without times are measured on all days of the status.

    Returns
    -------
    Measured or None
        None without status, or if it shows no station on those days.

    Examples
    --------
    >>> from bikemeet_ingest import read_trips
    >>> from bikemeet_ingest.sample import write_city
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     files = write_city(folder, stations=9, trips=600, days=2, status=True)
    ...     with read_trips(files) as data:
    ...         outages = measure(data, Period.of(data)).outages
    >>> bool(outages["empty_share"].ge(outages["cluster_empty_share"]).all())
    True
    """
    status = data.status
    if status is None or status.used_by_day.empty:
        return None
    days = status.used_by_day.index.to_numpy()
    days = np.intersect1d(np.union1d(days, days + 1), period.days) if period else days
    hours = np.isin(np.arange(24), list(data.filters.hours or range(24)))
    counts = count_samples(data, days, hours)
    known, out = (samples.sum(axis=2, dtype=float) for samples in (counts.known, counts.out))
    if not (most := known[0][:, hours].sum(axis=1).max()):
        return None
    if most == 1:  # A single snapshot tells the sizes of stations, but no share of time.
        known[:] = 0
    empty, full = share(out, known)
    lost = _lost_trips(data, days, counts) if period else np.full_like(known, np.nan)
    return Measured(
        days=days[counts.known[0].any(axis=(0, 2))],
        empty_seen=empty,
        full_seen=full,
        hours_seen=known[0] / SAMPLES_AN_HOUR,
        docks=counts.size,
        trusted=status.follows_trips is not False,
        outages=_table(data.stations, counts, hours, lost) if most > 1 else None,
    )


def _lost_trips(data: TripData, days: NDArray[np.int64], counts: Counts) -> Floats:
    """Return the departures and the returns lost a day, by station and hour.

    Riders are taken to come at the same rate whether or not the station can serve them. Trips
    count only as far as the status of their hour is known.
    """
    served = np.zeros((2, len(data.stations), 24))
    for events in data.dock_events():
        time = events["time"].to_numpy()
        column = np.searchsorted(days, time // DAY_SECONDS).clip(max=len(days) - 1)
        kept = events["counted"].to_numpy() & (days[column] == time // DAY_SECONDS)
        side = (events["change"].to_numpy()[kept] > 0).astype(np.intp)
        station, hour = events["station"].to_numpy()[kept], time[kept] // HOUR_SECONDS % 24
        seen = counts.known[side, station, column[kept], hour].astype(float)
        np.add.at(served, (side, station, hour), seen)
    known, out = (samples.sum(axis=2, dtype=float) for samples in (counts.known, counts.out))
    return share(served, known) * (1 / np.maximum(1 - share(out, known), LEAST_SERVED) - 1)


def _table(
    stations: pd.DataFrame, counts: Counts, hours: NDArray[np.bool_], lost: Floats
) -> pd.DataFrame:
    known, out, all_out = (
        samples[..., hours].sum(axis=(2, 3), dtype=float)
        for samples in (counts.known, counts.out, counts.all_out)
    )
    empty, full = share(out, known)
    cluster_empty, cluster_full = np.where(
        np.isnan(counts.neighbours), np.nan, share(all_out, known)
    )
    lost = lost[..., hours]
    # A few hours of the day say nothing of a whole one.
    is_partial = np.isnan(lost).mean(axis=2) > 0.5
    departures, returns = np.where(is_partial, np.nan, np.nansum(lost, axis=2))
    table = (
        stations[["id", "name"]]
        .assign(
            hours_seen=known[0] / SAMPLES_AN_HOUR,
            empty_share=empty,
            full_share=full,
            cluster_empty_share=cluster_empty,
            cluster_full_share=cluster_full,
            longest_outage_hours=counts.longest / SAMPLES_AN_HOUR,
            lost_departures_per_day=departures,
            lost_returns_per_day=returns,
            neighbours=counts.neighbours,
            docks_seen=counts.size,
        )
        .astype({"neighbours": "Int64", "docks_seen": "Int64"})
    )
    return table[table["hours_seen"] > 0].reset_index(drop=True)
