"""From an origin-destination table to networks and their transition matrices."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

MIN_TRIP_SHARE = 0.01


@dataclass(frozen=True, eq=False)
class Network:
    """Stations that bikes can all reach from one another, and the trips among them."""

    number: int
    rows: NDArray[np.intp]
    """The stations, as rising row numbers of the station table."""
    counts: "sparse.csr_array[np.float64]"
    """Trips from each of those stations (rows) to each (columns), round trips included."""

    @property
    def trips(self) -> int:
        return int(self.counts.sum())

    @property
    def departures(self) -> NDArray[np.float64]:
        return np.asarray(self.counts.sum(axis=1))

    def transition_matrix(self) -> NDArray[np.float64]:
        """Return W: the chance that a bike leaving each station docks at each other one."""
        return self.counts.toarray() / self.departures[:, None]


def find_networks(od: pd.DataFrame, stations: int) -> list[Network]:
    """Return the networks of an ``origin, dest, count`` table of row numbers, busiest first.

    A Markov chain on all stations would be trapped by those that only receive bikes. A network is
    a strongly connected group of two or more stations that holds at least 1% of the trips.

    >>> od = pd.DataFrame({"origin": [0, 0, 1, 1], "dest": [0, 1, 0, 2], "count": [1, 3, 2, 9]})
    >>> [network.transition_matrix().tolist() for network in find_networks(od, 3)]
    [[[0.25, 0.75], [1.0, 0.0]]]
    """
    origin, dest = od["origin"].to_numpy(), od["dest"].to_numpy()
    count = od["count"].to_numpy(dtype=float)
    matrix = sparse.csr_array((count, (origin, dest)), shape=(stations, stations))
    matrix.eliminate_zeros()
    _, group_of = connected_components(matrix, connection="strong")
    least = MIN_TRIP_SHARE * count.sum()
    may_do = (np.bincount(group_of) >= 2) & (np.bincount(group_of, matrix.sum(axis=1)) >= least)
    members = [np.flatnonzero(group_of == group) for group in np.flatnonzero(may_do)]
    found = [Network(0, rows, matrix[rows][:, rows]) for rows in members]
    found.sort(key=lambda network: (-network.trips, network.rows[0]))
    return [replace(x, number=n) for n, x in enumerate(found, start=1) if x.trips >= least]
