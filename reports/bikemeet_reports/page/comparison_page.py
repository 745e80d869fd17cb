"""comparison.html: what changed between two reports."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from bikemeet_reports.json_files import compact_json
from bikemeet_reports.numbers import amount, percent, readable_number, signed, step
from bikemeet_reports.page.explorer import build_explorer
from bikemeet_reports.page.fields import Field, Span, field_contents
from bikemeet_reports.page.layers.marks import Layer, dots
from bikemeet_reports.page.rendering import write_page
from bikemeet_reports.page.scales import BLUE, GREY, ORANGE, Swatch, categories, diverging
from bikemeet_reports.tiles import Tiles

_LISTED = 5
_ENDS = ("before", "after")
_RELATIVE = "per cent"
_STATUSES = {
    "opened": Swatch(BLUE, "Only after"),
    "closed": Swatch(ORANGE, "Only before"),
    "both": Swatch(GREY, "In both"),
}


class Measure(NamedTuple):
    """A figure that is compared. ``subject`` names it in a sentence."""

    column: str
    name: str
    subject: str
    unit: str
    say: Callable[[float], str] = amount

    @property
    def layer(self) -> str:
        return self.name.lower().replace(" ", "-")

    @property
    def shown(self) -> str:
        """The column of its change as the page tells it."""
        return f"{self.column}_{'growth' if self.unit == _RELATIVE else 'change'}"


def write_comparison_page(
    changes: pd.DataFrame, summary: dict[str, Any], tiles: Tiles | None, path: Path
) -> None:
    stations = changes.reset_index(drop=True)
    for column in ("od_rank", "mean_time"):
        stations[f"{column}_growth"] = _growth(stations, column)
    measures = [
        measure
        for measure in _measures(per_day=summary["departures_unit"] == "per day")
        if measure.shown in stations
    ]
    weights = stations[["departures_before", "departures_after"]].max(axis=1).fillna(0)
    explorer = build_explorer(
        stations,
        weights=weights,
        layers=[*(_layer(stations, each, weights) for each in measures), _status_layer(stations)],
        details=compact_json({"fields": field_contents(stations, _fields(measures))}),
        tiles=tiles,
    )
    busiest = stations.loc[weights.sort_values(ascending=False, kind="stable").index]
    write_page(
        "comparison.html",
        path,
        summary=summary,
        explorer=explorer,
        movers=[(each, rows) for each in measures if (rows := _movers(stations, each))],
        opened=busiest[busiest["status"] == "opened"].to_dict("records"),
        closed=busiest[busiest["status"] == "closed"].to_dict("records"),
    )


def _measures(*, per_day: bool) -> list[Measure]:
    a_day = " a day" if per_day else ""
    return [
        Measure("turned_away_per_day", "Turned away", "riders turned away", "riders a day"),
        Measure("need_per_day", "Need", "need", f"bikes{a_day}"),
        Measure("departures", "Departures", "departures", f"trips{a_day}"),
        Measure("empty_hours_per_day", "Empty", "time empty", "hours a day"),
        Measure("full_hours_per_day", "Full", "time full", "hours a day"),
        Measure("docks", "Docks", "dock counts", "docks"),
        Measure("od_rank", "OD-rank", "OD-rank", _RELATIVE, percent),
        Measure("mean_time", "Meeting time", "meeting time", _RELATIVE, readable_number),
    ]


def _growth(stations: pd.DataFrame, column: str) -> pd.Series:
    """Return the change in per cent, for figures whose sizes differ too much to subtract."""
    growth = 100 * stations[f"{column}_change"] / stations[f"{column}_before"]
    return growth.where(np.isfinite(growth))


def _movers(stations: pd.DataFrame, measure: Measure) -> list[dict[Any, Any]]:
    """Return the stations that changed most, but none whose change rounds to nothing."""
    if measure.unit == _RELATIVE:
        return []
    sizes = stations[measure.shown].astype(float).abs()
    rows = []
    for station in stations.loc[sizes[sizes >= 0.05].nlargest(_LISTED).index].to_dict("records"):
        before, after, change = step(*(station[f"{measure.column}_{end}"] for end in _ENDS))
        if before != after:
            rows.append(station | {"before": before, "after": after, "change": change})
    return rows


def _fields(measures: list[Measure]) -> list[Field]:
    changes = [
        Field(
            measure.shown,
            f"{measure.name}, change",
            signed,
            measure.unit,
            Span(
                "from {} to {}", f"{measure.column}_before", f"{measure.column}_after", measure.say
            ),
        )
        for measure in measures
    ]
    return [
        Field("rank_after", "Rank by need, after"),
        Field("rank_before", "Rank by need, before"),
        *changes,
        Field("direction_before", "Action before", str.capitalize, in_table=False),
        Field("direction_after", "Action after", str.capitalize, in_table=False),
        Field("status", "Status", lambda status: _STATUSES[status].label),
    ]


def _layer(stations: pd.DataFrame, measure: Measure, weights: pd.Series) -> Layer:
    change = stations[measure.shown]
    colouring = diverging(change, unit=measure.unit, say=signed, missing="Not in both")
    # A quiet station's figures swing by large percentages, so those dots show how busy it is.
    sizes, unit = (weights, "departures") if measure.unit == _RELATIVE else (change, measure.unit)
    return Layer(
        key=measure.layer,
        tab=measure.name,
        title=f"{measure.name}: after against before",
        about="Blue is more than before, and orange is less.",
        marks=[dots(colouring, sizes, unit)],
        tooltip=[measure.shown],
    )


def _status_layer(stations: pd.DataFrame) -> Layer:
    return Layer(
        key="status",
        tab="Opened and closed",
        title="Stations that opened or closed",
        about="A station with very few trips can be missing from one report by chance.",
        marks=[
            dots(categories(stations["status"], _STATUSES), stations["status"] != "both", scale=0.6)
        ],
        tooltip=["status"],
    )
