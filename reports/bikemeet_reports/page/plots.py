"""The plots of a report, each with a sentence on what it shows in this data."""

import base64
import io
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from bikemeet_reports.joins import bike_counts
from bikemeet_reports.numbers import amount, counted, percent, readable_number
from bikemeet_reports.page.scales import GREY, INK, round_breaks
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.plot_style import plot_style

_MOST_CELLS = 250
_MOST_SERIES = 4
_MARKERS = "o^sD"


class Plot(NamedTuple):
    title: str
    sentence: str
    image: str
    """An SVG picture as a data address."""


def draw_plots(sources: Sources) -> list[Plot]:
    """Draw those of the plots that the data allows."""
    plots = []
    with plot_style():
        for title, draw in _PLOTS.items():
            figure = Figure(figsize=(4.6, 3.5))
            if sentence := draw(figure.add_axes((0.2, 0.15, 0.75, 0.81)), sources):
                plots.append(Plot(title, sentence, _data_address(figure)))
    return plots


def _od_matrix(axes: Axes, sources: Sources) -> str:
    stations, od = sources.stations, sources.od
    by_place = stations["lat"].notna().any()
    keys = stations.assign(order=-stations["lat"] if by_place else -sources.trips)
    position = np.argsort(keys.sort_values(["network", "order"]).index.to_numpy())
    size = len(stations)
    side = math.ceil(size / _MOST_CELLS)
    cells = math.ceil(size / side)
    cell = position[od["origin"]] // side * cells + position[od["dest"]] // side
    trips = np.bincount(cell, od["count"], cells**2).reshape(cells, cells)
    most = max(trips.max(), 2)
    edge = cells * side
    image = axes.imshow(
        trips, "magma_r", LogNorm(0.5, most), interpolation="none", extent=(0, edge, edge, 0)
    )
    axes.set_position((0.13, 0.15, 0.64, 0.81))
    axes.set(xlabel="To station", ylabel="From station")
    axes.locator_params(integer=True, nbins=5)
    axes.grid(visible=False)
    label = "Trips" if side == 1 else f"Trips between groups of {side} stations"
    bar = axes.figure.colorbar(image, cax=axes.inset_axes((1.04, 0, 0.04, 1)), label=label)
    _log_ticks(bar.ax.yaxis, 1, most)
    origin, dest, count = od[["origin", "dest", "count"]].to_numpy()[od["count"].argmax()]
    ends = stations["name"][origin], "itself" if origin == dest else stations["name"][dest]
    return (
        f"Riders used {percent(len(od) / size**2)} of the possible pairs of stations, most of all"
        f" {ends[0]} to {ends[1]} ({counted(count, 'trip')}); stations are ordered by network,"
        f" then {'from north to south' if by_place else 'by trips'}."
    )


def _od_rank_against_departures(axes: Axes, sources: Sources) -> str | None:
    stations = sources.stations.dropna(subset="od_rank")
    if stations.empty:
        return None
    series = {f"Network {number}": rows for number, rows in stations.groupby("network")}
    _scatter(axes, series, "departures", "od_rank", say_y=percent)
    axes.set(xlabel="Departures", ylabel="OD-rank")
    correlation = sources.report.summary["fits"]["od_rank_correlation"]
    if correlation is None:
        return "These stations are too few or too alike to show a trend."
    closeness = (
        "closely" if correlation >= 0.9 else "only in part" if correlation > 0.3 else "hardly"
    )
    return (
        f"Where bikes settle follows how busy a station is {closeness}"
        f" (correlation {correlation:.3f})."
    )


def _time_against_od_rank(axes: Axes, sources: Sources) -> str | None:
    report = sources.report
    times = report.encounters[np.isfinite(report.encounters["mean_time"].astype(float))]
    times = times[times["mean_time"] > 0].merge(sources.stations[["id", "od_rank"]], on="id")
    if times.empty:
        return None
    series = {f"{bikes} bikes": rows for bikes, rows in times.groupby("bikes")}
    _scatter(axes, series, "od_rank", "mean_time", say_x=percent)
    axes.set(xlabel="OD-rank", ylabel=f"Mean time to meet ({times['unit'].iloc[0]})")
    bikes = bike_counts(report)[0]
    slope = (report.summary["fits"]["encounter_slopes"] or {}).get(str(bikes))
    if slope is None:
        return "These stations are too few or too alike to show a trend."
    return (
        f"At a station with twice the OD-rank, {bikes} bikes take about {percent(2**slope)} as long"
        f" to meet (slope {slope:.2f})."
    )


