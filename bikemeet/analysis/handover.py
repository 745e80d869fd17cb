"""The tables of an analysis in the forms that other libraries take."""

from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from bikemeet.engine import Mode, Walkers
from bikemeet.mobility.chains import city_walkers
from bikemeet.mobility.encounters import Motion, bike_counts
from bikemeet_ingest import OptionError
from bikemeet_ingest.options import check_type
from bikemeet_reports import Report
from bikemeet_reports.joins import station_results

if TYPE_CHECKING:
    import geopandas as gpd
    import networkx as nx


def geodataframe(report: Report) -> "gpd.GeoDataFrame":
    import geopandas as gpd

    table = station_results(report)
    points = gpd.GeoSeries.from_xy(table["lon"], table["lat"], crs=4326)
    return gpd.GeoDataFrame(table, geometry=points.where(table["lat"].notna()))


def od_matrix(report: Report, network: int | None) -> pd.DataFrame:
    ids = _members(report, network)
    origin, dest = (ids.get_indexer(pd.Index(report.od[end])) for end in ("origin", "dest"))
    within = (origin >= 0) & (dest >= 0)
    counts = np.zeros((len(ids), len(ids)), dtype=np.int64)
    counts[origin[within], dest[within]] = report.od["count"].to_numpy()[within]
    return pd.DataFrame(counts, ids.rename("origin"), ids.rename("dest"), copy=False)


def transition_matrix(report: Report, network: int) -> pd.DataFrame:
    counts = od_matrix(report, network)
    return counts.div(counts.sum(axis="columns"), axis="index")


def graph(report: Report, network: int | None) -> "nx.DiGraph[str]":
    import networkx as nx

    ids = _members(report, network)
    trips = report.od[report.od["origin"].isin(ids) & report.od["dest"].isin(ids)]
    found: nx.DiGraph[str] = nx.DiGraph()
    stations = station_results(report).set_index("id").loc[ids]
    found.add_nodes_from(zip(ids, _known_values(stations), strict=True))
    edges = trips[["count", "probability"]].assign(weight=trips["count"])
    found.add_edges_from(zip(trips["origin"], trips["dest"], _known_values(edges), strict=True))
    return found


def _known_values(table: pd.DataFrame) -> list[dict[Any, Any]]:
    """Leave out what is missing, which GraphML and GEXF cannot hold."""
    return [
        {name: value for name, value in row.items() if value is not None and value == value}
        for row in table.to_dict("records")
    ]


def _members(report: Report, network: int | None) -> pd.Index:
    stations = report.stations
    if network is None:
        return stations.set_index("id").index
    numbers = [entry["network"] for entry in report.summary["networks"]]
    if not isinstance(network, Integral) or network not in numbers:
        remedy = f"Choose from {numbers}." if numbers else "They are too few to form one."
        raise OptionError(f"network={network!r}: these trips have no such network. {remedy}")
    return stations[stations["network"].isin([network])].set_index("id").index


def walkers(
    report: Report, bikes: int, mode: Mode, network: int, per_hour: "pd.Series[float] | None"
) -> Walkers:
    check_type("bikes", bikes, Integral, "a whole number")
    [count] = bike_counts(bikes, starts=0)
    return city_walkers(
        transition_matrix(report, network), count, Motion(mode, None).mode, per_hour
    )
