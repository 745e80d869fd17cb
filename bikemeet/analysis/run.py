"""From the options and files of an analysis to its tables and summary."""

import math
from collections.abc import Iterable
from contextlib import ExitStack
from numbers import Real
from typing import Unpack

import numpy as np
import pandas as pd

from bikemeet.analysis import summary, tables
from bikemeet.analysis.models import run_models
from bikemeet.analysis.result import Analysis
from bikemeet.analysis.what_ifs import describe_closure
from bikemeet.city.closures import close_stations, closure_warnings, plan_closures
from bikemeet.city.dock_counts import DockCounts, Docks
from bikemeet.city.extent import in_system
from bikemeet.city.inputs import (
    Boundaries,
    Paths,
    Progress,
    TripOptions,
    listed,
    open_trips,
    silently,
    warn,
)
from bikemeet.city.lookup import find_station
from bikemeet.city.period import Period
from bikemeet.docks import DockOptions
from bikemeet.docks.measured import measure, status_summary, status_warnings
from bikemeet.engine import Mode
from bikemeet.mobility.chains import BikeChain
from bikemeet.mobility.encounters import Motion, bike_counts
from bikemeet.mobility.rates import departure_rates
from bikemeet.rebalancing.run import Unfinished, begin_forecast
from bikemeet_ingest import OptionError
from bikemeet_ingest.options import check_type
from bikemeet_ingest.progress import Advance


