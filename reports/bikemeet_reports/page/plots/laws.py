"""The paper's plots: the OD matrix, and the laws that its chain follows."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.patches import Circle
from numpy.typing import NDArray

from bikemeet_reports.joins import bike_counts
from bikemeet_reports.numbers import amount, counted, percent
from bikemeet_reports.page.plots.log_axes import MARKERS, log_ticks, scatter
from bikemeet_reports.page.scales import GREY, INK
from bikemeet_reports.page.sources import Sources

_MOST_CELLS = 250


def od_matrix(axes: Axes, sources: Sources) -> str:
    stations, od = sources.stations, sources.od
    by_place = stations["lat"].notna().any()
    keyed = stations.assign(order=-stations["lat"] if by_place else -sources.trips)
    if stations["network"].notna().any():
        keyed = keyed.dropna(subset="network")  # The rest would be a wide, almost empty margin.
    order = keyed.sort_values(["network", "order"]).index
    side = math.ceil(len(order) / _MOST_CELLS)
    trips = _blocks(od, len(sources.everywhere), order, side)
    most, edge = max(trips.max(), 2), len(trips) * side
    image = axes.imshow(
        trips, "magma_r", LogNorm(0.5, most), interpolation="none", extent=(0, edge, edge, 0)
    )
    axes.set_position((0.13, 0.15, 0.64, 0.81))
    axes.set_ylabel("From station")
    axes.set_xlabel(f"To station (by network, then {'north to south' if by_place else 'by trips'})")
    axes.locator_params(integer=True, nbins=5)
    axes.grid(visible=False)
    label = "Trips" if side == 1 else f"Trips between groups of {side} stations"
    bar = axes.figure.colorbar(image, cax=axes.inset_axes((1.04, 0, 0.04, 1)), label=label)
    log_ticks(bar.ax.yaxis, 1, most)
    origin, dest, count = od.iloc[int(od["count"].argmax())]
    names = sources.everywhere["name"]
    start, end = names[origin], "itself" if origin == dest else names[dest]
    return (
        f"Of the {counted(len(od), 'route')} ridden, the busiest is {start} to {end},"
        f" with {counted(count, 'trip')}."
    )


def _blocks(od: pd.DataFrame, stations: int, order: pd.Index, side: int) -> NDArray[np.float64]:
    """Sum the trips between runs of ``side`` stations, taking the rows in ``order``."""
    cells = math.ceil(len(order) / side)
    block = np.full(stations, cells)  # Those that are not shown go to one more, which is cut off.
    block[order] = np.arange(len(order)) // side
    pairs = block[od["origin"]] * (cells + 1) + block[od["dest"]]
    trips = np.bincount(pairs, od["count"], (cells + 1) ** 2).reshape(cells + 1, -1)
    return trips[:-1, :-1].astype(float)


def od_rank_against_departures(axes: Axes, sources: Sources) -> str | None:
    stations = sources.stations.dropna(subset="od_rank")
    if stations.empty:
        return None
    series = {f"Network {number}": rows for number, rows in stations.groupby("network")}
    scatter(axes, series, "departures", "od_rank", say_y=percent)
    axes.set(xlabel="Departures", ylabel="OD-rank")
    correlation = sources.report.summary["fits"]["od_rank_correlation"]
    if correlation is None:
        return "These stations are too few or too alike to show a trend."
    closeness = (
        "closely" if correlation >= 0.9 else "only partly" if correlation > 0.3 else "hardly"
    )
    return (
        f"The share of bikes that settle at a station {closeness} follows how busy it is"
        f" (correlation {correlation:.3f})."
    )


def time_against_od_rank(axes: Axes, sources: Sources) -> str | None:
    report = sources.report
    times = report.encounters[np.isfinite(report.encounters["mean_time"].astype(float))]
    times = times[times["mean_time"] > 0].merge(sources.stations[["id", "od_rank"]], on="id")
    if times.empty:
        return None
    series = {f"{bikes} bikes": rows for bikes, rows in times.groupby("bikes")}
    scatter(axes, series, "od_rank", "mean_time", say_x=percent)
    axes.set(xlabel="OD-rank", ylabel=f"Mean time to meet ({times['unit'].iloc[0]})")
    bikes = bike_counts(report)[0]
    slope = (report.summary["fits"]["encounter_slopes"] or {}).get(str(bikes))
    if slope is None:
        return "These stations are too few or too alike to show a trend."
    return (
        f"At a station with twice the OD-rank, {bikes} bikes take about {percent(2**slope)} as long"
        f" to meet (slope {slope:.2f})."
    )


def distance_decay(axes: Axes, sources: Sources) -> str | None:
    decay = sources.report.distance_decay
    decay = decay[(decay["km"] > 0) & (decay["probability"] > 0)]
    if decay.empty:
        return None
    scatter(axes, {"Observed": decay}, "km", "probability", say_y=percent)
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


def eigenvalues(axes: Axes, sources: Sources) -> str | None:
    if sources.report.eigenvalues.empty:
        return None
    axes.add_patch(Circle((0, 0), 1, fill=False, color=GREY))
    groups = list(sources.report.eigenvalues.groupby("network"))
    for (number, rows), marker in zip(groups, MARKERS, strict=False):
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
