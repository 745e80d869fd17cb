"""The truck moves that undo a day's net flow."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from bikemeet.rebalancing.forecast import Forecast
from bikemeet.rebalancing.transport import cheapest_transport
from bikemeet_ingest.networks import Network

COLUMNS = ["origin", "dest", "bikes_per_day", "km", "network", "origin_name", "dest_name"]
DAILY_LOAD = 5
"""A smaller move is saved up for a week."""


def plan_moves(
    stations: pd.DataFrame, forecast: Forecast, places: NDArray[np.float64], networks: list[Network]
) -> pd.DataFrame:
    """Return moves.csv: the cheapest flows that undo the net flow, and the same in whole bikes.

    Parameters
    ----------
    stations
        The station table, for ids and names.
    forecast
        From ``forecast_stations``.
    places
        Each station's position in km; one without takes no part.
    networks
        No move leaves its network.

    Returns
    -------
    pandas.DataFrame
        A row for each move, the largest first.

    Examples
    --------
    >>> import bikemeet
    >>> bikemeet.analyze("data").moves["whole_bikes"].dtype
    dtype('int64')
    """
    moves = _cheapest_flows(stations, forecast.surplus.to_numpy(), places, networks)
    bikes = moves["bikes_per_day"].to_numpy()
    if forecast.days_a_week is None:
        return moves.assign(whole_bikes=np.rint(bikes).astype(np.int64), every="table")
    daily = bikes >= DAILY_LOAD
    return moves.assign(
        whole_bikes=np.rint(np.where(daily, 1, forecast.days_a_week) * bikes).astype(np.int64),
        every=np.where(daily, "day", "week"),
    )


def _cheapest_flows(
    stations: pd.DataFrame,
    surplus: NDArray[np.float64],
    places: NDArray[np.float64],
    networks: list[Network],
) -> pd.DataFrame:
    """Return the moves from surplus to deficit with the fewest bike-kilometres in each network.

    Bikes ridden out of a network leave its surplus and deficit unequal; the smaller is moved in
    full. Stations without a place take no part.
    """
    ids, names = stations["id"].to_numpy(), stations["name"].to_numpy()
    plans = []
    for network in networks:
        rows = network.rows[~np.isnan(places[network.rows, 0])]
        giving, taking = rows[surplus[rows] > 0], rows[surplus[rows] < 0]
        if not (len(giving) and len(taking)):
            continue
        km = cdist(places[giving], places[taking])
        flow = cheapest_transport(km, surplus[giving], -surplus[taking])
        routes = np.nonzero(flow)
        origin, dest = giving[routes[0]], taking[routes[1]]
        values = ids[origin], ids[dest], flow[routes], km[routes], network.number
        plans.append(
            pd.DataFrame(dict(zip(COLUMNS, (*values, names[origin], names[dest]), strict=True)))
        )
    if not plans:
        return pd.DataFrame(columns=COLUMNS).astype({"bikes_per_day": float, "km": float})
    return pd.concat(plans).sort_values(
        "bikes_per_day", key=lambda bikes: -bikes.round(9), kind="stable", ignore_index=True
    )
