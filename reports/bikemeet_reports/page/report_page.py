"""report.html."""

from pathlib import Path

from bikemeet_reports.page.answers import first_screen, sections
from bikemeet_reports.page.explorer import build_explorer
from bikemeet_reports.page.layers import report_layers
from bikemeet_reports.page.plots import draw_plots
from bikemeet_reports.page.rendering import write_page
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.page.station_details import station_details
from bikemeet_reports.page.station_fields import station_fields
from bikemeet_reports.tiles import Tiles


def write_report_page(sources: Sources, tiles: Tiles | None, path: Path) -> None:
    explorer = build_explorer(
        sources.everywhere,
        weights=sources.trips,
        fields=station_fields(sources),
        layers=report_layers(sources),
        details=station_details(sources),
        tiles=tiles,
        districts=sources.report.districts,
    )
    content = first_screen(sources) | sections(sources)
    write_page("report.html", path, explorer=explorer, plots=draw_plots(sources), **content)
