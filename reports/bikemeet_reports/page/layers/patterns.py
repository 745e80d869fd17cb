"""Layers about the trips themselves: flows, meeting times, OD-rank and networks."""

import math
from collections.abc import Iterator
from itertools import cycle

from bikemeet_reports.joins import bike_counts
from bikemeet_reports.numbers import counted, duration, percent, readable_number, signed
from bikemeet_reports.page.layers.marks import Layer, arrows, dots, drawable, plain_dots
from bikemeet_reports.page.scales import (
    BLUE,
    ORANGE,
    PURPLE,
    Swatch,
    categories,
    diverging,
    logarithmic,
)
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.page.wording import TIME_UNITS

_MOST_FLOWS = 400
_NETWORK_COLOURS = (BLUE, ORANGE, PURPLE, "#009e73", "#f0e442", "#cc79a7")
_NO_NETWORK = "In no network"


def encounters(sources: Sources) -> Iterator[Layer]:
    stations, table = sources.stations, sources.report.encounters
    starts = [start["id"] for start in sources.summary["starts"]]
    for bikes in bike_counts(sources.report):
        colouring = logarithmic(
            stations[f"mean_time_{bikes}"],
            "magma",
            unit=table["unit"].iloc[0],
            missing=_NO_NETWORK,
            typical=~stations["few_trips"],
        )
        yield Layer(
            key=f"meet-{bikes}",
            tab=f"{bikes} bikes meet",
            title=f"Mean time until {bikes} bikes meet at each station",
            about=f"Darker is sooner, on a log scale. {_explain_unit(sources, bikes)}",
            marks=[dots(colouring, stations["od_rank"], "OD-rank", percent)],
            tooltip=[f"{figure}_{bikes}" for figure in ("mean_time", "mean_days", "month_chance")],
            flagged=starts[:bikes],
        )


def _explain_unit(sources: Sources, bikes: int) -> str:
    times = sources.encounters[sources.encounters["bikes"] == bikes]
    sentence, pace = TIME_UNITS[sources.report.encounters["mode"].iloc[0]], sources.summary["pace"]
    if not pace or not (finite := times[times["mean_time"] < math.inf]).size:
        return sentence
    best = finite.iloc[int(finite["mean_time"].argmin())]
    return (
        f"{sentence} The soonest, {readable_number(best['mean_time'])} {best['unit']}, is"
        f" {duration(best['mean_days'])} {pace['phrase']}."
    )


def od_rank(sources: Sources) -> Iterator[Layer]:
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


def net_flow(sources: Sources) -> Iterator[Layer]:
    net, unit = sources.stations["net_per_day"], sources.need_unit
    yield Layer(
        key="net-flow",
        tab="Net flow",
        title="Arrivals minus departures",
        about="Orange stations lose bikes and blue ones gain them.",
        marks=[dots(diverging(net, unit="", say=signed), net, unit)],
        tooltip=["net_per_day", "departures", "arrivals"],
    )


def flows(sources: Sources) -> Iterator[Layer]:
    most = min(_MOST_FLOWS, 20 + len(sources.stations) // 2)
    counts = (sources.od["count"] * drawable(sources.od, sources.everywhere)).nlargest(most)
    flows = sources.od.loc[counts.index[counts > 0]]
    share = flows["count"].sum() / sources.od["count"].sum()
    yield Layer(
        key="flows",
        tab="Main flows",
        title=f"The busiest {counted(len(flows), 'route')}",
        about=f"They carry {percent(share)} of the trips. Arrows do not follow the streets.",
        marks=[arrows(flows, "count", "#0b7a75", "trips"), plain_dots(sources.trips)],
        tooltip=["departures", "arrivals"],
    )


def networks(sources: Sources) -> Iterator[Layer]:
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
