"""Put a figure of the paper and the values that it shows into a folder."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from bikemeet_reports.csv_files import write_csv
from bikemeet_reports.figures import synthetic
from bikemeet_reports.figures.bikes import bike_network
from bikemeet_reports.figures.graphs import Drawing
from bikemeet_reports.figures.pictures import Format, picture
from bikemeet_reports.publishing import publish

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
    """What one of the paper's figures shows.

    Attributes
    ----------
    number
        Its number in the paper.
    table
        The plotted values, as in its CSV.
    drawings
        The graphs that it shows, by panel.
    od
        For the figure of bikes: origin, dest and count.

    Examples
    --------
    >>> PaperFigure(7, pd.DataFrame({"ratio": [1.0, 2.0]})).table["ratio"].tolist()
    [1.0, 2.0]
    """

    number: int
    table: pd.DataFrame
    drawings: Mapping[str, Drawing] = field(default_factory=dict)
    od: pd.DataFrame | None = None


def figure_files(number: int, format: Format = "png") -> list[str]:
    extra = [] if number in _LAYOUTS else [f"figure{number}-od.csv"]
    return [f"figure{number}.{format}", f"figure{number}.csv", *extra]


def write_figure(
    result: PaperFigure, out: Path, *, format: Format = "png", force: bool = False
) -> Path:
    """Write a figure of the paper and its values, and return the path of the picture."""
    image, *tables = figure_files(result.number, format)
    with publish(out, force=force) as staging:
        for name, table in zip(tables, (result.table, result.od), strict=False):
            if table is not None:
                write_csv(table, staging / name, exact=True)
        with picture(staging / image, formulas=True) as figure:
            if result.od is None:
                _LAYOUTS[result.number](figure, result.table, result.drawings)
            else:
                bike_network(figure, result.table, result.od)
    return out / image