def _distance_decay(axes: Axes, sources: Sources) -> str | None:
    decay = sources.report.distance_decay
    decay = decay[(decay["km"] > 0) & (decay["probability"] > 0)]
    if decay.empty:
        return None
    _scatter(axes, {"Observed": decay}, "km", "probability", say_y=percent)
    axes.set(xlabel="Distance (km)", ylabel="Chance of a trip to one station")
    fits = sources.report.summary["fits"]
    if (exponent := fits["distance_exponent"]) is None:
        return "The trips cover too few distances to fit a law to them."
    axes.plot(decay["km"], decay["fitted"], color="C1", label=f"Fit, exponent {exponent:.2f}")
    axes.legend(loc="lower left")
    return (
        f"From {amount(fits['distance_from_km'])} to {amount(fits['distance_to_km'])} km, a station"
        f" twice as far away gets about {percent(2**exponent)} as many trips"
        f" (exponent {exponent:.2f})."
    )


def _eigenvalues(axes: Axes, sources: Sources) -> str | None:
    if sources.report.eigenvalues.empty:
        return None
    axes.add_patch(Circle((0, 0), 1, fill=False, color=GREY))
    groups = list(sources.report.eigenvalues.groupby("network"))[:_MOST_SERIES]
    for (number, rows), marker in zip(groups, _MARKERS, strict=False):
        axes.plot(rows["real"], rows["imag"], marker, ms=5, alpha=0.7, label=f"Network {number}")
    axes.set(xlim=(-1.1, 1.1), ylim=(-1.1, 1.1), xticks=[-1, 0, 1], yticks=[-1, 0, 1], aspect=1)
    axes.set(xlabel="Real part", ylabel="Imaginary part")
    if len(groups) > 1:
        axes.legend(loc="upper center")
    network = sources.report.summary["networks"][0]
    second = complex(*network["lambda2"])
    axes.plot(second.real, second.imag, "o", ms=11, mfc="none", mec=INK, mew=1)
    if network["period"] > 1 or abs(second) >= 1:
        return "An eigenvalue besides 1 lies on the circle: bikes go round in a fixed rhythm."
    trips = math.ceil(math.log(0.1) / math.log(max(abs(second), 0.1)))
    return (
        f"The second largest (ringed) has size {abs(second):.3f}, so nine tenths of the effect of"
        f" where a bike started is gone after about {counted(trips, 'trip')}."
    )


def _scatter(
    axes: Axes,
    series: dict[str, pd.DataFrame],
    x: str,
    y: str,
    *,
    say_x: Callable[[float], str] = readable_number,
    say_y: Callable[[float], str] = readable_number,
) -> None:
    """Plot the first few series on log axes."""
    shown = dict(list(series.items())[:_MOST_SERIES])
    points = pd.concat(shown.values())
    style = (
        {"markersize": 2.5, "alpha": 0.5} if len(points) > 600 else {"markersize": 5, "alpha": 0.7}
    )
    for (label, rows), marker in zip(shown.items(), _MARKERS, strict=False):
        axes.plot(rows[x], rows[y], marker, label=label)[0].set(**style)
    axes.set(xscale="log", yscale="log")
    axes.set_xlim(points[x].min() / 1.4, points[x].max() * 1.4)
    axes.set_ylim(points[y].min() / 1.6, points[y].max() * 1.6)
    _log_ticks(axes.xaxis, *axes.get_xlim(), say_x)
    _log_ticks(axes.yaxis, *axes.get_ylim(), say_y)
    if len(shown) > 1:
        axes.legend(loc="lower left" if y == "mean_time" else "upper left")


def _log_ticks(
    axis: Axis, low: float, high: float, say: Callable[[float], str] = readable_number
) -> None:
    ticks = round_breaks(low, high)
    axis.set_ticks(ticks, [say(tick) for tick in ticks])
    axis.set_ticks([], minor=True)


def _data_address(figure: Figure) -> str:
    picture = io.BytesIO()
    figure.savefig(picture, format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(picture.getvalue()).decode("ascii")


_PLOTS: dict[str, Callable[[Axes, Sources], str | None]] = {
    "Trips between every pair of stations (the OD matrix)": _od_matrix,
    "OD-rank against departures": _od_rank_against_departures,
    "Meeting time against OD-rank": _time_against_od_rank,
    "Chance of a trip against distance": _distance_decay,
    "How fast bikes mix (the leading eigenvalues)": _eigenvalues,
}
