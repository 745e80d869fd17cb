"""The files of a walk: its times by node and their distribution, each as values and a picture."""

import textwrap
from collections.abc import Collection, Hashable
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from bikemeet_reports.csv_files import write_csv
from bikemeet_reports.figures.graphs import LONGEST_DRAWN, Drawing, draw_times, plain_ticks
from bikemeet_reports.figures.pictures import Format, picture, printable
from bikemeet_reports.publishing import publish

# Dashes tell the curves apart in a print without colour.
_CURVES = {"anywhere": "C3-.", "quickest": "C0-", "middle": "C2--", "slowest": "C1:"}


def walk_files(format: Format = "png") -> list[str]:
    return [f"{name}.{end}" for name in ("walk", "walk-distribution") for end in ("csv", format)]


def write_walk(
    table: pd.DataFrame,
    drawing: Drawing,
    distribution: pd.DataFrame,
    out: Path,
    *,
    title: str,
    starts: Collection[Hashable],
    format: Format = "png",
    force: bool = False,
) -> list[Path]:
    """Write a row for each node, and the curves of curve, node, steps and chance."""
    times, graph, chances, curves = names = walk_files(format)
    title = textwrap.fill(printable(title, 300), 85)
    with publish(out, force=force) as staging:
        write_csv(table, staging / times, exact=True)
        write_csv(distribution, staging / chances, exact=True)
        with picture(staging / graph) as figure:
            figure.suptitle(title)
            _draw_nodes(figure, drawing, table["mean_time"], starts)
        with picture(staging / curves) as figure:
            figure.suptitle(title)
            _draw_distribution(figure, distribution, never=np.isinf(table["mean_time"]).all())
    return [out / name for name in names]


def _draw_nodes(
    figure: Figure, drawing: Drawing, times: "pd.Series[float]", starts: Collection[Hashable]
) -> None:
    notes = ["Ringed: a start."] * bool(starts)
    notes += ["Hollow: they never meet there."] * bool(np.isinf(times).any())
    notes += ["Hollow: the time could not be computed."] * bool(times.isna().any())
    figure.set_figheight(6)
    draw_times(figure.add_subplot(), drawing, times, starts, span=360)
    figure.supxlabel(" ".join(notes), fontsize="medium")


def _draw_distribution(figure: Figure, distribution: pd.DataFrame, *, never: bool) -> None:
    figure.set_figheight(3.8)
    axes = figure.add_subplot(xscale="log", xlim=(1, 10), ylim=(0, 1.02))
    axes.set(xlabel="Steps", ylabel="Chance of having met by then")
    axes.set_yticks([0, 0.25, 0.5, 0.75, 0.9, 1])
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    for curve, rows in distribution.groupby("curve", sort=False):
        node = printable(rows["node"].iloc[0], 24)
        label = "Anywhere" if curve == "anywhere" else f"At {node}, the {curve} node"
        steps, chances = _staircase(rows["steps"].to_numpy(), rows["chance"].to_numpy())
        axes.plot(steps, chances, _CURVES[str(curve)], lw=1.4, label=label)
    if distribution.empty:
        note = "They never meet." if never else "The distribution could not be computed."
        axes.text(0.5, 0.6, note, ha="center", transform=axes.transAxes)
    else:
        axes.set_xlim(1, min(distribution["steps"].max(), LONGEST_DRAWN))
        figure.legend(loc="outside lower center", ncols=2)
    plain_ticks(axes.xaxis)


def _staircase(steps: np.ndarray, chances: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Hold the chance level from one step to the next, and join points that are further apart."""
    after = np.flatnonzero(np.diff(steps) == 1) + 1
    return np.insert(steps, after, steps[after]), np.insert(chances, after, chances[after - 1])
