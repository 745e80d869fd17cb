"""The truck moves that undo a day's net flow."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from bikemeet.rebalancing.transport import cheapest_transport
from bikemeet_ingest.networks import Network

COLUMNS = ["origin", "dest", "bikes_per_day", "km", "network", "origin_name", "dest_name"]


def plan_moves(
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
