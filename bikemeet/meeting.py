"""When and where bikes that start at given stations meet."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Unpack

import pandas as pd

from bikemeet.city.inputs import Paths, Progress, TripOptions, listed, open_trips, silently
from bikemeet.city.lookup import find_station
from bikemeet.city.period import Period
from bikemeet.city.ranking import ranks
from bikemeet.engine import Mode
from bikemeet.engine.inputs import MAX_WALKERS
from bikemeet.mobility.chains import chain_holding, find_chains
from bikemeet.mobility.encounters import Motion
from bikemeet.mobility.rates import departure_rates
from bikemeet_ingest import OptionError


@dataclass(frozen=True, eq=False)
class Meeting:
    mean_time: float
    """Until the bikes first stand together anywhere; inf if they never do."""
    stations: pd.DataFrame
    """Likeliest first: id, name, the ``probability`` that the first meeting is there, and the
    ``mean_time`` and ``sd_time`` until they meet there, first meeting or not."""
    summary: dict[str, Any]
    """starts, mode, unit, rates, warnings, and ``at``: the row of the station asked for."""


def meet(
    paths: Paths,
    *,
    start: Iterable[str],
    at: str | None = None,
    mode: Mode = "sync",
    trips_per_bike: float | None = None,
    progress: Progress = silently,
    **options: Unpack[TripOptions],
) -> Meeting:
    """Follow a bike from each station in ``start``. Other keywords are as for ``analyze``."""
    motion, starts = Motion(mode, trips_per_bike), listed(start)
    if not 2 <= len(starts) <= MAX_WALKERS:
        raise OptionError(
            f"give --start once for each of 2 to {MAX_WALKERS} bikes; got {len(starts)}."
        )
    with open_trips(paths, options, progress) as data:
        rows = [find_station(data.stations, name, "--start") for name in starts]
        goal = [find_station(data.stations, name, "--at") for name in listed(at)]
        chain = chain_holding(find_chains(data), rows + goal, data.stations["name"])
        rates = (
            departure_rates(data, Period.of(data), trips_per_bike) if mode == "continuous" else None
        )
    progress("Computing the meeting")
    bikes = chain.bikes(len(rows), mode, rates)
    first = bikes.first_meeting(rows)
    names = data.stations[["id", "name"]]
    stations = names.iloc[chain.rows].assign(
        probability=first.where,
        mean_time=bikes.encounter_times(rows),
        sd_time=bikes.encounter_sd(rows),
    )
    summary = {
        "starts": names.iloc[rows].to_dict("records"),
        "at": stations.loc[goal].to_dict("records")[0] if goal else None,
        "mode": mode,
        "unit": motion.unit,
        "rates": rates and rates.describe(),
        "warnings": data.warnings,
    }
    order = ranks(-first.where.to_numpy()).argsort()
    return Meeting(first.mean_time, stations.iloc[order].reset_index(drop=True), summary)
