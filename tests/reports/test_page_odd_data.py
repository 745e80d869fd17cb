"""The page on data that is awkward or has parts missing."""

import re
from dataclasses import replace
from urllib.parse import urlencode

import numpy as np
import pytest
from playwright.sync_api import expect

from bikemeet_reports import write_comparison, write_report
from support import reports
from support.browser import station_point
from support.reports import AWKWARD_NAMES, small_report, with_summary


@pytest.fixture
def show(visit, tmp_path):
    """Open a report on its first station, having been through all of its layers."""

    def open_report(report):
        address = "#" + urlencode({"station": report.stations["id"][0]})
        page = visit(write_report(report, tmp_path, tiles="none"), address)
        page.get_by_role("radio").evaluate_all("tabs => tabs.reverse().forEach(tab => tab.click())")
        words = set(page.locator("main").text_content().replace(".", " ").split())
        assert not words & {"nan", "nan%", "NaN", "None", "null", "undefined", "inf", "unknown"}
        return page

    return open_report


def tabs(page):
    return page.locator(".tabs span").all_inner_texts()


def with_times(report, times, **columns):
    return replace(report, encounters=report.encounters.assign(mean_time=times, **columns))


def test_names_stay_text_everywhere(show):
    tag = AWKWARD_NAMES[1]
    report = reports.with_districts(
        small_report(AWKWARD_NAMES, ids=AWKWARD_NAMES), AWKWARD_NAMES[1:3]
    )
    report.summary["networks"][0]["nearly_separate"] = {
        "stations": [tag],
        "leave_probability": 0.001,
    }
    report = with_summary(
        report,
        warnings=AWKWARD_NAMES,
        not_public=[tag],
        merged=[{"id": tag, "name": tag, "ids": [tag, "2"]}],
        starts=[{"id": tag, "name": tag}],
        closed=[{"id": tag, "name": tag, "to_id": tag, "to_name": tag}],
        inputs=[{"file": tag, "rows": 1, "kind": "trips"}],
        options={"days": tag},
    )
    page = show(report)
    assert page.locator("#station-table tbody button").all_inner_texts() == AWKWARD_NAMES
    assert page.locator("#warnings li").all_inner_texts() == AWKWARD_NAMES
    for name in AWKWARD_NAMES:
        page.fill("#search", name)
        page.get_by_role("option", name=name).click()
        expect(page.locator("#panel h2")).to_have_text(name)
        expect(page.locator(".map-label").first).to_contain_text(name[:20])
    page.locator("#answer-need a").nth(1).click()
    expect(page.locator("#panel h2")).to_have_text(tag)
    page.check("input[value=districts]")
    x, y = station_point(page, 1)
    for point, tooltip in (((x, y), "District"), ((x - 40, y - 40), "to move")):
        page.wait_for_timeout(100)  # Leaflet ignores a move that follows hard on another.
        page.mouse.move(*point)
        expect(
            page.locator(".leaflet-tooltip", has_text=re.compile(tooltip)).locator("b")
        ).to_have_text(tag)
    assert page.locator("img[src=x]").count() == 0
    assert page.evaluate("window.hacked") is None


def test_without_coordinates_the_table_and_search_still_work(show):
    page = show(reports.without_places(small_report()))
    expect(page.locator("#no-map")).to_contain_text("--stations")
    page.fill("#search", "zoo")
    page.keyboard.press("Enter")
    expect(page.locator("#panel h2")).to_have_text("Zoo")
    assert page.locator("#patterns img").count() == 5


def test_stations_without_a_place_are_counted_and_can_be_opened(show):
    page = show(reports.without_places(small_report(), [0, 3]))
    expect(page.locator(".legend:visible")).to_contain_text("2 stations with no known place")
    expect(page.locator("#panel")).to_contain_text("Its place is not known")


def test_without_times_nothing_is_said_to_be_per_day(show):
    page = show(reports.without_times(small_report()))
    expect(page.locator("#answer-trust")).to_contain_text("no times")
    assert "a day" not in page.locator(".overview").text_content()
    assert page.locator("#panel .hours").count() == 0


