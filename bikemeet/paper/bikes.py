"""Figure 8: two and three synchronous bikes on the largest network of a set of trips."""

import pandas as pd

from bikemeet.city.inputs import Paths, Progress, TripOptions, open_trips
from bikemeet.city.lookup import find_station
from bikemeet.mobility.chains import chain_holding, find_chains
from bikemeet_ingest import InputError, OptionError
from bikemeet_reports.figures import PaperFigure

_BIKES = (2, 3)


def bike_network(
    trips: Paths, start: list[str], progress: Progress, options: TripOptions
) -> PaperFigure:
    """Follow bikes from the stations ``start``, or else from the southernmost busy ones."""
    if len(start) not in (0, 1, max(_BIKES)):
        raise OptionError(f"figure 8 follows up to 3 bikes: give 1 or 3 --start, not {len(start)}.")
    with open_trips(trips, options, progress) as data:
        chains = find_chains(data)
    if not chains:
        raise InputError("these trips are too few to link stations into a network. Add trips.")
    rows = [find_station(data.stations, name, "--start") for name in start]
    chain = chain_holding(chains, rows, data.stations["name"]) if rows else chains[0]
    departures = chain.network.departures
    table = data.stations.iloc[chain.rows][["id", "name", "lat", "lon"]].assign(
        departures=departures.astype(int),
        departure_share=departures / departures.sum(),
        od_rank=chain.od_rank,
    )
    progress("encounter times")
    for count in _BIKES:
        starts = ((rows or _southern(table)) * count)[:count]
        table[f"starts_{count}"] = [starts.count(row) for row in chain.rows]
        table[f"mean_time_{count}"] = chain.bikes(count, "sync", None).encounter_times(starts)
    routes = chain.network.counts.tocoo()
    origin, dest = routes.coords
    ids, counts = table["id"].to_numpy(), routes.data.astype(int)
    od = pd.DataFrame({"origin": ids[origin], "dest": ids[dest], "count": counts})
    # From south to north, the matrix shows that most trips are short.
    return PaperFigure(8, table.sort_values("lat", kind="stable", ignore_index=True), od=od)


def _southern(stations: pd.DataFrame) -> list[int]:
    busy = stations[stations["departures"] >= stations["departures"].quantile(0.25)]
    return busy.sort_values("lat", kind="stable").index[: max(_BIKES)].tolist()
