"""The tables of an analysis that join results to stations."""

import numpy as np
import pandas as pd

from bikemeet.city.period import Period, to_date
from bikemeet.city.ranking import ranks
from bikemeet.mobility.chains import BikeChain
from bikemeet.mobility.intervals import FEW_TRIPS, log_interval
from bikemeet_ingest import TripData

_REBALANCING = [
    *("rank", "id", "name", "lat", "lon", "encounter_rank", "net_per_day", "need_per_day"),
    *("direction", "need_low", "need_high", "bring_per_day", "remove_per_day", "empty_hours"),
    *("full_hours", "status", "few_trips", "network", "lasting_per_day"),
]
_KINDS = ["member", "casual", "classic", "electric"]


def station_table(data: TripData, chains: list[BikeChain]) -> pd.DataFrame:
    stations = data.stations
    network, od_rank, log_error = np.full((3, len(stations)), np.nan)
    for chain in chains:
        network[chain.rows] = chain.network.number
        od_rank[chain.rows] = chain.od_rank
        log_error[chain.rows] = chain.od_rank_log_error
    low, high = log_interval(od_rank, log_error)
    return stations[["id", "name", "lat", "lon"]].assign(
        network=pd.Series(network).astype("Int64"),
        departures=stations["departures"],
        arrivals=stations["arrivals"],
        net_flow=stations["arrivals"] - stations["departures"],
        od_rank=od_rank,
        od_rank_low=low,
        od_rank_high=np.minimum(high, 1),
        few_trips=stations[["departures", "arrivals"]].min(axis="columns") < FEW_TRIPS,
        docks=stations["docks"].round().astype("Int64"),
        merged_ids=stations["merged_ids"].map("; ".join).astype(str),
    )


def od_table(data: TripData, chains: list[BikeChain]) -> pd.DataFrame:
    origin, dest, count = (data.od[name].to_numpy() for name in ("origin", "dest", "count"))
    network = np.zeros(len(data.stations), dtype=int)
    departures = np.full(len(data.stations), np.nan)
    for chain in chains:
        network[chain.rows] = chain.network.number
        departures[chain.rows] = chain.network.departures
    ids = data.stations["id"].array
    return pd.DataFrame(
        {
            "origin": ids.take(origin),
            "dest": ids.take(dest),
            "count": count.copy(),
            "probability": np.where(
                network[origin] == network[dest], count / departures[origin], np.nan
            ),
        },
        copy=False,
    )


def rebalancing_table(
    stations: pd.DataFrame, need: pd.DataFrame, encounters: pd.DataFrame
) -> pd.DataFrame:
    """Rank by need, beside the paper's rank: by the time for the fewest bikes that can meet."""
    several = encounters[encounters["bikes"] >= min(2, encounters["bikes"].max())]
    paper_rank = several.drop_duplicates("id").set_index("id")["rank"]
    table = stations.join(need).assign(
        rank=ranks(-need["need_per_day"].to_numpy()),
        encounter_rank=stations["id"].map(paper_rank).astype("Int64"),
    )
    return table[_REBALANCING].sort_values("rank", ignore_index=True)


def daily_table(data: TripData, period: Period) -> pd.DataFrame:
    """Count the trips of every date that the filters allow, so that a gap shows as one."""
    calendar = data.calendar.set_index("day")
    span = np.arange(period.days[0], period.days[-1] + 1)
    allowed = [day for day in span if to_date(day).weekday() in (data.filters.days or range(7))]
    days = np.union1d(allowed, calendar.index[calendar["counted"] > 0])
    calendar = calendar.reindex(days)
    trips = calendar["counted"].fillna(0).astype(np.int64)
    told = [kind for kind in _KINDS if calendar[kind].notna().any()]
    calendar.loc[trips == 0, told] = 0
    table = calendar[_KINDS].astype("Int64").assign(covered=np.isin(days, period.covered))
    table.insert(0, "trips", trips)
    table.insert(0, "date", [to_date(day).isoformat() for day in days])
    return table.reset_index(drop=True)


def eigenvalue_table(chains: list[BikeChain]) -> pd.DataFrame:
    rows = [(chain.network.number, z.real, z.imag) for chain in chains for z in chain.eigenvalues]
    types = {"network": int, "real": float, "imag": float}
    return pd.DataFrame(rows, columns=list(types)).astype(types)
