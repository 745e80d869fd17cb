"""report.html."""

from bikemeet_reports.page.answers import first_screen, sections
from bikemeet_reports.page.explorer import build_explorer
from bikemeet_reports.page.layers import report_layers
from bikemeet_reports.page.plots import draw_plots
from bikemeet_reports.page.rendering import render
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.page.station_details import station_details
from bikemeet_reports.page.station_fields import station_fields
from bikemeet_reports.report import Report
from bikemeet_reports.tiles import Tiles


def page_bytes(report: Report, tiles: Tiles | None) -> bytes:
    sources = Sources(report)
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
    page = render("report.html", explorer=explorer, plots=draw_plots(sources), **content)
    return page.encode("utf-8", errors="replace")
