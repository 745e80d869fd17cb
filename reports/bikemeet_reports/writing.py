"""Everything that ``analyze`` writes."""

from pathlib import Path

from .csv_files import write_csv
from .json_files import write_json
from .publishing import check_folder, publish
from .report import Report
from .tiles import choose_tiles

_TABLES = ("stations", "od", "encounters", "rebalancing", "moves")


def check_destination(out: str | Path, *, tiles: str = "light") -> None:
    """Raise now the ``OutputError`` that ``write_report`` would raise after a long analysis."""
    choose_tiles(tiles)
    check_folder(Path(out), [f"{name}.csv" for name in _TABLES])


def write_report(report: Report, out: str | Path, *, tiles: str = "light") -> Path:
    """Write all the files of a report into ``out``, or none, and return the path of its page."""
    choose_tiles(tiles)
    with publish(Path(out)) as staging:
        for name in _TABLES:
            write_csv(getattr(report, name), staging / f"{name}.csv")
        write_json(report.summary, staging / "summary.json")
    return Path(out, "report.html")
