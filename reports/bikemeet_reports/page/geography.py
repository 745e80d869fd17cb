"""Where the map looks, and the ground it shows when there are no street tiles."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

Bounds = list[list[float]]
"""South-west and north-east corners, each as latitude and longitude."""

_METRES_PER_DEGREE = 111_195
_SPACING_LIMITS = (100, 800)
_TOWN_GRID_METRES = 2000
_SMALLEST_TOWN_SHARE = 0.01
_FRINGE_SHARE = 0.005


class View(NamedTuple):
    label: str
    bounds: Bounds


class Geography:
    """The lie of the stations that have a place: ``lat``, ``lon``, ``name`` and ``weight``.

    One without a weight is outside the system, and counts only for the view of all stations.
    """

    def __init__(self, placed: pd.DataFrame) -> None:
        self._everything = _bounds(placed)
        self._placed = placed = placed.dropna(subset="weight")
        squeeze = np.cos(np.radians(placed["lat"].median()))
        self._scale = np.array([squeeze, 1]) * _METRES_PER_DEGREE
        self._metres: NDArray[np.float64] = placed[["lon", "lat"]].to_numpy() * self._scale
        used = placed["weight"] >= _FRINGE_SHARE * placed["weight"].quantile(0.95)
        points = np.asarray(shapely.points(np.unique(self._metres[used], axis=0)))
        _, gaps = shapely.STRtree(points).query_nearest(
            points, return_distance=True, exclusive=True, all_matches=False
        )
        self.spacing = float(np.clip(np.median(gaps) if len(gaps) else np.inf, *_SPACING_LIMITS))
        """Typical metres from a well-used station to the next."""

    def service_area(self) -> shapely.Geometry:
        """Return the ground near stations. Growing and then shrinking it fills the small gaps."""
        discs = shapely.buffer(shapely.points(self._metres), 2.1 * self.spacing, quad_segs=6)
        ground = shapely.union_all(discs).buffer(-1.1 * self.spacing, quad_segs=6)
        return shapely.transform(ground.simplify(self.spacing / 80), lambda xy: xy / self._scale)

    def views(self) -> list[View]:
        """Return the views on offer, the opening one first.

        Towns far apart would be specks on one map, so each has a view and the busiest opens.
        """
        weights = self._placed["weight"]
        towns = [town for _, town in self._placed.groupby(self._towns())]
        towns.sort(key=lambda town: -town["weight"].sum())
        towns = [
            town
            for order, town in enumerate(towns)
            if order == 0 or town["weight"].sum() > _SMALLEST_TOWN_SHARE * weights.sum()
        ]
        views = [
            View(f"Area {number} of {len(towns)}: {_busiest(town)}", _bounds(_core(town)))
            for number, town in enumerate(towns, 1)
        ]
        together = _bounds(_core(pd.concat(towns)))
        if _extent(together) <= 2 * _extent(views[0].bounds):
            views = [View("Main area", together), *(views if len(views) > 1 else [])]
        everything = View("All stations", self._everything)
        return [view for view in views if view.bounds != everything.bounds] + [everything]

    def _towns(self) -> NDArray[Any]:
        """Label groups of stations that are some kilometres from all others."""
        side = max(_TOWN_GRID_METRES, 3 * self.spacing)
        cells, cell_of = np.unique(self._metres // side, axis=0, return_inverse=True)
        # Squares a little wider than their cells join those that touch, even at a corner.
        squares = shapely.box(*(cells - 0.6).T, *(cells + 0.6).T)
        towns = shapely.STRtree(shapely.get_parts(shapely.union_all(squares)))
        _, town_of = towns.query(shapely.points(cells), "within")
        return np.asarray(pd.factorize(town_of)[0][cell_of.ravel()])


def _busiest(town: pd.DataFrame) -> str:
    return str(town["name"].iloc[town["weight"].argmax()])


def _core(town: pd.DataFrame) -> pd.DataFrame:
    """Leave out far stations with hardly a trip, which would shrink all the others."""
    inside = np.ones(len(town), dtype=bool)
    for axis in ("lat", "lon"):
        low, high = np.quantile(
            town[axis],
            [_FRINGE_SHARE, 1 - _FRINGE_SHARE],
            weights=town["weight"] + 1e-9,
            method="inverted_cdf",
        )
        margin = 0.15 * (high - low)
        inside &= town[axis].between(low - margin, high + margin).to_numpy()
    return town[inside]


def _bounds(stations: pd.DataFrame) -> Bounds:
    places = stations[["lat", "lon"]]
    return [places.min().tolist(), places.max().tolist()]


def _extent(bounds: Bounds) -> float:
    (south, west), (north, east) = bounds
    return float(np.hypot(north - south, (east - west) * np.cos(np.radians(south))))
