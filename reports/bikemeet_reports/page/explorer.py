"""The interactive part of a page: the map, the search, a station's panel and the table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

from bikemeet_reports.json_files import compact_json
from bikemeet_reports.page.folium_map import FoliumMap, draw_map
from bikemeet_reports.page.geography import Geography, View
from bikemeet_reports.page.layers.marks import Layer
from bikemeet_reports.tiles import Tiles


@dataclass(frozen=True)
class Explorer:
    data: Markup
    """All that the scripts read, as JSON. Its lists run over the rows of the stations."""
    unplaced: int
    map: FoliumMap | None = None
    layers: Sequence[Layer] = ()
    views: Sequence[View] = ()
    shows_outside: bool = False


def build_explorer(
    stations: pd.DataFrame,
    *,
    weights: pd.Series,
    layers: Sequence[Layer],
    details: str,
    tiles: Tiles | None,
    districts: pd.DataFrame | None = None,
) -> Explorer:
    """Assemble it for ``stations``, whose busiest by ``weights`` decide where the map opens.

    Rows past the end of ``weights``, and of the layers' dots, are outside the system.
    ``details`` is the JSON of the ``fields``, from ``field_contents``, and any lists for the panel.
    """
    data = {
        "ids": stations["id"].tolist(),
        "names": stations["name"].tolist(),
        "inside": len(weights),
        "layers": [],
    }
    placed = stations.assign(weight=weights).dropna(subset=["lat", "lon"])
    inside = int(placed["weight"].count())
    if not inside:
        return Explorer(_joined(data, details), len(weights))
    geography = Geography(placed)
    views = geography.views()
    layers = [layer for layer in layers if layer.shows_anything]
    outlines = pd.Series([] if districts is None else districts["geometry"].dropna())
    data |= {
        "layers": [_layer_data(layer) for layer in layers],
        "views": [view.bounds for view in views],
        "spacing": geography.spacing,
        "districts": [] if districts is None else districts["district"].tolist(),
    }
    folium_map = draw_map(placed, geography.service_area(), outlines, tiles)
    unplaced, shows_outside = len(weights) - inside, len(placed) > inside
    return Explorer(_joined(data, details), unplaced, folium_map, layers, views, shows_outside)


def _joined(data: dict[str, Any], details: str) -> Markup:
    """Make one JSON object of the two, which no text in it can break out of."""
    return htmlsafe_json_dumps(data, lambda own: f"{compact_json(own)[:-1]},{details[1:]}")


def _layer_data(layer: Layer) -> dict[str, Any]:
    marks = {str(marks.kind): marks.data for marks in layer.marks}
    return {
        "key": layer.key,
        "tooltip": layer.tooltip,
        "flagged": layer.flagged,
        "curves": layer.curves,
        **marks,
    }
