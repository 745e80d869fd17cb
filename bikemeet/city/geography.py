"""Distances between stations, and how the chance of a trip falls with them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pyproj import Transformer
from scipy.spatial.distance import cdist

from bikemeet_ingest.networks import Network

WALK_KM = 0.4
"""A short walk: five minutes."""
LOCAL_KM = 1.0
"""Within this distance the paper finds the chance of a trip flat; the power law starts here."""
BINS_PER_DECADE = 10
FITTED_TRIP_SHARE = 0.99
SHORTEST_KM = 0.1
_RINGS = 6 * BINS_PER_DECADE  # wider than the Earth
_RING_WIDTH = np.log(10) / BINS_PER_DECADE  # The natural logarithm is the quickest.
_ORIGINS_AT_ONCE = 64


def positions(stations: pd.DataFrame) -> NDArray[np.float64]:
    """Return each station's place in km from the Earth's centre; NaN where it is unknown.

    Straight lines between these are within a metre of the ground distance up to 90 km, anywhere on
    Earth, so systems that span map zones need no special care.
    """
    known = stations[["lat", "lon"]].notna().all(axis="columns").to_numpy()
    places = np.full((len(stations), 3), np.nan)
    if known.any():
        lon, lat = stations.loc[known, ["lon", "lat"]].to_numpy(dtype=float).T
        from_degrees = Transformer.from_pipeline("+proj=cart +ellps=WGS84")
        places[known] = np.column_stack(from_degrees.transform(lon, lat, np.zeros(len(lon)))) / 1000
    return places


@dataclass(frozen=True, eq=False)
class DistanceDecay:
    """The mean chance of a trip by distance, and the power law through its far part."""

    table: pd.DataFrame
    exponent: float | None = None
    from_km: float | None = None
    to_km: float | None = None


def distance_decay(networks: list[Network], places: NDArray[np.float64]) -> DistanceDecay:
    """Average the first network's W over all pairs at like distances, trips or none.

    The fit runs from 1 km to the distance that 99% of the trips stay within.
    """
    table = pd.DataFrame(columns=["km", "probability", "pairs", "fitted"], dtype=float)
    if not networks:
        return DistanceDecay(table)
    pairs, km, trips, chance = _by_ring(networks[0], places[networks[0].rows])
    if not pairs.any():
        return DistanceDecay(table)
    used = trips > 0
    table = pd.DataFrame(
        {
            "km": km[used] / pairs[used],
            "probability": chance[used] / pairs[used],
            "pairs": pairs[used].astype(np.int64),
            "fitted": np.nan,
        }
    )
    nearer = (np.cumsum(trips) - trips)[used]
    far = table[(table["km"] >= LOCAL_KM) & (nearer < FITTED_TRIP_SHARE * trips.sum())]
    if len(far) < 3:
        return DistanceDecay(table)
    exponent, level = np.polyfit(np.log(far["km"]), np.log(far["probability"]), 1)
    table["fitted"] = np.exp(level) * far["km"] ** exponent
    return DistanceDecay(table, float(exponent), float(far["km"].min()), float(far["km"].max()))


def _by_ring(network: Network, places: NDArray[np.float64]) -> NDArray[np.float64]:
    """Add up pairs, km, trips and chances in rings of distance, a few origins at a time."""
    totals, departures = np.zeros((4, _RINGS)), network.departures
    for first in range(0, len(places), _ORIGINS_AT_ONCE):
        rows = slice(first, first + _ORIGINS_AT_ONCE)
        km, routes = cdist(places[rows], places), network.counts[rows].tocoo()
        # The innermost ring is for pairs that are not apart, or not known to be.
        ring = (np.log(np.fmax(km / SHORTEST_KM, 1)) / _RING_WIDTH).astype(np.intp) + (km > 0)
        chances = routes.data / departures[rows][routes.row]
        totals[:2] += [np.bincount(ring.ravel(), x, _RINGS) for x in (None, km.ravel())]
        totals[2:] += [np.bincount(ring[routes.coords], x, _RINGS) for x in (routes.data, chances)]
    return totals[:, 1:]
