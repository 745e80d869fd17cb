"""Log axes labelled in plain numbers, which are also far quicker to draw than powers of ten."""

from collections.abc import Callable

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis

from bikemeet_reports.numbers import readable_number
from bikemeet_reports.page.scales import round_breaks

_CROWD = 600
MARKERS = "o^sD"
"""One for each series, so that colour is not all that tells them apart."""


def scatter(
    axes: Axes,
    series: dict[str, pd.DataFrame],
    x: str,
    y: str,
    *,
    say_x: Callable[[float], str] = readable_number,
    say_y: Callable[[float], str] = readable_number,
) -> None:
    """Plot the first few series on log axes."""
    shown = dict(list(series.items())[: len(MARKERS)])
    points = pd.concat(shown.values())
    # Thousands of separate marks are slow to write and slow for a browser to read.
    crowded = len(points) > _CROWD
    size, alpha = (2.5, 0.5) if crowded else (5, 0.7)
    for (label, rows), marker in zip(shown.items(), MARKERS, strict=False):
        axes.plot(rows[x], rows[y], marker, label=label, ms=size, alpha=alpha, rasterized=crowded)
    axes.set(xscale="log", yscale="log")
    axes.set_xlim(points[x].min() / 1.4, points[x].max() * 1.4)
    axes.set_ylim(points[y].min() / 1.6, points[y].max() * 1.6)
    log_ticks(axes.xaxis, *axes.get_xlim(), say_x)
    log_ticks(axes.yaxis, *axes.get_ylim(), say_y)
    if len(shown) > 1:
        falling = points[y].iloc[points[x].argmin()] > points[y].iloc[points[x].argmax()]
        axes.legend(loc="upper right" if falling else "upper left", markerscale=1.5)


def log_ticks(
    axis: Axis, low: float, high: float, say: Callable[[float], str] = readable_number
) -> None:
    ticks = round_breaks(low, high)
    axis.set_ticks(ticks, [say(tick) for tick in ticks])
    axis.set_ticks([], minor=True)
