"""What the page says of true analyses, held against their tables."""

import html
import re
from dataclasses import replace

import pandas as pd
import pytest

import bikemeet
from bikemeet_reports.page.answers import first_screen, sections
from bikemeet_reports.page.plots import draw_plots
from bikemeet_reports.page.rendering import render
from bikemeet_reports.page.sources import Sources

FILTERS = {
    "none": None,
    "rush": {"days": "weekdays", "hours": "7-10"},
    "weekends": {"days": "weekends", "from_date": "2024-04-05", "min_trips": 60},
    "kinds": {"rider": "casual", "bike_type": "electric"},
}


def words(report, template):
    sources = Sources(report)
    markup = render(template, **first_screen(sources), **sections(sources))
    cells_apart = re.sub(r"</t[dh]>", " | ", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", cells_apart)).split())


def numbers(pattern, text):
    """Return the numbers that stand for the #s of a pattern."""
    found = re.search(re.escape(pattern).replace(r"\#", r"([\d,]+(?:\.\d+)?)"), text)
    assert found, text
    return [float(number.replace(",", "")) for number in found.groups()]


def rounded(value):
    return pytest.approx(value, abs=0.051 if value < 10 else 0.51, rel=0.005)


@pytest.fixture(scope="module", params=FILTERS)
def report(request, city, analysis):
    filters = FILTERS[request.param]
    return bikemeet.analyze(city["trips"], **filters) if filters else analysis


def test_riders_turned_away_and_their_hours_are_those_of_the_tables(report):
    text = words(report, "answers/outages.html")
    docks, need = report.docks, report.rebalancing.set_index("id")
    assert numbers("forecast is that # riders", text) == [
        rounded(docks["turned_away_per_day"].sum())
    ]
    assert ("in these hours" in text) == ("hours" in report.summary["options"])
    rows = text.partition("Riders | ")[2].split("|")
    for n, station in enumerate(docks.nlargest(3, "turned_away_per_day").itertuples()):
        said, _, riders = rows[3 * n : 3 * n + 3]
        assert said.strip().startswith(station.name)
        assert float(riders) == rounded(station.turned_away_per_day)
        hours = re.findall(r"(\d\d):00", said)
        assert hours
        if "hours" in report.summary["options"]:
            assert set(hours) <= {"07", "08", "09", "10"}
        for state in ("empty", "full"):
            if hours := need.loc[station.id, f"{state}_hours"]:
                assert f"{state} {hours.replace(';', ',')}" in said


@pytest.mark.parametrize("template", ["answers/need.html", "report/trucks.html"])
def test_the_bikes_on_trucks_are_half_the_need_and_the_sum_of_their_parts(report, template):
    said = "Carry about # bikes a day: # for the daily swing and # for lasting drift"
    carried, swing, drift = numbers(said, words(report, template))
    assert carried == rounded(report.rebalancing["need_per_day"].sum() / 2)
    assert carried == pytest.approx(swing + drift)
    assert drift <= report.moves["bikes_per_day"].sum() + 0.51


def test_the_moves_are_whole_bikes_and_any_excess_over_the_drift_is_explained(report):
    text = words(report, "report/trucks.html")
    [moved], [drift] = numbers("takes # bikes a day", text), numbers("# for lasting drift", text)
    assert moved == rounded(report.moves["bikes_per_day"].sum())
    undone = numbers("undo about # of it", text)[0] if "other trips undo" in text else 0
    assert moved - undone == pytest.approx(drift, abs=1.1)
    loads = re.findall(r"\| (\S+) bikes? a (day|week) \|", text)
    crew = report.moves[report.moves["whole_bikes"] > 0].head(10)
    assert loads == list(zip(crew["whole_bikes"].astype(str), crew["every"], strict=True))


def test_days_stand_beside_steps_with_the_pace_that_they_rest_on(report):
    text = words(report, "report/meeting.html")
    best = report.encounters.query("bikes == 2 and rank == 1").iloc[0]
    steps, days = numbers(f"{best['name']} | # steps | # days", text)
    [pace] = numbers("That is, at an assumed # trips a bike a day", text)
    assert steps == rounded(best["mean_time"])
    assert days == pytest.approx(steps / pace, rel=0.06)


def test_a_filter_does_not_make_rows_look_unusable(report):
    dropped = report.summary["dropped"] | {"no_station": report.summary["rows_read"] // 9}
    text = words(
        replace(report, summary=report.summary | {"dropped": dropped}), "answers/trust.html"
    )
    assert numbers("#% of the rows were unusable", text) == [10]


def test_an_estimated_dock_count_is_called_one(analysis, what_if):
    assert "are from station status" in words(analysis, "answers/trust.html")
    assert "estimated at 12 of 13 stations" in words(what_if, "answers/trust.html")
    assert "could spare" not in words(what_if, "answers/need.html")


def test_measured_shares_are_those_of_the_stations_weighted_by_time_seen(analysis):
    seen = analysis.outages
    shares = [
        100 * seen[f"{x}_share"] @ seen["hours_seen"] / seen["hours_seen"].sum()
        for x in ("empty", "full")
    ]
    for template, said in (
        ("answers/outages.html", "Measured over 14 days: empty #% of the time, full #%"),
        ("report/measured.html", "no bike #% of the time, and no free dock #%"),
    ):
        assert numbers(said, words(analysis, template)) == list(map(rounded, shares))


def test_a_status_too_short_to_tell_what_was_lost_says_so(analysis):
    unknown = ["lost_departures_per_day", "lost_returns_per_day", "cluster_empty_share"]
    summary = analysis.summary | {"status": analysis.summary["status"] | dict.fromkeys(unknown)}
    outages = analysis.outages.assign(**dict.fromkeys(unknown, float("nan")))
    text = words(replace(analysis, summary=summary, outages=outages), "report/measured.html")
    assert "too little of the day" in text
    assert "Counting only" not in text


def test_a_closure_and_other_docks_show_their_effect_on_each_station(what_if):
    text, after = words(what_if, "report/what_if.html"), what_if.docks.set_index("id")
    [closed], [resized] = what_if.summary["closed"], what_if.summary["docks"]["what_ifs"]
    for station in closed["shared"]:
        *_, share, before, now = numbers(f"{station['name']} | # | #% | # → #", text)
        assert share == rounded(100 * station["share"])
        assert before == rounded(station["turned_away_before"])
        assert now == rounded(after.loc[station["id"], "turned_away_per_day"])
    assert numbers(f"{resized['name']} | # (estimated) → #", text)[1] == 90
    assert "as if closed" in words(what_if, "report/scope.html")


def test_a_storm_and_a_gap_are_named(analysis):
    daily = analysis.daily.copy()
    daily.loc[3, "trips":"electric"] = [7, 5, 2, 3, 4]
    daily.loc[[8, 9], "covered"] = False
    plot = draw_plots(Sources(replace(analysis, daily=daily)))[0]
    assert "the quietest 4 Apr 2024, with 7. The files do not cover 2 days" in plot.sentence


def test_nothing_is_said_of_the_docks_of_zones(city):
    trips = pd.read_csv(city["trips"][0], nrows=4000)
    report = bikemeet.analyze(trips.loc[:, ~trips.columns.str.contains("station")], zones=9)
    assert numbers("trips · # zones", words(report, "report/scope.html")) == [len(report.stations)]
    assert "dock" not in words(report, "answers/outages.html").lower()
    assert not re.search("dock|half full", words(report, "answers/need.html").lower())
    assert "not on zones" in words(report, "answers/trust.html")
