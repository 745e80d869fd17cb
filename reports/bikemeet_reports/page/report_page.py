"""report.html."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import pandas as pd

from bikemeet_reports.page.answers import first_screen, sections
from bikemeet_reports.page.explorer import build_explorer
from bikemeet_reports.page.layers import report_layers
from bikemeet_reports.page.plots import draw_plots
from bikemeet_reports.page.rendering import render
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.tiles import Tiles


def page_bytes(sources: Sources, tiles: Tiles | None, details: Callable[[], str]) -> bytes:
    """``details`` gives the ``station_details``. It is called late, as they may be on their way."""
    plots, layers = draw_plots(sources), report_layers(sources)
    explorer = build_explorer(
        sources.everywhere,
        weights=sources.trips,
        layers=layers,
        details=details(),
        tiles=tiles,
        districts=sources.report.districts,
    )
    content = first_screen(sources) | sections(sources)
    page = render("report.html", explorer=explorer, plots=plots, **content)
    return page.encode("utf-8", errors="replace")


def page_from_messages(receive: Callable[[], Any]) -> bytes:
    """Receive, as each is needed, a report with the tiles, then its routes, then the details."""

    class Arriving(Sources):
        @cached_property
        def od(self) -> pd.DataFrame:
            return pd.DataFrame(receive())

    report, tiles = receive()
    return page_bytes(Arriving(report), tiles, receive)
