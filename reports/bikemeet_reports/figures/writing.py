"""Put a picture and the values that it shows into a folder."""

import warnings
from collections.abc import Collection, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from bikemeet_reports.csv_files import write_csv
from bikemeet_reports.figures import synthetic
from bikemeet_reports.figures.bikes import bike_network
from bikemeet_reports.figures.graphs import Drawing, draw_times
from bikemeet_reports.plot_style import plot_style
from bikemeet_reports.publishing import publish

WALK_FILES = ("walk.png", "walk.csv")

_LAYOUTS = {
    2: synthetic.two_walkers,
    3: synthetic.levy_flights,
    4: synthetic.combs,
    5: synthetic.degree_bias,
    6: synthetic.many_walkers,
    7: synthetic.asynchrony,
}


@dataclass(frozen=True, eq=False)
class PaperFigure:
    number: int
    table: pd.DataFrame
    """The plotted values."""
    drawings: Mapping[str, Drawing] = field(default_factory=dict)
    """The graphs that the figure shows."""
    od: pd.DataFrame | None = None
    """For the figure of bikes: origin, dest and count."""


def figure_files(number: int) -> list[str]:
    extra = [] if number in _LAYOUTS else [f"figure{number}-od.csv"]
    return [f"figure{number}.png", f"figure{number}.csv", *extra]


def write_figure(result: PaperFigure, out: Path) -> Path:
    """Write a figure of the paper and its values, and return the path of the picture."""
    picture, *tables = figure_files(result.number)
    with publish(out) as staging:
        for name, table in zip(tables, (result.table, result.od), strict=False):
            if table is not None:
                write_csv(table, staging / name, exact=True)
        with _picture(staging / picture) as figure:
            if result.od is None:
                _LAYOUTS[result.number](figure, result.table, result.drawings)
            else:
                bike_network(figure, result.table, result.od)
    return out / picture


def write_walk(
    table: pd.DataFrame, drawing: Drawing, out: Path, *, title: str, starts: Collection[Hashable]
) -> Path:
    """Write a row for each node and the graph coloured by ``mean_time``; return the picture."""
    picture, values = WALK_FILES
    notes = ["Ringed: a start."] * bool(starts)
    notes += ["Hollow: they never meet there."] * bool(np.isinf(table["mean_time"]).any())
    with publish(out) as staging:
        write_csv(table, staging / values, exact=True)
        with _picture(staging / picture) as figure:
            figure.set_size_inches(9.5, 8)
            draw_times(figure.add_subplot(), drawing, table["mean_time"], starts)
            figure.suptitle(title, parse_math=False, wrap=True)
            figure.supxlabel(" ".join(notes), fontsize=10)
    return out / picture


@contextmanager
def _picture(path: Path) -> Iterator[Figure]:
    with plot_style(), matplotlib.rc_context({"text.parse_math": True}), warnings.catch_warnings():
        # A label in a script that the font lacks is drawn as boxes; the CSV has it whole.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(layout="constrained")
        yield figure
        figure.savefig(path, dpi=130)
