"""The page in use, in a real browser."""

import io
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

import bikemeet
from bikemeet_reports import write_report
from support.browser import colour_at, station_point
from support.reports import NAMES, small_report, with_districts, with_summary

ORANGE, BLUE = (232, 117, 15), (36, 137, 206)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    starts = [{"id": "003", "name": "Library"}, {"id": "004", "name": "North Gate"}]
    report = with_summary(
        with_districts(small_report()), starts=[*starts, {"id": "005", "name": "Zoo"}]
    )
    return write_report(report, tmp_path_factory.mktemp("page"), tiles="none")


@pytest.fixture(scope="module")
def long_path(tmp_path_factory):
    report = small_report([f"Stop {number}" for number in range(1, 41)])
    return write_report(report, tmp_path_factory.mktemp("page"), tiles="none")


def listed(page):
    return page.locator("#station-table tbody button").all_inner_texts()


def test_the_first_screen_answers_three_questions_beside_the_map(visit, path):
    page = visit(path)
    for part in ("#answer-outages", "#answer-need", "#answer-trust", "#map"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    expect(page.locator("#answer-need tbody tr").first).to_have_text("Harbour 23 0")
    expect(page.locator("#meeting")).to_contain_text("2 bikes from Library and North Gate")
    assert "Markov" not in page.locator(".overview").inner_text()
    expect(page.locator(".leaflet-control-scale")).to_be_visible()
    assert (
        page.locator("#patterns img").evaluate_all("all => all.map(i => i.naturalWidth > 0)")
        == [True] * 6
    )


def test_dots_are_painted_as_the_legend_says(visit, path):
    page = visit(path)
    assert colour_at(page, station_point(page, 0)) == pytest.approx(ORANGE, abs=15)
    assert colour_at(page, station_point(page, 1)) == pytest.approx(BLUE, abs=15)


def test_each_layer_has_its_own_picture_legend_and_address(visit, path):
    page = visit(path)
    keys = [tab.get_attribute("value") for tab in page.get_by_role("radio").all()]
    assert keys == [
        "need",
        "moves",
        "districts",
        "net-flow",
        "flows",
        "meet-2",
        "meet-3",
        "od-rank",
    ]
    pictures = set()
    for key in reversed(keys):
        page.check(f"input[value={key}]")
        expect(page.locator(".legend:visible")).to_have_attribute("data-layer", key)
        assert re.search("bikes|steps|trips", page.locator(".legend:visible .keys").inner_text())
        assert page.evaluate("location.hash") == f"#layer={key}"
        assert page.locator(".start").count() == {"meet-2": 2, "meet-3": 3}.get(key, 0)
        pictures.add(page.locator(".folium-map").screenshot())
    assert len(pictures) == len(keys)


def test_a_click_shows_figures_intervals_hours_and_destinations(visit, path):
    page = visit(path)
    shapes = (
        "Object.keys(leafletMap._layers).filter(id => leafletMap._layers[id].getLatLngs).length"
    )
    before = page.evaluate(shapes)
    page.mouse.click(*station_point(page, 1))
    panel = page.locator("#panel")
    expect(panel.locator("h2")).to_have_text("Old Mill")
    expect(panel).to_contain_text("be full from 08:00 to 09:00 and 17:00 to 19:00")
    expect(panel).to_contain_text("21.8 steps90% interval: 17.4 to 27.2")
    expect(panel.get_by_role("img")).to_have_accessible_name(re.compile("08:00 .* 18:00"))
    assert panel.locator("li button").all_inner_texts()[:2] == ["Harbour", "Back to this station"]
    assert page.evaluate(shapes) == before + 5
    expect(page.locator("tr[aria-current]")).to_contain_text("Old Mill")
    panel.get_by_role("button", name="Harbour").click()
    expect(panel.locator("h2")).to_have_text("Harbour")


def test_the_address_restores_layer_and_station(visit, path):
    page = visit(path, "#layer=meet-3&station=005")
    expect(page.locator("#panel h2")).to_have_text("Zoo")
    expect(page.get_by_label("3 bikes meet")).to_be_checked()
    page.locator("#answer-need").get_by_text("Library").click()
    expect(page.get_by_label("Rebalancing")).to_be_checked()
    page.get_by_role("link", name="Methods").click()
    expect(page).to_have_url(re.compile("#layer=need&station=003$"))
    expect(page.locator("#methods")).to_be_in_viewport()


def test_an_address_that_names_nothing_opens_the_usual_view(visit, path):
    page = visit(path, "#layer=gone&station=%E0%A4%A")
    expect(page.get_by_label("Rebalancing")).to_be_checked()
    expect(page.locator("#panel")).to_be_hidden()


def test_the_keyboard_switches_layers_searches_and_closes_the_panel(visit, path):
    page = visit(path)
    page.get_by_label("Rebalancing").focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Tab")
    page.keyboard.type("nowhere")
    expect(page.locator("#matches")).to_have_text("No such station")
    page.fill("#search", "square CAFE")
    page.keyboard.press("Enter")
    expect(page.locator("#panel")).to_be_focused()
    assert page.evaluate("location.hash") == "#layer=moves&station=002"
    page.keyboard.press("Escape")
    expect(page.locator("#panel")).to_be_hidden()
    expect(page.locator("#search")).to_be_focused()


def test_the_table_sorts_by_value_and_not_by_wording(visit, path):
    page = visit(path)
    heading = page.get_by_role("button", name="3 bikes meet in")
    heading.click()
    soonest = [NAMES[row] for row in (0, 1, 2, 3, 5, 4, 7, 6)]
    assert listed(page) == soonest
    heading.click()
    assert listed(page) == soonest[::-1]
    page.get_by_role("button", name="Station", exact=True).click()
    assert listed(page) == sorted(NAMES)


def test_the_table_and_the_map_follow_each_other(visit, long_path):
    page = visit(long_path)
    page.get_by_role("button", name="Next").click()
    page.get_by_role("button", name="Stop 17").click()
    expect(page.locator("#panel h2")).to_be_in_viewport()
    page.fill("#search", "stop 40")
    page.get_by_role("option", name="Stop 40").click()
    expect(page.locator("tr[aria-current]")).to_contain_text("Stop 40")
    page.get_by_role("button", name="Show all").click()
    assert len(listed(page)) == 40
    page.check("#in-view")
    page.evaluate("void leafletMap.setView(stationFeatures.getLayers()[39].getLatLng(), 18)")
    expect(page.locator("#station-table tbody button")).to_have_text(["Stop 40"])


def test_nothing_sticks_out_at_phone_width(visit, path):
    page = visit(path, "#layer=meet-3&station=001", size=(360, 740))
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    expect(page.locator(".folium-map")).to_be_in_viewport(ratio=0.9)
    assert page.locator("#panel").bounding_box()["width"] > 300


def test_print_refits_the_map_and_drops_the_controls(visit, long_path):
    page = visit(long_path)
    on_screen = page.evaluate("leafletMap.getSize()")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    expect(page.locator("#search")).to_be_hidden()
    assert (
        page.evaluate("leafletMap.getSize().x")
        == page.locator(".folium-map").bounding_box()["width"]
    )
    assert page.evaluate("leafletMap.getBounds().contains(stationFeatures.getBounds())")
    page.emulate_media(media="screen")
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert page.evaluate("leafletMap.getSize()") == on_screen


def test_tiles_cover_the_ground_when_they_load_and_are_not_missed_offline(visit, tmp_path):
    path = write_report(small_report(), tmp_path)
    tile, green = io.BytesIO(), (10, 200, 90)
    Image.new("RGB", (256, 256), green).save(tile, "png")
    esri = re.compile(r"World_Light_Gray_Base/MapServer/tile/\d+/\d+/\d+$")
    for answer, ground in (
        (lambda route: route.fulfill(body=tile.getvalue(), content_type="image/png"), green),
        (lambda route: route.abort(), (255, 255, 255)),
    ):
        page = visit(path, mock=(esri, answer))
        page.wait_for_timeout(500)  # Tiles fade in.
        x, y = station_point(page, 4)
        assert colour_at(page, (x + 50, y + 50)) == pytest.approx(ground, abs=15)
        assert colour_at(page, station_point(page, 0)) == pytest.approx(ORANGE, abs=15)
        expect(page.locator(".leaflet-control-attribution")).to_contain_text("Esri")


def test_a_near_miss_opens_a_station_and_a_click_on_nothing_closes_it(visit, path):
    page = visit(path, "#layer=flows")
    x, y = station_point(page, 3)
    assert page.evaluate("stationFeatures.getLayers()[3].getRadius()") < 5
    page.mouse.click(x - 9, y)
    expect(page.locator("#panel h2")).to_have_text("Library")
    page.mouse.click(x + 60, y + 60)
    expect(page.locator("#panel")).to_be_hidden()


def test_new_york_fits_in_a_mail_and_works(real_data, visit, tmp_path):
    boundaries = real_data / "boundaries" / "nyc_neighborhoods.geojson"
    analysis = bikemeet.analyze(real_data / "citibike" / "od-202502", boundaries=boundaries)
    path = analysis.write(tmp_path, tiles="none")
    assert path.stat().st_size <= 8_000_000
    page = visit(path, "#layer=districts")
    page.fill("#search", "w 21 st & 6 ave")
    page.keyboard.press("Enter")
    expect(page.locator("#panel")).to_contain_text("DistrictChelsea")
