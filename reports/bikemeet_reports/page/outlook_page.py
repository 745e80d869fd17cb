"""outlook.html: the stations that are about to turn riders away."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from bikemeet_reports.json_files import compact_json
from bikemeet_reports.numbers import WORTH_NAMING, chance, signed
from bikemeet_reports.page.explorer import build_explorer
from bikemeet_reports.page.fields import Field, field_contents
from bikemeet_reports.page.layers.marks import Layer, dots
from bikemeet_reports.page.rendering import write_page
from bikemeet_reports.page.scales import diverging, empty_or_full
from bikemeet_reports.tiles import Tiles

_LISTED = 8


def write_outlook_page(
    stations: pd.DataFrame, summary: dict[str, Any], tiles: Tiles | None, path: Path
) -> None:
    stations = stations.reset_index(drop=True)
    stations["change"] = stations["best_bikes"] - stations["bikes"]
    until = summary["until"][11:16]
    fields = [
        Field("rank", "Rank"),
        Field("turned_away", f"Turned away by {until}", unit="riders"),
        Field("bikes", "Bikes now"),
        Field("docks", "Docks"),
        Field("empty_chance", f"Chance of empty at {until}", chance),
        Field("full_chance", f"Chance of full at {until}", chance),
        Field("best_bikes", "Best to leave", unit="bikes"),
        Field("change", "Bring or remove", signed, "bikes"),
        Field("turned_away_at_best", "Turned away then", unit="riders"),
    ]
    explorer = build_explorer(
        stations,
        weights=1 + stations["turned_away"].fillna(0),
        layers=_layers(stations, until),
        details=compact_json({"fields": field_contents(stations, fields)}),
        tiles=tiles,
    )
    failing = stations[stations["turned_away"] >= WORTH_NAMING].nsmallest(_LISTED, "rank")
    write_page(
        "outlook.html", path, summary=summary, explorer=explorer, failing=failing.to_dict("records")
    )


def _layers(stations: pd.DataFrame, until: str) -> list[Layer]:
    chances = stations[["empty_chance", "full_chance"]].to_numpy(dtype=float).T
    riders, unit = stations["turned_away"], "riders turned away"
    surplus = diverging(
        -stations["change"], unit="Remove", say=lambda bikes: f"{abs(bikes):g}", smallest=1
    )
    return [
        Layer(
            key="outlook",
            tab="Empty and full",
            title=f"Forecast chance of no bike, or no free dock, at {until}",
            about="The likelier of the two is shown, if no truck comes.",
            marks=[dots(empty_or_full(*chances, missing="Not known"), riders, unit)],
            tooltip=["turned_away", "bikes", "empty_chance", "full_chance"],
        ),
        Layer(
            key="best",
            tab="Bring or remove",
            title="Bikes to bring or remove now",
            about=f"It leaves the number that turns away the fewest riders by {until}.",
            marks=[dots(replace(surplus, lead="Bring"), riders, unit)],
            tooltip=["bikes", "best_bikes", "turned_away", "turned_away_at_best"],
        ),
    ]
