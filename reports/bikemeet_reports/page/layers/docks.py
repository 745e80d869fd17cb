"""Layers about the docks: when they are empty or full, their targets and their sizes."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from bikemeet_reports.numbers import percent
from bikemeet_reports.page.layers.marks import Layer, dots, with_hours
from bikemeet_reports.page.scales import GREY, Swatch, categories, empty_or_full, stepped
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.page.wording import date_span, per_day

_NO_FORECAST = "No forecast"
_FILLS = (0.2, 0.4, 0.6, 0.8)
_FILL_COLOURS = ("#762a83", "#c2a5cf", "#e4e4e1", "#8fce8a", "#1b7837")
_ADVICE = {
    "more": Swatch("#b2182b", "Most in need of more docks"),
    "spare": Swatch("#35b0a0", "Could spare docks"),
    "neither": Swatch(GREY, "Other stations"),
}
_ADVICE_SIZES = {"more": 1, "spare": 0.4, "neither": 0}


def forecast(sources: Sources) -> Iterator[Layer]:
    if (chances := sources.chances) is None:
        return
    zones = sources.summary["zones"] is not None
    colouring = empty_or_full(*chances.mean(axis=2).T, missing=_NO_FORECAST)
    unit = per_day("riders", sources.summary) + " turned away"
    yield Layer(
        key="empty-full",
        tab="Empty and full",
        title="Forecast chance of finding no bike" + ("" if zones else ", or no free dock"),
        about="A zone is never full." if zones else "The likelier of the two is shown.",
        marks=[with_hours(dots(colouring, sources.stations["turned_away_per_day"], unit), chances)],
        tooltip=["turned_away_per_day"],
        curves="chances",
    )


def measured(sources: Sources) -> Iterator[Layer]:
    stations = sources.stations
    if "empty_share" not in stations:
        return
    shares = stations[["empty_share", "full_share"]].to_numpy(dtype=float)
    lost = stations[["lost_departures_per_day", "lost_returns_per_day"]].sum(axis=1)
    unit = per_day("trips", sources.summary) + " probably lost"
    if not lost.any():
        lost, unit = sources.trips, "trips from or to"
    marks = dots(empty_or_full(*shares.T, missing="Not measured"), lost, unit)
    seen = sources.seen
    yield Layer(
        key="measured",
        tab="Measured",
        title="Measured share of the time with no bike, or no free dock",
        about=f"The larger of the two, {date_span(sources.measured_days)}.",
        marks=[marks if seen is None else with_hours(marks, seen)],
        tooltip=["empty_share", "full_share", "longest_outage_hours"],
        curves=None if seen is None else "seen",
    )


def targets(sources: Sources) -> Iterator[Layer]:
    stations = sources.stations
    if not sources.summary["docks"]:
        return
    days = "weekday" if stations["target_weekday"].notna().any() else "weekend"
    fill = stations[f"target_{days}"] / stations["docks_in_forecast"]
    colouring = stepped(fill, _FILLS, _FILL_COLOURS, percent, "of the docks", _NO_FORECAST)
    yield Layer(
        key="targets",
        tab="Targets",
        title=f"How full to leave each station at 05:00 on a {days}",
        about="The number of bikes that is forecast to turn away the fewest riders that day.",
        marks=[dots(colouring, sources.trips, "trips from or to")],
        tooltip=["target_weekday", "target_weekend", "docks_in_forecast"],
    )


def sizes(sources: Sources) -> Iterator[Layer]:
    stations, totals = sources.stations, sources.summary["docks"]
    if not totals or not (totals["need_more"] or totals["could_spare"]):
        return
    short = stations["id"].isin([station["id"] for station in totals["need_more"]])
    spare = stations["spare_docks"].fillna(0).to_numpy(dtype=float) > 0
    advice = pd.Series(np.select([short, spare], ["more", "spare"], "neither"))
    yield Layer(
        key="docks",
        tab="Docks",
        title="Where more docks would help most, and where some could go",
        about="A forecast, and only as good as each station's dock count.",
        marks=[dots(categories(advice, _ADVICE), advice.map(_ADVICE_SIZES))],
        tooltip=["docks_in_forecast", "docks_source", "gain_per_dock", "spare_docks"],
    )
