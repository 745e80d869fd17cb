"""Transition matrices of real New York trips, built without the project's own reader."""

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components


def largest_network(flows):
    """Take a table of origin, destination and count."""
    origin, dest, count = (flows[column] for column in flows)
    counts = pd.crosstab(origin, dest, count.astype(float), aggfunc="sum")
    ids = counts.index.intersection(counts.columns)
    counts = counts.loc[ids, ids].fillna(0)
    _, group = connected_components(counts.to_numpy(), connection="strong")
    counts = counts.loc[(kept := group == np.bincount(group).argmax()), kept]
    return counts.div(counts.sum(axis="columns"), axis="index")


def may_2017(folder):
    return largest_network(pd.read_csv(folder / "citibike/od-201705/201705-edges.csv", dtype=str))


def february_2025(folder):
    return largest_network(pd.read_csv(folder / "citibike/od-202502/flows.csv", dtype=str))


def one_hour_of_2017(folder):
    trips = pd.read_csv(folder / "citibike/nyc-2017/trips-2017-06-09.csv", dtype=str)
    early = trips[pd.to_datetime(trips["start_ts"]).dt.hour == 6]
    return largest_network(early[["start_station", "end_station"]].assign(count=1))
