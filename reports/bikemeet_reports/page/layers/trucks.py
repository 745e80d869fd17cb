"""Layers about the trucks' work."""

from collections.abc import Iterator

import numpy as np

from bikemeet_reports.joins import by_station_row
from bikemeet_reports.numbers import amount, counted
from bikemeet_reports.page.answers import crew_moves
from bikemeet_reports.page.layers.marks import Layer, areas, arrows, dots, drawable, plain_dots
from bikemeet_reports.page.scales import (
    BLUE,
    GREY,
    ORANGE,
    PURPLE,
    Colouring,
    Swatch,
    categories,
    logarithmic,
)
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.page.wording import load

_STOPS = {"origin": Swatch(BLUE, "Pick up"), "dest": Swatch(ORANGE, "Drop off")}
_MORNING = slice(5, 12)


def need(sources: Sources) -> Iterator[Layer]:
    colouring = _directions(sources)
    yield Layer(
        key="need",
        tab="Rebalancing",
        title="Bikes to bring or remove",
        about="The larger the dot, the more work for the trucks.",
        marks=[dots(colouring, sources.stations["need_per_day"], sources.need_unit)],
        tooltip=["need_per_day", "direction"],
    )


def _directions(sources: Sources) -> Colouring:
    """Most stations need both. Their mornings tell the homes from the places people ride to."""
    gain, when = sources.stations["net_per_day"].to_numpy(), "overall"
    trips = sources.by_hour("departures", "arrivals")
    if trips is not None and np.nansum(morning := trips[:, :, _MORNING].sum(axis=2)):
        gain, when = morning[:, 1] - morning[:, 0], "by noon"
    legend = {
        "bring": Swatch(ORANGE, "Bring"),
        "remove": Swatch(BLUE, "Remove"),
        "loses": Swatch("#f6d55c", f"Both; loses {when}"),
        "gains": Swatch(PURPLE, f"Both; gains {when}"),
        "none": Swatch(GREY, "No need"),
    }
    directions = sources.stations["direction"]
    both = np.where(gain < 0, "loses", "gains")
    return categories(directions.mask(directions == "both", both), legend)


def moves(sources: Sources) -> Iterator[Layer]:
    rows = sources.stations.index
    planned = by_station_row(crew_moves(sources), sources.everywhere)
    shown = planned[drawable(planned, sources.everywhere)]
    stops = shown.melt("bikes_per_day", list(_STOPS), "role", "row").groupby("row")
    roles, loads = stops["role"].first().reindex(rows), stops["bikes_per_day"].sum().reindex(rows)
    texts = [load(move, sources.need_unit) for move in shown.to_dict("records")]
    yield Layer(
        key="moves",
        tab="Truck moves",
        title="The shortest way to even out gains and losses",
        about="Each arrow takes bikes from a station that gains them to one that loses them.",
        marks=[
            arrows(shown, "bikes_per_day", PURPLE, sources.need_unit, texts),
            dots(categories(roles, _STOPS), loads, scale=0.5),
        ],
        tooltip=["net_per_day"],
    )


def districts(sources: Sources) -> Iterator[Layer]:
    if (table := sources.report.districts) is None:
        return
    needs = table["need_per_day"].where(table["geometry"].notna())
    colouring = logarithmic(
        needs,
        "YlOrBr",
        unit=sources.need_unit,
        missing="",
        say=amount,
        typical=table["stations"] > 2,
    )
    texts = [
        f"{amount(bikes)} {sources.need_unit} to move, at {counted(count, 'station')}"
        for bikes, count in zip(table["need_per_day"], table["stations"], strict=True)
    ]
    yield Layer(
        key="districts",
        tab="Districts",
        title="Bikes to bring or remove, by district",
        about="The need of each district's stations, added up.",
        marks=[areas(colouring, needs, texts), plain_dots(sources.trips)],
        tooltip=["district", "need_per_day"],
    )
