"""The main job: from trip files to the tables of a report."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

import numpy as np
import pandas as pd

from bikemeet.analysis import summary, tables
from bikemeet.city import districts
from bikemeet.city.closures import close_stations
from bikemeet.city.geography import distance_decay, positions
from bikemeet.city.inputs import Paths, Progress, TripOptions, listed, open_trips, silently, warn
from bikemeet.city.lookup import find_station
from bikemeet.city.period import Period
from bikemeet.engine import Mode
from bikemeet.mobility.chains import BikeChain, chain_holding, find_chains
from bikemeet.mobility.encounters import Motion, bike_counts, encounter_table
from bikemeet.mobility.rates import departure_rates
from bikemeet.rebalancing import forecast_need, plan_moves
from bikemeet_ingest import OptionError
from bikemeet_reports import Report, write_report


@dataclass(frozen=True, eq=False, repr=False)
class Analysis(Report):
    """The results, as DataFrames with the columns of the CSV files, and ``summary``."""

    def __repr__(self) -> str:
        return f"<Analysis of {self.summary['trips']:,} trips at {len(self.stations):,} stations>"

    def write(self, out: str | Path = "bikemeet-report", *, tiles: str = "light") -> Path:
        """Write the whole report into the folder ``out``, and return the path of its page."""
        return write_report(self, out, tiles=tiles)


def analyze(
    paths: Paths,
    *,
    bikes: int | str | Iterable[int] | None = None,
    mode: Mode = "sync",
    start: str | Iterable[str] | None = None,
    close: str | Iterable[str] | None = None,
    trips_per_bike: float | None = None,
    table_days: float | None = None,
    boundaries: str | Path | None = None,
    progress: Progress = silently,
    **options: Unpack[TripOptions],
) -> Analysis:
    """Analyse files, folders or stores of trips.

    The keywords are the options of ``bikemeet analyze``; ``--from`` and ``--to`` are ``from_date``
    and ``to_date``. ``bikes`` defaults to 2 and 3. ``progress`` is told of each stage as it starts.
    Input that cannot be used raises ``InputError``.
    """
    motion, starts, closed = Motion(mode, trips_per_bike), listed(start), listed(close)
    counts = bike_counts(bikes, len(starts))
    if table_days is not None and not 0 < table_days < math.inf:
        raise OptionError(f"--table-days {table_days:g}: give a number above 0.")
    areas = None if boundaries is None else districts.read_boundaries(boundaries)

    with open_trips(paths, options, progress) as as_read:
        data, closures = close_stations(as_read, closed)
        start_rows = [find_station(data.stations, name, "--start") for name in starts]
        chains = find_chains(data)
        home = chain_holding(chains, start_rows, data.stations["name"]) if starts else None
        progress("Replaying the docks")
        period = Period.of(data)
        forecast = forecast_need(data, period, table_days=table_days, system=as_read.stations)
        rates = departure_rates(data, period, trips_per_bike) if mode == "continuous" else None

    progress("Computing encounter times")
    stations = tables.station_table(data, chains)
    encounters = encounter_table(
        stations, chains, counts=counts, motion=motion, rates=rates, starts=start_rows
    )
    progress("Planning truck moves")
    networks, places, need = [chain.network for chain in chains], positions(stations), forecast.need
    surplus = need["net_per_day"].where(need["status"] != "closed", 0).to_numpy()
    moves = plan_moves(stations, surplus, places, networks)
    decay = distance_decay(networks, places)
    if areas is not None:
        stations["district"] = districts.locate(stations, areas)

    used = {
        "bikes": counts,
        "mode": mode,
        "start": starts,
        "close": closed,
        "trips_per_bike": trips_per_bike,
        "table_days": table_days,
        "boundaries": boundaries,
        **options,
    }
    warnings = _warnings(stations, chains, home)
    if table_days and period:
        warnings.append("--table-days was not needed: the trips have times, which give the days.")
    warn(data.warnings + warnings)
    return Analysis(
        stations=stations,
        od=tables.od_table(data, chains),
        encounters=encounters,
        rebalancing=tables.rebalancing_table(stations, need, encounters),
        moves=moves,
        hourly=forecast.hourly,
        distance_decay=decay.table,
        eigenvalues=tables.eigenvalue_table(chains),
        bad_rows=data.bad_rows,
        districts=None if areas is None else districts.district_table(stations, need, areas),
        summary={
            **summary.describe_input(data, period),
            "networks": [chain.describe(stations["name"]) for chain in chains],
            "options": {
                name: summary.as_json(value)
                for name, value in used.items()
                if value not in (None, [])
            },
            "starts": stations.loc[start_rows, ["id", "name"]].to_dict("records"),
            "closed": closures,
            "rebalancing": forecast.describe(moves),
            "rates": rates and rates.describe(),
            "fits": summary.describe_fits(stations, encounters, decay),
            "warnings": data.warnings + warnings,
        },
    )


def _warnings(stations: pd.DataFrame, chains: list[BikeChain], home: BikeChain | None) -> list[str]:
    warnings = []
    if not chains:
        warnings.append(
            "The trips are too few to link stations into a network, so there are flows but no "
            "OD-rank, encounter times or truck moves. Add trips or loosen the filters."
        )
    if home and len(chains) > 1:
        warnings.append(
            f"--start applies to network {home.network.number}; the others use stationary starts."
        )
    unplaced = stations["network"].notna() & stations["lat"].isna()
    if unplaced.any() and stations["lat"].notna().any():
        warnings.append(
            f"Stations of unknown place take no part in the truck moves: {np.sum(unplaced):,}, "
            f"such as {stations.loc[unplaced, 'name'].iloc[0]}. Give places with --stations."
        )
    if "district" in stations and (stations["district"] == districts.OUTSIDE).all():
        warnings.append("No station lies within the --boundaries. Are they of this city?")
    return warnings
