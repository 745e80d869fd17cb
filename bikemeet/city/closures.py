"""What if stations closed, and their riders walked to the open ones nearby."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.city.geography import WALK_KM, positions
from bikemeet.city.lookup import find_station
from bikemeet_ingest import InputError, TripData

HALVING_KM = 0.15
"""A station this much farther gets half as many riders: an assumption, not a measurement."""
ABOUT_AS_NEAR = 1.2
"""With no station within a short walk, riders go up to this many times as far as the nearest."""
CLOSURE_CAUTION = (
    "Totals flatter a closure: all its riders are taken to walk to another station, and that walk "
    "does not count as being turned away."
)


@dataclass(frozen=True, eq=False)
class Closure:
    """A closed station, and the open ones that take its trips, nearest first. All are rows."""

    row: int
    takers: NDArray[np.intp]
    km: NDArray[np.float64]

    @property
    def shares(self) -> NDArray[np.float64]:
        weights = 0.5 ** ((self.km - self.km[0]) / HALVING_KM)
        return np.asarray(weights / weights.sum())

    def describe(self, stations: pd.DataFrame) -> dict[str, Any]:
        ids, names = stations["id"].to_numpy(), stations["name"].to_numpy()
        shared = [
            {"id": ids[row], "name": names[row], "metres": round(1000 * km), "share": share}
            for row, km, share in zip(self.takers, self.km, self.shares.tolist(), strict=True)
        ]
        return {
            "id": ids[self.row],
            "name": names[self.row],
            "to_id": shared[0]["id"],
            "to_name": shared[0]["name"],
            "shared": shared,
        }


def plan_closures(
    stations: pd.DataFrame, inside: NDArray[np.bool_], names: Sequence[object]
) -> list[Closure]:
    """Find the named stations, and for each the open ones of the system that its riders reach."""
    closed = sorted({find_station(stations, name, "--close") for name in names})
    if not closed:
        return []
    places = positions(stations)
    placed = ~np.isnan(places[:, 0])
    for row in closed:
        if not placed[row]:
            raise InputError(
                f"--close {stations['name'].iloc[row]}: its place is unknown, and so is the "
                "nearest station. Give coordinates with --stations."
            )
    # A station that nobody rides from may itself be out of use.
    working = np.setdiff1d(np.flatnonzero(placed & inside & (stations["departures"] > 0)), closed)
    if not len(working):
        raise InputError("--close leaves no station with a known place open. Close fewer.")
    closures = []
    for row in closed:
        km = np.linalg.norm(places[working] - places[row], axis=1)
        nearest = np.argsort(km, kind="stable")
        reached = nearest[km[nearest] <= max(WALK_KM, ABOUT_AS_NEAR * km.min())]
        closures.append(Closure(row, working[reached], km[reached]))
    return closures


def close_stations(data: TripData, closures: Sequence[Closure]) -> TripData:
    """Return the trips with the closed stations' ends shared out."""
    shares = {
        closure.row: dict(zip(closure.takers.tolist(), closure.shares.tolist(), strict=True))
        for closure in closures
    }
    return data.share(shares) if shares else data


def closure_warnings(closures: Sequence[Closure], names: pd.Series) -> list[str]:
    return [
        f"No open station is within a short walk of {names.iloc[closure.row]}: the nearest is "
        f"{1000 * closure.km[0]:,.0f} m away. All its trips were moved, though many would be lost."
        for closure in closures
        if closure.km[0] > WALK_KM
    ]
