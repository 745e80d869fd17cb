"""The plots of a report, each with a sentence on what it shows in this data.

``times`` has the trips by date and by hour, and ``laws`` the paper's plots of the OD matrix.
"""

import base64
import io
from collections.abc import Callable
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bikemeet_reports.page.plots import laws, times
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.plot_style import plot_style

_PLOTS: dict[str, Callable[[Axes, Sources], str | None]] = {
    "Trips by day": times.by_day_and_rider,
    "Trips by day and bike type": times.by_day_and_bike_type,
    "Trips through the day": times.trips_by_hour,
    "Trips from station to station (the OD matrix)": laws.od_matrix,
    "OD-rank against departures": laws.od_rank_against_departures,
    "Meeting time against OD-rank": laws.time_against_od_rank,
    "Chance of a trip against distance": laws.distance_decay,
    "How fast bikes mix (the leading eigenvalues)": laws.eigenvalues,
}


class Plot(NamedTuple):
    title: str
    sentence: str
    image: str
    """An SVG picture as a data address."""


def draw_plots(sources: Sources) -> list[Plot]:
    """Draw those of the plots that the data allows."""
    plots = []
    with plot_style():
        for title, draw in _PLOTS.items():
            figure = Figure(figsize=(4.6, 3.5))
            if sentence := draw(figure.add_axes((0.22, 0.15, 0.73, 0.81)), sources):
                plots.append(Plot(title, sentence, _data_address(figure)))
    return plots


def _data_address(figure: Figure) -> str:
    picture = io.BytesIO()
    figure.savefig(picture, format="svg", dpi=200, metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(picture.getvalue()).decode("ascii")
