"""Draw a graph, with its nodes coloured by a value."""

from collections.abc import Collection, Hashable
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import LogNorm, Normalize
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

INK, FAINT, START = "#1d2b36", "#aab4bb", "#d55e00"

_LABELLED_UP_TO, _LABELLED_FROM_SIZE = 99, 90
_LONGEST_LABEL = 14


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
    width = 1 if len(drawing.edges) < 300 else 0.3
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
    axes: Axes, drawing: Drawing, times: ArrayLike, starts: Collection[Hashable]
) -> None:
    """Colour the nodes by encounter time, name them if they are few, and ring the starts."""
    size, scale = _dot_size(drawing), time_scale(times)
    dots = draw_graph(axes, drawing, times, norm=scale, size=size)
    mark_starts(axes, drawing.nodes[[node in starts for node in drawing.nodes.index]], size)
    if np.isfinite(times).any():
        axes.figure.colorbar(dots, ax=axes, shrink=0.8, label="Mean steps to meet here")
    if len(drawing.nodes) <= _LABELLED_UP_TO and size > _LABELLED_FROM_SIZE:
        dark = np.isfinite(times) & (scale(np.asarray(times, dtype=float)) < 0.6)
        for (node, x, y), on_dark in zip(drawing.nodes.itertuples(), dark, strict=True):
            _label(axes, str(node), (x, y), on_dark=on_dark)


def mark_starts(axes: Axes, places: pd.DataFrame, size: float) -> None:
    x, y = places.to_numpy().T
    axes.scatter(x, y, s=(size**0.5 + 6) ** 2, facecolors="none", edgecolors=START, linewidths=2)


def time_scale(times: ArrayLike) -> Normalize:
    """Return a scale, logarithmic if most times span decades, on which rounding does not show."""
    finite = np.asarray(times, dtype=float)[np.isfinite(times)]
    low, high = (finite.min(), finite.max()) if len(finite) else (1, 1)
    if len(finite) and high > 20 * np.quantile(finite, 0.1):
        return LogNorm(low, high)
    return Normalize(low, high) if high > 1.0001 * low else Normalize(0.99 * low, 1.01 * low)


def _dot_size(drawing: Drawing) -> float:
    """Return the area in square points at which neighbouring dots about touch, within reason."""
    places = drawing.nodes[["x", "y"]].to_numpy()
    gaps, _ = KDTree(places).query(places, k=[2])
    extent = np.ptp(places, axis=0).max() or 1
    return float(np.clip((400 * np.median(gaps) / extent) ** 2, 12, 230))


def _label(axes: Axes, text: str, place: tuple[float, float], *, on_dark: bool) -> None:
    """Write short labels on their node, and long ones under it."""
    inside = len(text) <= 2
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    axes.annotate(
        printable if len(text) <= _LONGEST_LABEL else printable[: _LONGEST_LABEL - 1] + "…",
        place,
        xytext=(0, -0.5 if inside else -14),
        textcoords="offset points",
        ha="center",
        va="center",
        fontsize=7.5,
        parse_math=False,
        color="white" if inside and on_dark else INK,
    )
