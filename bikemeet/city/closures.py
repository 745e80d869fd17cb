"""What if stations closed, and their riders went to the nearest open one."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial.distance import cdist

from bikemeet.city.geography import positions
from bikemeet.city.lookup import find_station
from bikemeet_ingest import InputError, TripData


def close_stations(data: TripData, names: Sequence[str]) -> tuple[TripData, list[dict[str, str]]]:
    """Return the trips with those stations' ends moved, and where each station's went."""
    if not names:
        return data, []
    stations = data.stations
    closed = sorted({find_station(stations, name, "--close") for name in names})
    places = positions(stations)
    placed = ~np.isnan(places[:, 0])
    for row in closed:
        if not placed[row]:
            raise InputError(
                f"--close {stations['name'].iloc[row]}: its place is unknown, and so is the "
                "nearest station. Give coordinates with --stations."
            )
    # A station that nobody rides from belongs to a neighbouring system, or is itself out of use.
    candidates = np.setdiff1d(np.flatnonzero(placed & (stations["departures"] > 0)), closed)
    if not len(candidates):
        raise InputError("--close leaves no station with a known place open. Close fewer.")
    nearest = candidates[cdist(places[closed], places[candidates]).argmin(axis=1)].tolist()
    targets = dict(zip(closed, nearest, strict=True))
    ids, titles = stations["id"].tolist(), stations["name"].tolist()
    return data.redirect(targets), [
        {"id": ids[row], "name": titles[row], "to_id": ids[to], "to_name": titles[to]}
        for row, to in targets.items()
    ]
