"""Figures 2 to 7: walkers on trees, rings, combs and random graphs."""

from collections.abc import Iterator, Mapping

import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter, ScalarFormatter

from bikemeet_reports.figures.graphs import START, Drawing, draw_graph, draw_times

Drawings = Mapping[str, Drawing]

_MARKERS = "osD^v"
_DISTANCE = "Distance $d_{ij}$"


def _panels(table: pd.DataFrame) -> Iterator[tuple[str, str, pd.DataFrame]]:
    """Yield each panel's letter, title and rows."""
    for letter, rows in table.groupby("panel"):
        yield str(letter), f"({letter}) {rows['case'].iloc[0]}", rows


def two_walkers(figure: Figure, table: pd.DataFrame, drawings: Drawings) -> None:
    figure.set_size_inches(13, 10)
    grid = figure.subplots(2, 2, width_ratios=[1, 1.15])
    for (left, right), (letter, title, rows) in zip(grid, _panels(table), strict=True):
        curves = rows.groupby(["start_1", "start_2"], sort=False)
        for marker, (start, curve) in zip(_MARKERS, curves, strict=False):
            label = "$i_1 = {}$, $i_2 = {}$".format(*start)
            left.plot(curve["node"], curve["mean_time"], marker=marker, ms=5, lw=0.8, label=label)
            if curve["drawn"].all():
                draw_times(right, drawings[letter], curve["mean_time"], start)
                right.set_title(f"From {label} (ringed)", fontweight="normal")
        left.set(title=title, xlabel="Meeting node $j$", ylabel=r"$\langle T(i_1,i_2;j,j)\rangle$")
        left.margins(y=0.12)
        left.legend(loc="upper left", ncols=2)


def levy_flights(figure: Figure, table: pd.DataFrame, drawings: Drawings) -> None:
    figure.set_size_inches(13, 5.2)
    colours = ScalarMappable(Normalize(0, table["alpha"].max()), colormaps["viridis"])
    grid = figure.subplots(1, 2)
    for axes, (_, title, rows) in zip(grid, _panels(table), strict=True):
        for _, curve in rows.groupby("alpha"):
            colour = colours.to_rgba(curve["alpha"].to_numpy())[0]
            axes.plot(curve["distance"], curve["scaled_time"], color=colour)
        axes.set(title=title, xlabel=_DISTANCE, ylabel=r"$\langle T(i,i;j,j)\rangle\,/\,N^2$")
        axes.set_xscale("symlog", linthresh=1, linscale=0.4)
        axes.xaxis.set_major_formatter(ScalarFormatter())
        axes.set_xlim(0, rows["distance"].max())
    figure.colorbar(colours, ax=grid, label=r"$\alpha$ of the first walker")


def combs(figure: Figure, table: pd.DataFrame, drawings: Drawings) -> None:
    figure.set_size_inches(13, 6.5)
    grid = figure.add_gridspec(2, 3, width_ratios=[1, 1, 3.2], height_ratios=[2, 3])
    for number, (title, drawing) in enumerate(drawings.items()):
        axes = figure.add_subplot(grid[divmod(number, 2)])
        draw_graph(axes, drawing, size=14)
        axes.set_title(title)
    main = figure.add_subplot(grid[:, 2])
    inset = main.inset_axes((0.12, 0.5, 0.42, 0.46), xscale="log", yscale="log")
    for number, (gamma, curve) in enumerate(table.groupby("gamma")):
        for axes, size in ((main, 6), (inset, 4)):
            style = f"C{number}{_MARKERS[number]}"
            axes.plot(
                curve["length"], curve["global_time"], style, ms=size, label=rf"$\gamma = {gamma}$"
            )
            axes.plot(curve["length"], curve["fourth_power"], f"C{number}--", lw=1)
    main.plot([], [], "k--", lw=1, label=r"$\propto L_x^4$")
    main.set(title="(c) Two normal walkers that start together", xlabel="$L_x$")
    main.set_ylabel(r"Global time $\bar{T}$")
    main.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[2, 4]))
    inset.set_xticks(
        ticks := [x for x in (2, 4, 8, 16) if x <= table["length"].max()], map(str, ticks)
    )
    inset.xaxis.set_minor_formatter(NullFormatter())
    main.legend(loc="center left", bbox_to_anchor=(0.04, 0.28))


def degree_bias(figure: Figure, table: pd.DataFrame, drawings: Drawings) -> None:
    figure.set_size_inches(10, 8)
    for axes, (_, title, rows) in zip(figure.subplots(2, 2).flat, _panels(table), strict=True):
        best = rows[rows["minimum"]].iloc[0]
        axes.semilogy(rows["beta_1"], rows["global_time"], "o-", lw=1)
        label = rf"Minimum at $\beta_1 = {best['beta_1']:g}$"
        axes.plot(best["beta_1"], best["global_time"], "*", color=START, ms=17, label=label)
        axes.set(title=title, xlabel=r"$\beta_1$", ylabel=r"Global time $\bar{T}^\star$")
        axes.legend(loc="upper center")


def many_walkers(figure: Figure, table: pd.DataFrame, drawings: Drawings) -> None:
    figure.set_size_inches(16, 6.8)
    grid = figure.subplots(2, 4, height_ratios=[2.2, 1])
    for (axes, below), (letter, title, rows) in zip(grid.T, _panels(table), strict=True):
        _by_distance(axes, title, rows, "scaled_time", r"$\tau(i,j;R)$")
        drawing = drawings[letter]
        dots = draw_graph(below, drawing, drawing.nodes["distance"], size=45)
        ticks = MaxNLocator(5, integer=True)
        figure.colorbar(dots, ax=below, location="bottom", label=_DISTANCE, shrink=0.8, ticks=ticks)
    _legend(figure, grid[0, 0])


def asynchrony(figure: Figure, table: pd.DataFrame, drawings: Drawings) -> None:
    figure.set_size_inches(10, 8.4)
    grid = figure.subplots(2, 2)
    for axes, (_, title, rows) in zip(grid.flat, _panels(table), strict=True):
        _by_distance(axes, title, rows, "ratio", r"$\chi(i,j;R)$")
    _legend(figure, grid[0, 0])


def _by_distance(axes: Axes, title: str, rows: pd.DataFrame, column: str, label: str) -> None:
    for marker, (count, curve) in zip(_MARKERS, rows.groupby("walkers"), strict=True):
        axes.plot(
            curve["distance"], curve[column], marker=marker, ms=4.5, lw=1, label=f"$R = {count}$"
        )
    axes.set(title=title, xlabel=_DISTANCE, ylabel=label)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5]))
    if rows[column].max() > 100 * rows[column].min():
        axes.set_yscale("log")


def _legend(figure: Figure, axes: Axes) -> None:
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=5)