def analyze(
    paths: Paths,
    *,
    bikes: int | str | Iterable[int] | None = None,
    mode: Mode = "sync",
    start: str | Iterable[str] | None = None,
    close: str | Iterable[str] | None = None,
    docks: Docks | None = None,
    trips_per_bike: float | None = None,
    table_days: float | None = None,
    boundaries: Boundaries | None = None,
    progress: Progress = silently,
    **options: Unpack[TripOptions],
) -> Analysis:
    """Find when stations run empty or full, what trucks must do, and where bikes meet.

    Wherever a path is taken, so is a DataFrame or GeoDataFrame, which is left as it is. A station
    is given by its id or its name.

    Parameters
    ----------
    paths
        Trips or an origin-destination table: files, zips, folders, stores or frames, one or
        several. Station tables and status among them are recognised.
    bikes
        How many bikes meet: one number or several, up to 20. By default 2 and 3.
    mode
        ``"sync"``: all bikes move at each step. ``"async"``: one does. ``"continuous"``: each
        moves at its own pace, and times are in hours.
    start
        The station where each bike starts, or one for all. By default they start at random, where
        bikes tend to be.
    close
        What if these stations closed: their trips go to those within a short walk.
    docks
        A number: the size of stations whose size is unknown. A mapping from station to number:
        what if they had so many docks. A list may hold both.
    trips_per_bike
        A bike's trips a day, which turn steps into days. By default from bike ids, or else 4.
    table_days
        The number of days behind a table that has no times.
    boundaries
        Polygons of districts, to draw and to add up by.
    progress
        A function that is given the name of each stage.
    stations
        A table or GBFS feed of places and dock counts, which outranks those among ``paths``.
    status
        Archives of station status, to measure real outages and sharpen the forecast.
    zones
        Count trips by the H3 cells of this resolution that hold their coordinates.
    column
        The header that plays a role, such as ``{"start_time": "Begin"}``.
    day_first
        Whether 01/06/2024 is in June, where the files leave it open.
    timezone
        Local time, such as ``"Europe/Oslo"``. By default that of the stations' place.
    encoding
        The code page of text that is not Unicode, such as ``"cp1250"``.
    from_date, to_date
        The first and the last day to count: dates, or text such as ``"2024-06-30"``.
    hours
        Count trips that start in these hours: ``(7, 10)`` or ``"7-10"`` is 07:00 up to 10:00.
    days
        Count these days: ``"weekdays"``, ``"weekends"``, or a list such as ``["fri", "sat"]``.
    rider
        Count only ``"member"`` or ``"casual"`` riders.
    bike_type
        Count only ``"classic"`` or ``"electric"`` bikes.
    min_trips
        Leave out stations with fewer departures plus arrivals.

    Returns
    -------
    Analysis
        The tables, with ``write``, ``map`` and ways into geopandas, networkx and the engine.

    Raises
    ------
    InputError
        If the input cannot be used, or names no such station.
    OptionError
        If an argument has the wrong type or makes no sense.

    Warns
    -----
    DataWarning
        For each entry of ``summary["warnings"]``.

    Examples
    --------
    >>> morning = analyze("data", days="weekdays", hours=(7, 10), docks={"GC0001": 60})
    >>> morning.docks.loc[0, ["id", "docks", "docks_source"]].tolist()
    ['GC0001', np.int64(60), 'what-if']
    """
    motion, starts, closed = Motion(mode, trips_per_bike), listed(start), listed(close)
    counts, sizes = bike_counts(bikes, len(starts)), DockCounts.parse(docks)
    _check_table_days(table_days)
    areas = None
    if boundaries is not None:
        from bikemeet.city import districts  # Only these need geopandas, which is slow to load.

        areas = districts.read_boundaries(boundaries)

    with ExitStack() as reading:
        as_read = reading.enter_context(open_trips(paths, options, progress))
        inside = in_system(as_read)
        closures = plan_closures(as_read.stations, inside, closed)
        data = close_stations(as_read, closures)
        start_rows = [find_station(data.stations, name, "--start") for name in starts]
        dock_options = DockOptions(sizes.default, sizes.by_row(as_read.stations))
        period = Period.of(data)
        measured = measure(as_read, period)
        left_open = pd.Index(as_read.stations["id"]).get_indexer(pd.Index(data.stations["id"]))
        # Stays are timed before closures, after which a bike may arrive here and leave there.
        rates = departure_rates(as_read, period, trips_per_bike).at(left_open)
        daily = tables.daily_table(data, period) if period else None
        status = status_summary(as_read, measured)
        warnings = [*data.warnings, *status_warnings(as_read, period, measured)]

        def replay(advance: Advance) -> Unfinished:
            with reading.pop_all():  # The last use of the trips, whose memory the engine may need.
                return begin_forecast(
                    as_read, inside, dock_options, data, measured, table_days, advance
                )

        found = run_models(
            data,
            replay,
            counts=counts,
            motion=motion,
            rates=rates,
            starts=start_rows,
            progress=progress,
        )

    stations, encounters, forecast = found.stations, found.encounters, found.forecast
    outages, by_district = measured.outages if measured else None, None
    warnings += _warnings(stations, found.chains, found.home)
    is_inside = inside[left_open]
    if areas is None:
        stations = stations.assign(in_system=is_inside)
    else:
        stations = stations.assign(district=districts.locate(stations, areas), in_system=is_inside)
        by_district = districts.district_table(
            stations, forecast.need, forecast.docks, outages, areas
        )
        warnings += districts.coverage_warnings(stations)
    warnings += closure_warnings(closures, as_read.stations["name"])
    if table_days and period:
        warnings.append("--table-days was not needed: the trips have times, which give the days.")
    warn(warnings)
    used = {
        "bikes": counts,
        "mode": mode,
        "start": starts,
        "close": closed,
        "docks": sizes.as_typed(),
        "trips_per_bike": trips_per_bike,
        "table_days": table_days,
        "boundaries": boundaries,
    }
    return Analysis(
        stations=stations,
        od=found.od,
        encounters=encounters,
        rebalancing=tables.rebalancing_table(stations, forecast.need, encounters),
        moves=found.moves,
        hourly=forecast.hourly,
        distance_decay=found.decay.table,
        eigenvalues=found.eigenvalues,
        bad_rows=data.bad_rows,
        districts=by_district,
        summary={
            **summary.describe_input(data, period, stations["in_system"]),
            "networks": [chain.describe(stations["name"]) for chain in found.chains],
            "options": summary.describe_options({**used, **options}, data.filters),
            "starts": stations.loc[start_rows, ["id", "name"]].to_dict("records"),
            "closed": [describe_closure(c, as_read.stations, period, forecast) for c in closures],
            "rebalancing": forecast.describe(found.moves),
            "docks": forecast.docks_summary,
            "status": status,
            "rates": rates.describe() if mode == "continuous" else None,
            "pace": rates.pace(),
            "fits": summary.describe_fits(stations, encounters, found.decay),
            "warnings": list(dict.fromkeys(warnings)),
        },
        docks=forecast.docks,
        daily=daily,
        outages=outages,
        _per_hour=pd.Series(rates.per_hour, stations["id"]),
    )


def _check_table_days(days: float | None) -> None:
    if days is not None:
        check_type("table_days", days, Real, "a number")
        if not 0 < days < math.inf:
            raise OptionError(f"--table-days {days:g}: give a number above 0.")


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
    return warnings
