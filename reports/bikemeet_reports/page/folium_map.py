"""The Folium map: tiles, scale bar, ground, districts and stations.

Folium passes its own output through Jinja again, so no name from a user's files may enter it.
Features carry only their row numbers, and the page's scripts attach names as text.
"""

import html
from dataclasses import dataclass
from typing import Any, cast

import folium
import numpy as np
import pandas as pd
import shapely
from branca.element import Element, Figure
from folium.map import CustomPane

from bikemeet_reports.tiles import Tiles

_MAX_ZOOM = 18
_BELOW_TILES = 150
_MOST_DISTRICT_POINTS = 60_000
_GROUND = {"color": "#d3d9dc", "weight": 1, "fillColor": "#fff", "fillOpacity": 1}
_DECIMALS = 5  # About a metre.


@dataclass(frozen=True)
class FoliumMap:
    html: str
    script: str
    """Defines ``leafletMap``, ``stationFeatures`` and ``districtFeatures``."""


def base_map(
    placed: pd.DataFrame, ground: shapely.Geometry, tiles: Tiles | None, **options: Any
) -> folium.Map:
    """Return a map of the ground and the tiles; ``options`` are Leaflet's."""
    centre = placed[["lat", "lon"]].median().tolist()
    leaflet_map = folium.Map(
        centre, tiles=None, control_scale=True, prefer_canvas=True, zoom_snap=0.1, **options
    )
    # Tiles cover the ground when they arrive, so one page serves online and offline.
    CustomPane("ground", z_index=_BELOW_TILES).add_to(leaflet_map)
    folium.GeoJson(
        _features(pd.Series([ground])),
        lambda _: _GROUND,
        pane="ground",
        interactive=False,
        control=False,
    ).add_to(leaflet_map)
    if tiles:
        _tile_layer(tiles).add_to(leaflet_map)
    return leaflet_map


def draw_map(
    placed: pd.DataFrame, ground: shapely.Geometry, districts: pd.Series, tiles: Tiles | None
) -> FoliumMap:
    leaflet_map = base_map(placed, ground, tiles, scroll_wheel_zoom=False)
    points = pd.Series(shapely.points(placed[["lon", "lat"]].to_numpy()), placed.index)
    outlines = folium.GeoJson(_features(simplified(districts)))
    marker = folium.CircleMarker(fill=True, bubbling_mouse_events=False)
    return _rendered(
        leaflet_map,
        districtFeatures=outlines.add_to(leaflet_map),
        stationFeatures=folium.GeoJson(_features(points), marker=marker).add_to(leaflet_map),
    )


def _tile_layer(tiles: Tiles) -> folium.TileLayer:
    return folium.TileLayer(
        tiles.url,
        name="Background",
        attr=html.escape(tiles.credit).replace("{", "&#123;").replace("(C)", "©"),
        max_zoom=_MAX_ZOOM,
        max_native_zoom=tiles.deepest_zoom,
        subdomains=tiles.subdomains,
    )


def simplified(shapes: pd.Series) -> pd.Series:
    """Drop survey-grade detail, which would make the page too large to mail."""
    for degrees in np.geomspace(2e-5, 2e-2, 10):
        simpler = shapely.simplify(shapes.to_numpy(object), degrees)
        if shapely.count_coordinates(simpler) <= _MOST_DISTRICT_POINTS:
            break
    return pd.Series(simpler, shapes.index)


def _features(shapes: pd.Series) -> dict[str, Any]:
    rounded = shapely.transform(shapes.to_numpy(object), lambda xy: xy.round(_DECIMALS))
    features = [
        {"type": "Feature", "id": row, "properties": {}, "geometry": shape.__geo_interface__}
        for row, shape in zip(shapes.index.tolist(), rounded, strict=True)
    ]
    return {"type": "FeatureCollection", "features": features}


def _rendered(leaflet_map: folium.Map, **named: Element) -> FoliumMap:
    """Render all but Folium's page head, which links to libraries on the web."""
    figure = cast(Figure, leaflet_map.get_root())
    figure.render()
    script = figure.script.render()
    for name, element in {"leafletMap": leaflet_map, **named}.items():
        script = script.replace(element.get_name(), name)
    return FoliumMap(figure.html.render().replace(leaflet_map.get_name(), "leafletMap"), script)
