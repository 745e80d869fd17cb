"""Figures 2 to 7: walkers on trees, rings, combs and random graphs."""

import re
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
        yield str(letter), f"({letter}) {_in_symbols(rows['case'].iloc[0])}", rows


def _in_symbols(case: str) -> str:
    """Typeset the parameters that a table spells out.

    >>> print(_in_symbols("With bias -1, N = 5"))
    With bias $\\beta_2 = -1$, $N$ = 5
    """
    case = re.sub(r"alpha = (\d+)", r"$\\alpha = \1$", case).replace("N = ", "$N$ = ")
    return re.sub(r"bias (-?\d+)", r"bias $\\beta_2 = \1$", case)


def two_walkers(figure: Figure, table: pd.DataFrame, drawings: Drawings) -> None:
    figure.set_figheight(6)
    grid = figure.subplots(2, 2, width_ratios=[1, 1.25])
    for (left, right), (letter, title, rows) in zip(grid, _panels(table), strict=True):
        curves = rows.groupby(["start_1", "start_2"], sort=False)
        for marker, (start, curve) in zip(_MARKERS, curves, strict=False):
            label = "$i_1 = {}$, $i_2 = {}$".format(*start)
            left.plot(curve["node"], curve["mean_time"], marker=marker, lw=0.6, label=label)
            if curve["drawn"].all():
                draw_times(right, drawings[letter], curve["mean_time"], start, span=190)
                right.set_title(f"From {label} (ringed)", fontweight="normal")
        left.set(title=title, xlabel="Meeting node $j$")
        left.set_ylabel(r"Mean time $\langle T(i_1,i_2;j,j)\rangle$ (steps)")
        left.set_ylim(top=1.15 * rows["mean_time"].max())
        left.legend(loc="upper left", ncols=2, handlelength=1.2, columnspacing=1)


def levy_flights(figure: Figure, table: pd.DataFrame, drawings: Drawings) -> None:
    figure.set_figheight(3)
    colours = ScalarMappable(Normalize(0, table["alpha"].max()), colormaps["viridis"])
    grid = figure.subplots(1, 2)
    for axes, (_, title, rows) in zip(grid, _panels(table), strict=True):
        for _, curve in rows.groupby("alpha"):
            colour = colours.to_rgba(curve["alpha"].to_numpy())[0]
            axes.plot(curve["distance"], curve["scaled_time"], color=colour)
        axes.set(title=title, xlabel=_DISTANCE)
        axes.set_ylabel(r"Scaled time $\langle T(i,i;j,j)\rangle\,/\,N^2$")
        axes.set_xscale("symlog", linthresh=1, linscale=0.4)
        axes.xaxis.set_major_formatter(ScalarFormatter())
        axes.set_xlim(0, rows["distance"].max())
    figure.colorbar(colours, ax=grid, label=r"Exponent $\alpha$ of the first walker")


def combs(figure: Figure, table: pd.DataFrame, drawings: Drawings) -> None:
    figure.set_figheight(3.8)
    grid = figure.add_gridspec(2, 3, width_ratios=[1, 1, 2.9], height_ratios=[2, 3])
    for number, (title, drawing) in enumerate(drawings.items()):
        axes = figure.add_subplot(grid[divmod(number, 2)])
        draw_graph(axes, drawing, size=5)
        axes.set_title(title, fontweight="normal")
    main = figure.add_subplot(grid[:, 2])
    inset = main.inset_axes((0.17, 0.56, 0.4, 0.41), xscale="log", yscale="log")
    for number, (gamma, curve) in enumerate(table.groupby("gamma")):
        for axes, size in ((main, 4), (inset, 2.5)):
            style = f"C{number}{_MARKERS[number]}"
            axes.plot(
                curve["length"], curve["global_time"], style, ms=size, label=rf"$\gamma = {gamma}$"
            )
            axes.plot(curve["length"], curve["fourth_power"], f"C{number}--", lw=0.7)
    main.plot([], [], "k--", label=r"$\propto L_x^4$")
    main.set(title="(c) Two normal walkers that start together", xlabel="Ring length $L_x$")
    main.set_ylabel(r"Global time $\bar{T}$ (steps)")
    main.ticklabel_format(axis="y", scilimits=(0, 4), useMathText=True)
    inset.set(xlabel="$L_x$", ylabel=r"$\bar{T}$")
    main.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[2, 4]))
    inset.set_xticks(
        ticks := [x for x in (2, 4, 8, 16) if x <= table["length"].max()], map(str, ticks)
    )
    inset.xaxis.set_minor_formatter(NullFormatter())
    main.legend(loc="center left", bbox_to_anchor=(0.02, 0.28))


def degree_bias(figure: Figure, table: pd.DataFrame, drawings: Drawings) -> None:
    figure.set_figheight(5.4)
    for axes, (_, title, rows) in zip(figure.subplots(2, 2).flat, _panels(table), strict=True):
        best = rows[rows["minimum"]].iloc[0]
        axes.semilogy(rows["beta_1"], rows["global_time"], "o-")
        label = rf"Minimum at $\beta_1 = {best['beta_1']:g}$"
        axes.plot(best["beta_1"], best["global_time"], "*", color=START, ms=11, label=label)
        axes.set(title=title, xlabel=r"Bias $\beta_1$ of the first walker")
        axes.set_ylabel(r"Global time $\bar{T}^\star$ (steps)")
        axes.legend(loc="upper center", frameon=True)


def many_walkers(figure: Figure, table: pd.DataFrame, drawings: Drawings) -> None:
    figure.set_figheight(8)
    grid = figure.subplots(4, 2, width_ratios=[2, 1])
    for (axes, beside), (letter, title, rows) in zip(grid, _panels(table), strict=True):
        _by_distance(axes, title, rows, "scaled_time", r"Scaled time $\tau(i,j;R)$")
        drawing = drawings[letter]
        dots = draw_graph(beside, drawing, drawing.nodes["distance"], size=20)
        ticks = MaxNLocator(5, integer=True)
        figure.colorbar(dots, ax=beside, label=_DISTANCE, ticks=ticks)
    _legend(figure, grid[0, 0])


def asynchrony(figure: Figure, table: pd.DataFrame, drawings: Drawings) -> None:
    figure.set_figheight(5.6)
    grid = figure.subplots(2, 2)
    for axes, (_, title, rows) in zip(grid.flat, _panels(table), strict=True):
        _by_distance(axes, title, rows, "ratio", r"Async time / sync time, $\chi(i,j;R)$")
    _legend(figure, grid[0, 0])


def _by_distance(axes: Axes, title: str, rows: pd.DataFrame, column: str, label: str) -> None:
    for marker, (count, curve) in zip(_MARKERS, rows.groupby("walkers"), strict=True):
        axes.plot(curve["distance"], curve[column], marker=marker, label=f"$R = {count}$")
    axes.set(title=title, xlabel=_DISTANCE, ylabel=label)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5]))
    if rows[column].max() > 100 * rows[column].min():
        axes.set_yscale("log")


def _legend(figure: Figure, axes: Axes) -> None:
    figure.legend(
        *axes.get_legend_handles_labels(), loc="outside upper center", ncols=5, title="Walkers"
    )
