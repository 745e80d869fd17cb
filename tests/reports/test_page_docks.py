"""The pages of true analyses, in a real browser: hours, curves, comparisons and outlooks."""

import re

import pytest
from PIL import ImageColor
from playwright.sync_api import expect

import bikemeet
from bikemeet_reports import write_report
from support.browser import colour_at, station_point
from support.reports import AWKWARD_NAMES, renamed

LAPTOP = (1366, 768)


def legend_colour(page, share):
    """Read a colour off the legend, on which empty is to the left."""
    steps = page.locator(".legend:visible .steps li")
    colours = steps.evaluate_all("all => all.map(li => li.style.getPropertyValue('--colour'))")
    labels = [float(text.strip("%")) / 100 for text in steps.all_inner_texts()[:-1]]
    breaks = [-label for label in labels[:5]] + labels[5:]
    return ImageColor.getrgb(colours[sum(share >= each for each in breaks)])


def test_the_first_screen_holds_three_answers_with_the_hours_of_the_top_stations(visit, written):
    page = visit(written, size=LAPTOP)
    assert page.locator(".answers h2").count() == 3
    for part in ("#answer-outages", "#answer-need", "#answer-trust", "#map", "#clock"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    expect(page.locator(".failing small:visible")).to_have_text([re.compile(r"\d\d:00")] * 5)
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    legend = page.locator(".legend:visible .key").first.bounding_box()
    assert legend["x"] + legend["width"] <= 350


@pytest.mark.parametrize(("layer", "kind"), [("empty-full", "chance"), ("measured", "seen")])
def test_the_slider_paints_each_hour_as_the_table_has_it(visit, analysis, written, layer, kind):
    page = visit(written, f"#layer={layer}")
    for state, sign in (("empty", -1), ("full", 1)):
        worst = analysis.hourly.loc[analysis.hourly[f"{state}_{kind}"].idxmax()]
        page.fill("#hour", str(worst["hour"]))
        expect(page.locator("#hour-text")).to_contain_text(f"{worst['hour']:02}:00-")
        point = station_point(page, analysis.stations["id"].tolist().index(worst["id"]))
        expected = legend_colour(page, sign * worst[f"{state}_{kind}"])
        assert colour_at(page, point) == pytest.approx(expected, abs=15)
    assert page.evaluate("location.hash") == f"#layer={layer}&hour={worst['hour']}"


def test_play_runs_past_midnight_and_stops_when_told_or_left(visit, written):
    page = visit(written, "#layer=empty-full&hour=22")
    page.clock.install()
    page.clock.pause_at(4e9)
    page.get_by_label("Play the day").click()
    page.clock.run_for(1400)
    page.get_by_label("Pause").click()
    page.clock.run_for(5000)
    expect(page.locator("#hour-text")).to_have_text("01:00-02:00")
    page.get_by_label("Play the day").click()
    page.check("input[value=targets]")
    expect(page.locator("#clock")).to_be_hidden()
    page.clock.run_for(5000)
    page.check("input[value=measured]")
    expect(page.locator("#hour-text")).to_have_text("02:00-03:00")


def test_a_panel_has_the_target_and_both_curves_beside_the_measured(visit, analysis, written):
    station = analysis.docks.loc[analysis.docks["turned_away_per_day"].idxmax()]
    panel = visit(written, f"#station={station['id']}").locator("#panel")
    expect(panel).to_contain_text(re.compile(f"05:00: {station['target_weekday']} bikes? on weekd"))
    expect(panel).to_contain_text(f"{station['docks']} docks (seen in station status)")
    assert panel.locator(".curves :is(.empty, .full):is(.forecast, .seen)").count() == 4
    hour = analysis.hourly.set_index(["id", "hour"]).loc[station["id"], 8]
    expect(panel.locator(".band[data-hour='8']")).to_have_text(
        f"08:00-09:00 Forecast: empty {hour['empty_chance']:.0%}, full {hour['full_chance']:.0%}"
        f" Measured: empty {hour['empty_seen']:.0%}, full {hour['full_seen']:.0%}"
    )


def test_names_stay_text_in_the_advice_and_a_printed_legend_stays_with_its_map(
    visit, what_if, tmp_path
):
    report = renamed(what_if, [f"{AWKWARD_NAMES[n % 3]} {n}" for n in range(20)])
    page = visit(write_report(report, tmp_path, tiles="none"))
    expect(page.locator("#need-more")).to_contain_text(
        report.summary["docks"]["need_more"][0]["name"]
    )
    expect(page.locator("#what-if")).to_contain_text(report.summary["closed"][0]["to_name"])
    assert page.locator("img[src=x]").count() == 0
    assert page.evaluate("window.hacked") is None
    page.emulate_media(media="print")
    expect(page.locator("#map")).to_have_css("break-inside", "avoid")


def test_a_comparison_shows_its_sides_and_no_change_of_nothing(visit, analysis, what_if, tmp_path):
    comparison = bikemeet.compare(analysis, what_if)
    page = visit(comparison.write(tmp_path, tiles="none"))
    sides = page.locator("#answer-sides")
    expect(sides.locator("tbody tr").first).to_have_text("Dates" + "1 Apr to 14 Apr 2024" * 2)
    for text in comparison.summary["sides"]["after"]["what_ifs"] + comparison.summary["warnings"]:
        expect(sides).to_contain_text(text)
    steps = page.locator(".ranking li").evaluate_all(
        "all => all.map(li => [...li.querySelectorAll('span')].map(span => span.textContent))"
    )
    assert len(steps) > 10
    for ends, change in steps:
        before, after = map(float, ends.split(" → "))
        assert float(change) == pytest.approx(after - before)
        assert float(change) != 0
    expect(page.locator("#changes")).to_contain_text("Dock counts")


def test_an_outlook_lists_and_maps_the_stations_at_risk(visit, city, tmp_path):
    outlook = bikemeet.outlook(city["trips"], now=city["now"])
    page = visit(outlook.write(tmp_path, tiles="none"))
    first = outlook.stations.iloc[0]
    cells = page.locator("#answer-need tbody tr").first.locator("th, td").all_inner_texts()
    assert cells[0] == first["name"]
    assert cells[2:] == [f"{first['bikes']}/{first['docks']}", str(first["best_bikes"])]
    share = max(first["full_chance"], -first["empty_chance"], key=abs)
    assert colour_at(page, station_point(page, 0)) == pytest.approx(
        legend_colour(page, share), abs=15
    )
    assert (tmp_path / "outlook.csv").read_text(encoding="utf-8").startswith("rank,id,name,bikes,")
