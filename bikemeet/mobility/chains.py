"""A network of stations as a Markov chain that bikes walk on."""

from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.engine import Mode, Walker, Walkers
from bikemeet.engine.arrays import Floats
from bikemeet.engine.watching import tell_share
from bikemeet.mobility.bottleneck import Bottleneck, find_bottleneck
from bikemeet.mobility.intervals import fundamental_matrix, od_rank_log_error
from bikemeet.mobility.rates import Rates
from bikemeet_ingest import InputError, TripData
from bikemeet_ingest.networks import Network, find_networks

LEADING_EIGENVALUES = 30
BUSIEST = 3


class BikeChain:
    """Holds what every bike count and mode shares. Its nodes are the stations' row numbers."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.rows = network.rows
        # Only a DataFrame brings labels, and that would be one more dense copy.
        self._walker = Walker(network.counts, normalize=True)
        self._walker.nodes = pd.Index(self.rows)

    @cached_property
    def od_rank(self) -> Floats:
        return np.asarray(self._walker.stationary, dtype=np.float64)

    @property
    def od_rank_log_error(self) -> Floats:
        return self._weak_points[0]

    @cached_property
    def eigenvalues(self) -> NDArray[np.complex128]:
        return self._walker.leading_eigenvalues(LEADING_EIGENVALUES)

    def bikes(self, count: int, mode: Mode, rates: Rates | None) -> Walkers:
        return city_walkers(self._walker, count, mode, pd.Series(rates.per_hour) if rates else None)

    def describe(self, names: pd.Series) -> dict[str, object]:
        """Return the network's entry in the summary, given the names of all stations."""
        own = names.iloc[self.rows]
        narrow = self._weak_points[1]
        busiest = np.argsort(-self.network.departures, kind="stable")[:BUSIEST]
        return {
            "network": self.network.number,
            "stations": len(self.rows),
            "trips": self.network.trips,
            "lambda2": [float(self.eigenvalues[1].real), float(self.eigenvalues[1].imag)],
            "period": self._walker.period,
            "busiest": own.iloc[busiest].tolist(),
            "nearly_separate": narrow
            and {
                "stations": own.iloc[narrow.members].tolist(),
                "leave_probability": narrow.leave_probability,
            },
        }

    @cached_property
    def _weak_points(self) -> tuple[Floats, Bottleneck | None]:
        """Both come from the fundamental matrix, which is too large to keep."""
        transitions, od_rank = self._walker.matrix.to_numpy(), self.od_rank
        tell_share(1 / 3)  # An inverse is twice the work of a solve by halves.
        fundamental = fundamental_matrix(transitions, od_rank)
        return (
            od_rank_log_error(transitions, self.network.departures, od_rank, fundamental),
            find_bottleneck(transitions, od_rank, fundamental),
        )


def city_walkers(
    matrix: pd.DataFrame | Walker, bikes: int, mode: Mode, per_hour: "pd.Series[float] | None"
) -> Walkers:
    """Return like bikes on a network. Only continuous mode needs ``per_hour``, by station."""
    walker = matrix if isinstance(matrix, Walker) else Walker(matrix)
    if mode != "continuous" or per_hour is None:
        return Walkers([walker] * bikes, mode)
    return Walkers([walker] * bikes, mode, rates=[per_hour.loc[walker.nodes]] * bikes)


def find_chains(data: TripData) -> list[BikeChain]:
    return [BikeChain(network) for network in find_networks(data.od, len(data.stations))]


def chain_holding(chains: list[BikeChain], rows: list[int], names: pd.Series) -> BikeChain:
    """Return the one network that all those stations are in."""
    homes = {}
    for row in rows:
        home = next((chain for chain in chains if row in chain.rows), None)
        if home is None:
            raise InputError(
                f"{names.iloc[row]} is in no network: these trips do not lead both there and "
                "back. Choose another station, or add trips."
            )
        homes[home] = names.iloc[row]
    if len(homes) > 1:
        raise InputError(
            f"{' and '.join(homes.values())} are in different networks, whose bikes do not mix. "
            "Choose stations of one network."
        )
    return next(iter(homes))
