"""The map and the findings that a notebook shows."""

import re
from pathlib import Path

import folium
import pandas as pd
import pytest
from playwright.sync_api import expect
from xstatic.pkg import leaflet

from bikemeet_reports import OutputError, findings_html, result_html, station_map
from support.reports import AWKWARD_NAMES, renamed, small_report, with_districts, without_places


def groups(city_map):
    children = city_map._children.values()
    return {x.layer_name: x.data["features"] for x in children if isinstance(x, folium.GeoJson)}


def open_map(visit, city_map, path):
    """Open it as a notebook would, with the Leaflet that it asks the web for served from disk."""

    def library(route):
        name = route.request.url.rpartition("/")[2]
        is_leaflet = name in ("leaflet.js", "leaflet.css")
        route.fulfill(**{"path": Path(leaflet.BASE_DIR, name)} if is_leaflet else {"body": ""})

    page = city_map.get_root().render().replace("<body>", '<body class="ready">')
    path.write_text(page, encoding="utf-8")
    return visit(path, mock=(re.compile("^https://"), library))


@pytest.mark.parametrize("layer", ["empty-full", "measured", "targets", "moves", "meet-2"])
def test_a_layer_has_a_dot_for_each_station_with_its_figures(analysis, layer):
    dots = groups(station_map(analysis, layer))["Stations"]
    places = analysis.stations[["lon", "lat"]].to_numpy().tolist()
    assert sorted(dot["geometry"]["coordinates"] for dot in dots) == sorted(places)
    assert all(re.search(r": [-+<&\d]", dot["properties"]["tooltip"]) for dot in dots)
    assert len({dot["properties"]["style"]["fillColor"] for dot in dots}) > 1


@pytest.mark.parametrize("layer", ["districts", "flows"])
def test_names_stay_text_on_a_map_that_takes_the_users_own_layers(visit, tmp_path, layer):
    report = with_districts(small_report(AWKWARD_NAMES, ids=AWKWARD_NAMES), AWKWARD_NAMES[1:3])
    city_map = station_map(report, layer, tiles="none")
    depot = folium.FeatureGroup("Our depot").add_to(city_map)
    folium.Circle(city_map.location, 50).add_to(depot)
    folium.LayerControl().add_to(city_map)
    page = open_map(visit, city_map, tmp_path / "map.html")
    titles = page.evaluate(
        """map => Object.values(window[map]._layers).filter(group => group.getTooltip?.()).flatMap(
             group => group.getLayers().map(
               shape => group.getTooltip().getContent()(shape).querySelector("b").textContent))""",
        city_map.get_name(),
    )
    assert set(AWKWARD_NAMES) <= set(titles)
    assert len(titles) > len(AWKWARD_NAMES)
    assert page.evaluate("window.hacked") is None
    expect(page.locator(".legend strong")).to_be_visible()
    expect(page.locator(".leaflet-control-layers")).to_contain_text("Our depot")


def test_a_map_that_cannot_be_drawn_says_why():
    with pytest.raises(OutputError, match=r"'measured': no such layer.* need, moves"):
        station_map(small_report(), "measured")
    with pytest.raises(OutputError, match="stations="):
        station_map(without_places(small_report()))


def test_findings_and_results_hold_no_markup_of_a_name_and_no_link(analysis):
    tag = AWKWARD_NAMES[1]
    findings = findings_html(renamed(analysis, [f"{tag} {n}" for n in range(20)]))
    result = result_html(tag, [tag], pd.DataFrame({tag: [tag] * 12}))
    for fragment in (findings, result):
        assert "&lt;img src=x" in fragment
        assert not re.search("<(img|a|script)[ >]", fragment)
    assert findings.count("<h2>") == 3
    assert "The first 10 of 12 rows" in result
