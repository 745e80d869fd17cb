"""Which stations belong to the system that the files describe.

An operator's files hold the trips that start in one system. Some end in the next town, at stations
whose own riders are in other files. Nothing can be forecast for those from a few stray bikes.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from bikemeet.city.geography import positions
from bikemeet_ingest import TripData

Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]

ONE_WAY_RATIO = 20
"""Seen from one side only: this many times more trips one way than the other."""
MOST_STRAY_SHARE = 1 / 3
BEYOND_CHANCE = 3
"""By chance, about as many stations have no departure as have one; so many times more is not."""
THIN = 5
FAINT_SHARE = 0.01
NEAR_KM, FAR_KM = 1.0, 3.0
NEIGHBOURS = 4


def in_system(data: TripData) -> Flags:
    """Return, for each station, False if these files see it only through stray trips.

    All the trips read have a say, so that no filter moves the edge.
    """
    departures, arrivals = (
        data.stations[name].to_numpy(dtype=float) for name in ("all_departures", "all_arrivals")
    )
    return ~stray_stations(departures, arrivals, positions(data.stations))


def stray_stations(departures: Floats, arrivals: Floats, places: Floats) -> Flags:
    """Mark the stations beyond the files' edge, whether trips are filed by their start or end."""
    return _one_sided(departures, arrivals, places) | _one_sided(arrivals, departures, places)


def _one_sided(missing: Floats, seen: Floats, places: Floats) -> Flags:
    """Mark the stations whose lack of trips one way cannot be put down to a thin sample."""
    suspects = (seen > 0) & (missing * ONE_WAY_RATIO <= seen)
    if not 0 < seen[suspects].sum() <= MOST_STRAY_SHARE * seen.sum():
        return np.zeros(len(seen), dtype=bool)
    has_edge = suspects.sum() > BEYOND_CHANCE * np.sum(missing[~suspects] == 1)
    # Without a place to go by, a few suspects among as many thin stations leave too much doubt.
    strays = suspects & (has_edge and suspects.sum() > np.sum(missing[~suspects] <= THIN))
    placed = ~np.isnan(places[:, 0])
    if has_edge:
        # The next town's stations may have a trip or two each way, where ours have hundreds.
        ends = missing + seen
        suspects |= ends <= min(THIN, FAINT_SHARE * np.median(ends[~suspects]))
    if np.sum(placed & ~suspects) >= 2 and (placed & suspects).any():
        strays[placed & suspects] = _lie_outside(places[placed], suspects[placed], has_edge)
    return np.asarray(strays)


def _lie_outside(places: Floats, suspects: Flags, has_edge: bool) -> Flags:
    """Tell which suspects are far from the working stations, or among their own kind."""
    working = KDTree(places[~suspects])
    spacing = np.asarray(working.query(places[~suspects], 2)[0])[:, 1]
    km = np.asarray(working.query(places[suspects])[0])
    if not has_edge:
        return np.asarray(km > max(FAR_KM, 2 * spacing.max()))
    around = np.asarray(KDTree(places).query(places[suspects], min(NEIGHBOURS + 1, len(places)))[1])
    among_suspects = suspects[around].sum(axis=1) >= NEIGHBOURS
    return np.asarray(among_suspects | (km > max(NEAR_KM, 2 * np.quantile(spacing, 0.9))))
