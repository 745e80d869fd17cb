"""Figure 8: a bike-share network, and where two and three bikes meet in it."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from bikemeet_reports.figures.graphs import INK, mark_starts, time_bar, time_scale

_DOT = 9


def bike_network(figure: Figure, stations: pd.DataFrame, od: pd.DataFrame) -> None:
    figure.set_figheight(8)
    (matrix, ranks), maps = figure.subplots(2, 2, height_ratios=[1, 1.2])
    _draw_matrix(matrix, stations, od)
    ranks.loglog(stations["departures"], stations["od_rank"], "o", ms=2.5, alpha=0.6)
    line = stations.sort_values("departures")
    label = r"$P_i^\infty \propto k_i^{\mathrm{(out)}}$"
    ranks.plot(line["departures"], line["departure_share"], "--", color=INK, label=label)
    ranks.set(title="(b) OD-rank against out-degree", ylabel=r"OD-rank $P_i^\infty$")
    ranks.set_xlabel(r"Departures $k_i^{\mathrm{(out)}}$")
    ranks.legend()
    for axes, bikes, title in zip(maps, (2, 3), ("(c) Two bikes", "(d) Three bikes"), strict=True):
        axes.set_title(f"{title}, from the ringed stations")
        _draw_meetings(axes, stations, bikes)


def _draw_matrix(axes: Axes, stations: pd.DataFrame, od: pd.DataFrame) -> None:
    row = pd.Index(stations["id"]).get_indexer
    counts = np.full((len(stations), len(stations)), np.nan)
    counts[row(pd.Index(od["origin"])), row(pd.Index(od["dest"]))] = od["count"]
    image = axes.imshow(
        counts, norm=LogNorm(1, max(2, od["count"].max())), interpolation="none", aspect="auto"
    )
    axes.figure.colorbar(image, ax=axes, label="Trips", location="bottom", shrink=0.8)
    axes.set(title=f"(a) Trips between {len(stations):,} stations")
    order = ", south to north" if stations["lat"].notna().all() else ""
    axes.set(xlabel=f"Destination $j${order}", ylabel=f"Origin $i${order}")
    axes.grid(visible=False)


def _draw_meetings(axes: Axes, stations: pd.DataFrame, bikes: int) -> None:
    """Draw a map, or, if the stations' places are unknown, the times against OD-rank."""
    times = f"mean_time_{bikes}"
    if stations["lat"].notna().any():
        x, y = "lon", "lat"
        axes.set_aspect(1 / np.cos(np.radians(stations["lat"].median())), adjustable="datalim")
        axes.set(xlabel="Longitude (°)", ylabel="Latitude (°)")
        axes.xaxis.set_major_locator(MaxNLocator(3))
        axes.ticklabel_format(useOffset=False)
    else:
        x, y = "od_rank", times
        axes.set(xscale="log", yscale="log", xlabel="OD-rank", ylabel="Mean steps")
    # A few stations that are hardly used would take up most of the colour scale.
    typical = np.minimum(stations[times], np.quantile(stations[times], 0.98, method="higher"))
    dots = axes.scatter(stations[x], stations[y], _DOT, stations[times], norm=time_scale(typical))
    time_bar(axes, dots, extend="max", location="bottom")
    mark_starts(axes, stations.loc[stations[f"starts_{bikes}"] > 0, [x, y]], _DOT)
