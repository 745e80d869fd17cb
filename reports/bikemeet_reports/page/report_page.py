"""report.html."""

from pathlib import Path

import pandas as pd

from ..joins import by_station_row
from ..report import Report
from ..tiles import Tiles
from . import wording
from .answers import meeting_answer, need_answer, trust_answer
from .explorer import build_explorer
from .plots import draw_plots
from .rendering import write_page
from .report_layers import LAYERS
from .sources import Sources
from .station_details import station_details, station_fields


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
        need=need_answer(sources),
        meeting=meeting_answer(sources),
        trust=trust_answer(sources),
        plots=draw_plots(sources),
        districts=[] if report.districts is None else report.districts.to_dict("records"),
        bad_rows=len(report.bad_rows),
        wording=wording,
    )
