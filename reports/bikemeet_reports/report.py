"""The tables that a report is made from."""

from dataclasses import dataclass
from typing import Any

import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """Finished results. A table that the input cannot give has its columns and no rows.

    docs/outputs.md explains each column and the keys of ``summary``.

    Attributes
    ----------
    stations
        Each station's place, flows and OD-rank.
    od
        The trips between each pair of stations.
    encounters
        Meeting times, for each station of a network and each number of bikes.
    rebalancing
        Each station's need for trucks, the greatest first.
    moves
        The shortest transport from stations that gain bikes to those that lose them.
    hourly
        Each station's trips, and its chances of being empty and full, by the hour of the day.
    distance_decay
        The chance of a trip against its distance, observed and fitted.
    eigenvalues
        The leading eigenvalues of each network's transition matrix.
    bad_rows
        The rows that could not be read.
    districts
        Totals and a ``geometry`` for each district, or None without boundaries.
    summary
        What was read and dropped, the totals, the options and the warnings.
    docks
        The forecast for each station's docks: hours empty and full, riders turned away, targets.
    daily
        The trips of each date, by rider and by bike type.
    outages
        How long each station was really empty and full, or None without station status.

    Examples
    --------
    >>> import bikemeet
    >>> report = bikemeet.analyze("data")
    >>> isinstance(report, Report), report.outages is None
    (True, True)
    """

    stations: pd.DataFrame
    od: pd.DataFrame
    encounters: pd.DataFrame
    rebalancing: pd.DataFrame
    moves: pd.DataFrame
    hourly: pd.DataFrame
    distance_decay: pd.DataFrame
    eigenvalues: pd.DataFrame
    bad_rows: pd.DataFrame
    districts: pd.DataFrame | None
    summary: dict[str, Any]
    docks: pd.DataFrame | None = None
    daily: pd.DataFrame | None = None
    outages: pd.DataFrame | None = None
