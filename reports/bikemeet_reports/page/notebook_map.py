"""One layer of a report as an ordinary Folium map, which needs none of the page's scripts."""

import html
import json
from collections.abc import Iterable, Sequence
from typing import Any

import folium
import numpy as np
import pandas as pd
from branca.element import MacroElement
from jinja2 import Template

from bikemeet_reports.errors import OutputError
from bikemeet_reports.page.folium_map import base_map, simplified
from bikemeet_reports.page.geography import Geography
from bikemeet_reports.page.layers import report_layers
from bikemeet_reports.page.layers.marks import Layer
from bikemeet_reports.page.rendering import render
from bikemeet_reports.page.scales import INK
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.page.station_fields import station_fields
from bikemeet_reports.tiles import Tiles

Feature = dict[str, Any]
_WIDEST_ARROW = 7
_LEGEND_HEIGHT = 130
_OUTSIDE = {"radius": 2, "color": "#7b8791", "weight": 0.8, "fillOpacity": 0}
# Folium passes its own output through Jinja again, so a brace must not reach it.
_BRACES = str.maketrans({"{": "&#123;", "}": "&#125;"})


class _Legend(MacroElement):
    _template = Template("""{% macro script(this, kwargs) %}
        Object.assign(L.control({position: "bottomright"}), {
            onAdd: () => Object.assign(L.DomUtil.create("div"), {innerHTML: {{ this.markup }} }),
        }).addTo({{ this._parent.get_name() }});
    {% endmacro %}""")

    def __init__(self, markup: str) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.markup = json.dumps(markup).replace("<", r"\u003c").replace("{", r"\u007b")


def draw_notebook_map(sources: Sources, key: str, tiles: Tiles | None) -> folium.Map:
    stations = sources.everywhere
    placed = stations.assign(weight=sources.trips).dropna(subset=["lat", "lon"])
    if not placed["weight"].count():
        raise OutputError(
            "There is no map, because the trips give no coordinates.\n"
            "Pass a table of the stations' places as stations=."
        )
    layer, geography = _choose(report_layers(sources), key), Geography(placed)
    leaflet_map = base_map(placed, geography.service_area(), tiles)
    leaflet_map.fit_bounds(geography.views()[0].bounds, (20, 20), (20, _LEGEND_HEIGHT), max_zoom=16)
    marks = {str(each.kind): each.data for each in layer.marks}
    largest = float(np.clip(160 / np.sqrt(len(sources.stations)), 6, 18))
    if "areas" in marks and (districts := sources.report.districts) is not None:
        _add(leaflet_map, "Districts", _areas(districts, marks["areas"]))
    if "arrows" in marks:
        _add(leaflet_map, layer.tab, _lines(stations, marks["arrows"]))
    dots = _dots(placed, marks["dots"], largest, _figures(sources, layer))
    _add(leaflet_map, "Stations", dots, marker=folium.CircleMarker(fill=True))
    explorer = {
        "unplaced": len(sources.stations) - placed["weight"].count(),
        "shows_outside": placed["weight"].hasnans,
    }
    sizes = {"dot": largest, "arrow": _WIDEST_ARROW}
    legend = render("notebook/legend.html", layer=layer, explorer=explorer, linked=False, **sizes)
    _Legend(legend).add_to(leaflet_map)
    return leaflet_map


def _choose(layers: Sequence[Layer], key: str) -> Layer:
    drawable = {layer.key: layer for layer in layers if layer.shows_anything}
    if not isinstance(key, str) or key not in drawable:
        raise OutputError(f"layer={key!r}: no such layer here. Choose from {', '.join(drawable)}.")
    return drawable[key]


def _figures(sources: Sources, layer: Layer) -> list[list[str]]:
    """Return the lines under each station's name."""
    stations = sources.everywhere
    fields = [each for each in station_fields(sources) if each.column in layer.tooltip]
    columns = [field.lines(stations) for field in fields if field.column in stations]
    outside = np.where(stations["in_system"], "", "Outside the system").tolist()
    return [list(filter(None, lines)) for lines in zip(outside, *columns, strict=True)]


def _dots(
    placed: pd.DataFrame, dots: dict[str, Any], largest: float, figures: list[list[str]]
) -> list[Feature]:
    """Return the largest first, so that they hide no others."""
    features = []
    for row, id_, name, lat, lon in placed[["id", "name", "lat", "lon"]].itertuples():
        style = _OUTSIDE
        if row < len(dots["sizes"]):
            radius = max(dots["sizes"][row] * dots["scale"] * largest, 2.5)
            edge = {"color": INK, "opacity": 0.5, "weight": 0.6}
            style = {"radius": radius, "fillColor": dots["colours"][row], "fillOpacity": 0.9} | edge
        point = {"type": "Point", "coordinates": [lon, lat]}
        features.append(_feature(point, style, name, [*figures[row], f"Station id {id_}"]))
    return sorted(features, key=lambda feature: -feature["properties"]["style"]["radius"])


def _lines(stations: pd.DataFrame, arrows: dict[str, Any]) -> Iterable[Feature]:
    places, names = stations[["lon", "lat"]].to_numpy().tolist(), stations["name"].tolist()
    ends = (arrows[part] for part in ("origins", "dests", "sizes", "texts"))
    for origin, dest, size, text in zip(*ends, strict=True):
        line = {"type": "LineString", "coordinates": [places[origin], places[dest]]}
        style = {"color": arrows["colour"], "weight": max(size * _WIDEST_ARROW, 1), "opacity": 0.6}
        yield _feature(line, style, f"{names[origin]} → {names[dest]}", [text])


def _areas(districts: pd.DataFrame, areas: dict[str, Any]) -> Iterable[Feature]:
    for row, shape in enumerate(simplified(districts["geometry"])):
        if shape is not None:
            style = {"color": "#7b8791", "weight": 0.7, "fillColor": areas["colours"][row]}
            name, text = districts["district"].iloc[row], areas["texts"][row]
            yield _feature(shape.__geo_interface__, style | {"fillOpacity": 0.8}, name, [text])


def _feature(geometry: object, style: object, title: str, lines: Iterable[str]) -> Feature:
    name, *rest = (html.escape(text).translate(_BRACES) for text in (title, *lines))
    properties = {"style": style, "tooltip": "<br>".join([f"<b>{name}</b>", *rest])}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _add(leaflet_map: folium.Map, name: str, features: Iterable[Feature], **options: Any) -> None:
    collection = {"type": "FeatureCollection", "features": list(features)}
    tooltip = folium.GeoJsonTooltip(["tooltip"], labels=False)
    folium.GeoJson(collection, name=name, tooltip=tooltip, **options).add_to(leaflet_map)