def test_without_a_network_the_flows_remain(show):
    page = show(reports.without_network(small_report()))
    expect(page.locator("#meeting")).to_contain_text("too few")
    assert tabs(page) == ["Rebalancing", "Net flow", "Main flows"]


def test_one_station_is_a_report(show):
    page = show(reports.without_network(small_report(["Alone"])))
    expect(page.locator(".map-label")).to_have_text("Alone")
    assert tabs(page) == ["Rebalancing", "Net flow"]


def test_bikes_that_cannot_meet_are_said_never_to(show):
    page = show(with_times(small_report(), np.inf, low=np.inf, high=np.inf))
    expect(page.locator("#meeting")).to_contain_text("Perhaps nowhere")
    expect(page.locator("#panel")).to_contain_text("2 bikes meet innever")
    expect(page.locator("[data-layer=meet-2]")).to_contain_text("Never")


def test_huge_times_are_read_in_words_and_in_their_unit(show):
    times = np.geomspace(2.4e9, 7e14, 16)
    page = show(with_times(small_report(), times, unit="hours", mode="continuous"))
    expect(page.locator("#meeting tbody tr").first).to_contain_text("2.4 billion hours")
    expect(page.locator("[data-layer=meet-2] .keys")).to_contain_text("10 billion")
    assert "step" not in page.locator(".overview").text_content()


def test_networks_far_apart_are_named_and_can_be_visited(show):
    report = small_report()
    report.stations.loc[6:, ["lat", "network"]] = [41.5, 2]
    report.encounters["network"] = report.stations["network"].tolist() * 2
    report.summary["networks"].append(report.summary["networks"][0] | {"network": 2})
    page = show(report)
    expect(page.locator("#meeting")).to_contain_text("Network 2 is separate")
    assert "Networks" in tabs(page)
    page.select_option("#view", label="Area 2 of 2: Museum")
    assert sorted(page.locator(".map-label").all_inner_texts()) == ["Depot Lane", "Museum"]


def test_a_comparison_maps_and_lists_what_changed(visit, tmp_path):
    changes, summary = reports.small_comparison(AWKWARD_NAMES)
    page = visit(write_comparison(changes, summary, tmp_path, tiles="none"))
    assert (tmp_path / "changes.csv").is_file()
    assert tabs(page) == ["Need", "Departures", "OD-rank", "Meeting time", "Opened and closed"]
    expect(page.locator("#answer-overall")).to_contain_text(f"only before: {AWKWARD_NAMES[1]}")
    page.locator(".ranking a").first.click()
    expect(page.locator("#panel h2")).to_have_text(AWKWARD_NAMES[0])
    expect(page.locator("#panel")).to_contain_text("+11 bikes a dayfrom 23 to 34")
    expect(page.locator("#panel")).to_contain_text("+50 per cent")


def test_stations_outside_the_system_keep_their_rows_and_enter_no_answer(show):
    page = show(reports.with_strays(small_report(), [0, 1]))
    expect(page.locator(".masthead")).to_contain_text("6 stations (and 2 outside)")
    expect(page.locator("#panel")).to_contain_text("outside the system")
    expect(page.locator("#panel")).to_contain_text("Arrivals")
    for part in (".answers", "#needs", "#meeting"):
        assert not re.search("Harbour|Old Mill|quiet", page.locator(part).inner_text())
    expect(page.locator("[data-layer=need] .sizes")).to_contain_text("8 bikes a day")
    listed = page.locator("#station-table tbody th").all_inner_texts()
    assert listed[-2:] == ["Harbouroutside", "Old Milloutside"]


def test_search_knows_how_street_names_are_shortened(show):
    names = ["Grove St & Broadway", "Grove St PATH", "W 21 St & 6 Ave", "Saint Marks Place", "Stop"]
    page = show(reports.with_strays(small_report(names), [0]))
    for query, found in {
        "grove street": [names[1], names[0]],
        "grove stre": [names[1], names[0]],
        "West 21st Street and 6th Avenue": [names[2]],
        "st. marks pl": [names[3]],
        "grove avenue": ["No such station"],
    }.items():
        page.fill("#search", query)
        assert page.locator("#matches li").all_inner_texts() == found
