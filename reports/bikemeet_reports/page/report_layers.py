"""The layers of a report's map. To add one, write its function and list it in ``LAYERS``."""

from collections.abc import Iterator
from itertools import cycle

import numpy as np
import pandas as pd

from bikemeet_reports.joins import bike_counts, by_station_row
from bikemeet_reports.numbers import amount, counted, percent, signed
from bikemeet_reports.page.layers import Layer, Marks, areas, arrows, dots
from bikemeet_reports.page.scales import (
    BLUE,
    GREY,
    ORANGE,
    PURPLE,
    Colouring,
    Swatch,
    categories,
    diverging,
    logarithmic,
)
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.page.wording import DIRECTIONS, TIME_UNITS

_MOST_FLOWS = 400
_NETWORK_COLOURS = (BLUE, ORANGE, PURPLE, "#009e73", "#f0e442", "#cc79a7")
_NO_NETWORK = "In no network"
_STOPS = {"origin": Swatch(BLUE, "Pick up"), "dest": Swatch(ORANGE, "Drop off")}


def _need(sources: Sources) -> Iterator[Layer]:
    colouring = categories(sources.stations["direction"], DIRECTIONS)
    yield Layer(
        key="need",
        tab="Rebalancing",
        title="Bikes to bring or remove",
        about="The larger the dot, the more work for the trucks.",
        marks=[dots(colouring, sources.stations["need_per_day"], sources.need_unit)],
        tooltip=["need_per_day", "direction"],
    )


def _encounters(sources: Sources) -> Iterator[Layer]:
    stations, encounters = sources.stations, sources.report.encounters
    starts = [start["id"] for start in sources.report.summary["starts"]]
    for bikes in bike_counts(sources.report):
        colouring = logarithmic(
            stations[f"mean_time_{bikes}"],
            "magma",
            unit=encounters["unit"].iloc[0],
            missing=_NO_NETWORK,
            typical=~stations["few_trips"],
        )
        yield Layer(
            key=f"meet-{bikes}",
            tab=f"{bikes} bikes meet",
            title=f"Mean time until {bikes} bikes meet at each station",
            about=f"Darker is sooner, on a log scale. {TIME_UNITS[encounters['mode'].iloc[0]]}",
            marks=[dots(colouring, stations["od_rank"], "OD-rank", percent)],
            tooltip=[f"mean_time_{bikes}"],
            flagged=starts[:bikes],
        )


def _od_rank(sources: Sources) -> Iterator[Layer]:
    shares, typical = sources.stations["od_rank"], ~sources.stations["few_trips"]
    colouring = logarithmic(
        shares, "viridis_r", unit="", missing=_NO_NETWORK, say=percent, typical=typical
    )
    yield Layer(
        key="od-rank",
        tab="OD-rank",
        title="Where bikes settle",
        about="Each station's long-run share of its network's bikes, if only riders moved them.",
        marks=[dots(colouring, shares, "of the bikes", percent)],
        tooltip=["od_rank"],
    )


def _net_flow(sources: Sources) -> Iterator[Layer]:
    net_flow = sources.stations["net_flow"]
    yield Layer(
        key="net-flow",
        tab="Net flow",
        title="Arrivals minus departures",
        about="Orange stations lose bikes and blue ones gain them, over all the trips counted.",
        marks=[dots(diverging(net_flow, unit="", say=signed, smallest=1), net_flow, "bikes")],
        tooltip=["net_flow", "departures", "arrivals"],
    )


def _flows(sources: Sources) -> Iterator[Layer]:
    most = min(_MOST_FLOWS, 20 + len(sources.stations) // 2)
    flows = _drawable(sources.od, sources.stations).nlargest(most, "count")
    share = flows["count"].sum() / sources.od["count"].sum()
    yield Layer(
        key="flows",
        tab="Main flows",
        title=f"The busiest {counted(len(flows), 'route')}",
        about=f"They carry {percent(share)} of the trips. Arrows do not follow the streets.",
        marks=[arrows(flows, "count", "#0b7a75", "trips"), _plain_dots(sources)],
        tooltip=["departures", "arrivals"],
    )


def _moves(sources: Sources) -> Iterator[Layer]:
    moves = _drawable(by_station_row(sources.report.moves, sources.stations), sources.stations)
    stops = moves.melt("bikes_per_day", list(_STOPS), "role", "row").groupby("row")
    roles = stops["role"].first().reindex(sources.stations.index)
    loads = stops["bikes_per_day"].sum().reindex(sources.stations.index)
    yield Layer(
        key="moves",
        tab="Truck moves",
        title="The shortest way to even out gains and losses",
        about="Each arrow takes bikes from a station that gains them to one that loses them.",
        marks=[
            arrows(moves, "bikes_per_day", PURPLE, sources.need_unit),
            dots(categories(roles, _STOPS), loads, scale=0.5),
        ],
        tooltip=["net_flow"],
    )


def _districts(sources: Sources) -> Iterator[Layer]:
    if (districts := sources.report.districts) is None:
        return
    need = districts["need_per_day"].where(districts["geometry"].notna())
    colouring = logarithmic(
        need,
        "YlOrBr",
        unit=sources.need_unit,
        missing="",
        say=amount,
        typical=districts["stations"] > 2,
    )
    texts = [
        f"{amount(bikes)} {sources.need_unit} to move, at {counted(count, 'station')}"
        for bikes, count in zip(districts["need_per_day"], districts["stations"], strict=True)
    ]
    yield Layer(
        key="districts",
        tab="Districts",
        title="Bikes to bring or remove, by district",
        about="The need of each district's stations, added up.",
        marks=[areas(colouring, need, texts), _plain_dots(sources)],
        tooltip=["district", "need_per_day"],
    )


def _networks(sources: Sources) -> Iterator[Layer]:
    numbers = sources.stations["network"]
    if numbers.nunique(dropna=False) < 2:
        return
    legend = {
        str(number): Swatch(colour, f"Network {number}")
        for number, colour in zip(range(1, numbers.max() + 1), cycle(_NETWORK_COLOURS))
    }
    colouring = categories(numbers.astype(str), legend, missing=_NO_NETWORK)
    yield Layer(
        key="networks",
        tab="Networks",
        title="Groups of stations that bikes circulate in",
        about="Within a network, a bike can get from any station to any other and back.",
        marks=[dots(colouring, sources.trips, "trips from or to")],
        tooltip=["network", "departures", "arrivals"],
    )


def _drawable(pairs: pd.DataFrame, stations: pd.DataFrame) -> pd.DataFrame:
    """Keep the pairs of two different stations that both have a place."""
    placed = stations[["lat", "lon"]].notna().all(axis=1).to_numpy()
    origins, dests = pairs["origin"].to_numpy(), pairs["dest"].to_numpy()
    return pairs.iloc[np.flatnonzero(placed[origins] & placed[dests] & (origins != dests))]


def _plain_dots(sources: Sources) -> Marks:
    return dots(Colouring([GREY] * len(sources.stations)), sources.trips, scale=0.2)


LAYERS = (_need, _encounters, _od_rank, _net_flow, _flows, _moves, _districts, _networks)
"""In the order of their tabs. Each yields as many layers as the data calls for."""
