"""report.html."""

from pathlib import Path

import pandas as pd

from bikemeet_reports.joins import by_station_row
from bikemeet_reports.page import wording
from bikemeet_reports.page.answers import meeting_answer, neediest, trust_answer
from bikemeet_reports.page.explorer import build_explorer
from bikemeet_reports.page.plots import draw_plots
from bikemeet_reports.page.rendering import write_page
from bikemeet_reports.page.report_layers import LAYERS
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.page.station_details import station_details, station_fields
from bikemeet_reports.report import Report
from bikemeet_reports.tiles import Tiles

_LISTED_MOVES = 10


def write_report_page(
    report: Report, stations: pd.DataFrame, tiles: Tiles | None, path: Path
) -> None:
    sources = Sources(report, stations, by_station_row(report.od, stations))
    explorer = build_explorer(
        stations,
        weights=sources.trips,
        fields=station_fields(report),
        layers=[layer for entry in LAYERS for layer in entry(sources)],
        details=station_details(sources),
        tiles=tiles,
        districts=report.districts,
    )
    write_page(
        "report.html",
        path,
        summary=report.summary,
        explorer=explorer,
        neediest=neediest(sources).to_dict("records"),
        meeting=meeting_answer(sources),
        trust=trust_answer(sources),
        moves=report.moves.nlargest(_LISTED_MOVES, "bikes_per_day").to_dict("records"),
        plots=draw_plots(sources),
        districts=[] if report.districts is None else report.districts.to_dict("records"),
        bad_rows=len(report.bad_rows),
        wording=wording,
    )
