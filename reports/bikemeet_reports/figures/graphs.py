"""Draw a graph, with its nodes coloured by a value."""

from collections.abc import Collection, Hashable
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from bikemeet_reports.figures.pictures import printable

INK, FAINT, START = "#1d2b36", "#aab4bb", "#d55e00"
LONGEST_DRAWN = 1e150
"""Matplotlib's ticks and colour bars reach beyond their limits, and would overflow."""

_LABELLED_UP_TO, _LABELLED_FROM_SIZE = 99, 60
_LONGEST_LABEL = 14
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Drawing(NamedTuple):
    nodes: pd.DataFrame
    """The columns x and y, with the nodes' labels as the index."""
    edges: pd.DataFrame
    """The row numbers of each edge's two nodes."""


def draw_graph(
    axes: Axes,
    drawing: Drawing,
    values: ArrayLike | None = None,
    *,
    norm: Normalize | None = None,
    size: float,
) -> PathCollection:
    """Draw edges and nodes. A node whose value is not finite stays hollow."""
    places = drawing.nodes[["x", "y"]].to_numpy()
    x, y = places.T
    width = 0.6 if len(drawing.edges) < 300 else 0.25
    lines = list(places[drawing.edges.to_numpy()])
    axes.add_collection(LineCollection(lines, colors=FAINT, linewidths=width, zorder=1))
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
    axes.margins(0.06)
    if values is None:
        return axes.scatter(x, y, s=size, color=INK)
    shades = np.asarray(values, dtype=float)
    known = np.isfinite(shades)
    axes.scatter(x[~known], y[~known], s=size, facecolors="white", edgecolors=INK, linewidths=0.6)
    return axes.scatter(x[known], y[known], s=size, c=shades[known], norm=norm)


def draw_times(
    axes: Axes, drawing: Drawing, times: ArrayLike, starts: Collection[Hashable], *, span: float
) -> None:
    """Colour the nodes by encounter time, name them if they are few, and ring the starts.

    ``span`` is about how many points wide the drawing will be.
    """
    size, scale = _dot_size(drawing, span), time_scale(times)
    dots = draw_graph(axes, drawing, times, norm=scale, size=size)
    mark_starts(axes, drawing.nodes[[node in starts for node in drawing.nodes.index]], size)
    if np.isfinite(times).any():
        time_bar(axes, dots, extend="max" if scale.vmax == LONGEST_DRAWN else "neither")
    if len(drawing.nodes) <= _LABELLED_UP_TO and size > _LABELLED_FROM_SIZE:
        dark = np.isfinite(times) & (scale(np.asarray(times, dtype=float)) < 0.6)
        for (node, x, y), on_dark in zip(drawing.nodes.itertuples(), dark, strict=True):
            _label(axes, str(node), (x, y), on_dark=on_dark)


def mark_starts(axes: Axes, places: pd.DataFrame, size: float) -> None:
    x, y = places.to_numpy().T
    axes.scatter(x, y, s=(size**0.5 + 4) ** 2, facecolors="none", edgecolors=START, linewidths=1.2)


def time_bar(
    axes: Axes, dots: PathCollection, *, extend: str = "neither", location: str = "right"
) -> None:
    label = "Mean steps to meet here"
    bar = axes.figure.colorbar(
        dots, ax=axes, shrink=0.8, extend=extend, location=location, label=label
    )
    plain_ticks(bar.long_axis)


def plain_ticks(axis: Axis) -> None:
    """Label an axis of steps without matplotlib's mathematics, which users' text rules out."""
    low, high = axis.get_view_interval()
    axis.set_major_formatter(FuncFormatter(lambda value, _: _steps(value, powers=high >= 1e6)))
    axis.set_minor_formatter(NullFormatter())
    if axis.get_scale() == "log" and high / low < 30:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))


def _steps(value: float, *, powers: bool) -> str:
    """Write a tick.

    >>> _steps(2500.0, powers=False), _steps(1e12, powers=True), _steps(2.5e7, powers=True)
    ('2,500', '10¹²', '2.5·10⁷')
    """
    if not (powers and 100 <= value < np.inf):
        return f"{value:,.7g}"
    digits, power = f"{value:.6e}".split("e")
    factor = "" if float(digits) == 1 else f"{float(digits):.7g}·"
    return f"{factor}10{str(int(power)).translate(_RAISED)}"


def time_scale(times: ArrayLike) -> Normalize:
    """Return a scale, logarithmic if most times span decades, on which rounding does not show."""
    finite = np.minimum(np.asarray(times, dtype=float)[np.isfinite(times)], LONGEST_DRAWN)
    low, high = (finite.min(), finite.max()) if len(finite) else (1, 1)
    if len(finite) and high > 20 * np.quantile(finite, 0.1):
        return LogNorm(low, high)
    return Normalize(low, high) if high > 1.0001 * low else Normalize(0.99 * low, 1.01 * low)


def _dot_size(drawing: Drawing, span: float) -> float:
    """Return the area in square points at which neighbouring dots about touch, within reason."""
    places = drawing.nodes[["x", "y"]].to_numpy()
    gaps, _ = KDTree(places).query(places, k=[2])
    extent = np.ptp(places, axis=0).max() or 1
    # Dots that carry no label leave room to see the edges.
    fill = 1 if len(places) <= _LABELLED_UP_TO else 0.55
    return float(np.clip((fill * span * np.median(gaps) / extent) ** 2, 6, span / 2.2))


def _label(axes: Axes, text: str, place: tuple[float, float], *, on_dark: bool) -> None:
    """Write short labels on their node, and long ones under it."""
    inside = len(text) <= 2
    axes.annotate(
        printable(text, _LONGEST_LABEL),
        place,
        xytext=(0, -0.5 if inside else -13),
        textcoords="offset points",
        ha="center",
        va="center",
        fontsize=6.5,
        color="white" if inside and on_dark else INK,
    )
