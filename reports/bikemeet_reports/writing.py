"""The files of a report. Drawing libraries load only when one is written."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import fields
from pathlib import Path
from typing import Any, Protocol

import pandas as pd

from bikemeet_reports.csv_files import write_csv
from bikemeet_reports.json_files import write_json
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.page.station_details import station_details
from bikemeet_reports.publishing import check_folder, publish
from bikemeet_reports.report import Report
from bikemeet_reports.result_files import write_comparison
from bikemeet_reports.tiles import Tiles, choose_tiles
from bikemeet_reports.validation_files import write_validation

# Release 1.0.0 had all four here.
__all__ = ["check_destination", "write_comparison", "write_report", "write_validation"]

_TABLES = ("stations", "od", "encounters", "rebalancing", "moves")
_FILES = (
    *(f"{name}.csv" for name in _TABLES),
    "summary.json",
    "stations.geojson",
    "report.xlsx",
    "report.html",
)
_TIMED_TABLES = ("hourly", "docks", "daily")
_OCCASIONAL_TABLES = (*_TIMED_TABLES, "outages", "districts", "bad_rows")
"""Written only when they have rows."""


class PageDrawer(Protocol):
    """Has the page drawn elsewhere, by ``page_from_messages``."""

    def send(self, message: object) -> None:
        """Pass this on, without waiting."""

    def page(self) -> bytes:
        """Wait for the page, and give nothing on failure."""


_drawer: ContextVar[PageDrawer | None] = ContextVar("drawer", default=None)


def check_destination(out: str | Path, *, tiles: str = "light", force: bool = False) -> None:
    """Raise now the ``OutputError`` that ``write_report`` would raise after a long analysis.

    Parameters
    ----------
    out
        The folder; it is made if need be.
    tiles
        The map's background: ``light``, ``satellite``, ``none``, a provider's name or an address.
    force
        Set aside files in the way that were edited or are not bikemeet's, rather than stop.

    Raises
    ------
    OutputError
        If the folder cannot be written, a file is in the way, or the tiles cannot work.

    Examples
    --------
    >>> check_destination("a-new-folder")  # Nothing is made.
    """
    choose_tiles(tiles)
    check_folder(Path(out), [*_FILES, *_csv_names(_TIMED_TABLES)], force=force)


def write_report(
    report: Report,
    out: str | Path,
    *,
    tiles: str = "light",
    force: bool = False,
    advance: Callable[[float], None] = lambda share: None,
) -> Path:
    """Write all the files of a report, or none.

    Parameters
    ----------
    report
        The results.
    out
        The folder; it is made if need be.
    tiles
        The map's background: ``light``, ``satellite``, ``none``, a provider's name or an address.
    force
        Set aside files in the way that were edited or are not bikemeet's, rather than stop.
    advance
        Is told now and then what share of the work is done.

    Returns
    -------
    pathlib.Path
        The page.

    Raises
    ------
    OutputError
        If the folder cannot be written, a file is in the way, or the tiles cannot work.

    Examples
    --------
    >>> import bikemeet, tempfile
    >>> with tempfile.TemporaryDirectory() as out:
    ...     write_report(bikemeet.analyze("data"), out).name
    'report.html'
    """
    from bikemeet_reports.geojson import write_geojson
    from bikemeet_reports.workbook import write_workbook

    background = choose_tiles(tiles)
    drawer = _drawer.get()
    send = drawer.send if drawer else lambda message: None
    send((_plain(report, od=pd.DataFrame()), background))
    # Each id is then looked up, and spelled, only once.
    report = _plain(report, od=report.od.astype({"origin": "category", "dest": "category"}))
    tables, sources = _tables(report), Sources(report)
    send(sources.od)
    # With these, the work here takes about as long as the rest of the page.
    send(details := station_details(sources))
    with publish(Path(out), supersedes=_csv_names(_OCCASIONAL_TABLES), force=force) as staging:
        written, cells = 0, sum(table.size for table in tables.values())
        for name, table in tables.items():
            write_csv(table, staging / f"{name}.csv")
            written += table.size
            advance(written / cells / 2)
        write_json(report.summary, staging / "summary.json")
        write_geojson(sources.results, staging / "stations.geojson")
        write_workbook(tables, report.summary, staging / "report.xlsx")
        page = (drawer and drawer.page()) or _page_here(sources, background, details)
        (staging / "report.html").write_bytes(page)
        advance(0.9)
    return Path(out, "report.html")


@contextmanager
def page_drawn_by(drawer: PageDrawer) -> Iterator[None]:
    token = _drawer.set(drawer)
    try:
        yield
    finally:
        _drawer.reset(token)


def _page_here(sources: Sources, tiles: Tiles | None, details: str) -> bytes:
    from bikemeet_reports.page.report_page import page_bytes

    return page_bytes(sources, tiles, lambda: details)


def _plain(report: Report, **changes: Any) -> Report:
    """Return the report as this package's own class, which another process can load."""
    parts = {field.name: getattr(report, field.name) for field in fields(Report)}
    return Report(**parts | changes)


def _tables(report: Report) -> dict[str, pd.DataFrame]:
    tables = {name: getattr(report, name) for name in _TABLES}
    for name in _OCCASIONAL_TABLES:
        if (table := getattr(report, name)) is not None and not table.empty:
            tables[name] = pd.DataFrame(table.drop(columns="geometry", errors="ignore"))
    return tables


def _csv_names(tables: tuple[str, ...]) -> list[str]:
    return [f"{name}.csv" for name in tables]
