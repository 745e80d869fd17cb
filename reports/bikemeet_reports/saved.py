"""A report folder read back into tables."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from bikemeet_reports.csv_files import read_csv
from bikemeet_reports.errors import OutputError
from bikemeet_reports.publishing import recover

_TEXT = (
    "id",
    "name",
    "merged_ids",
    "district",
    "mode",
    "unit",
    "direction",
    "empty_hours",
    "full_hours",
    "docks_source",
)
_WHOLE_NUMBERS = (
    "network",
    "docks",
    "encounter_rank",
    "target_weekday",
    "target_weekend",
    "spare_docks",
)
_NEEDED_COLUMNS = {
    "stations": {"id", "name", "lat", "lon", "network", "departures", "arrivals", "od_rank"},
    "encounters": {"id", "network", "bikes", "mode", "rank", "mean_time", "unit"},
    "rebalancing": {"id", "rank", "need_per_day", "direction"},
}
_NEEDED_IN_DOCKS = {"id", "docks", "turned_away_per_day"}


@dataclass(frozen=True, eq=False, repr=False)
class SavedReport:
    """The tables of a report that describe its stations, and its summary.

    Attributes
    ----------
    stations, encounters, rebalancing
        The CSV files of these names.
    summary
        The content of summary.json.
    docks
        docks.csv, or None for a report that has no forecast of the docks.

    Examples
    --------
    >>> read_report("tests/released/1.0.0/report").docks is None
    True
    """

    stations: pd.DataFrame
    encounters: pd.DataFrame
    rebalancing: pd.DataFrame
    summary: dict[str, Any]
    docks: pd.DataFrame | None = None


def read_report(folder: str | Path) -> SavedReport:
    """Read a folder that ``write_report`` wrote. Ids and names come back as the same text.

    Parameters
    ----------
    folder
        A report of this or an earlier release.

    Returns
    -------
    SavedReport
        Its tables of stations, and its summary.

    Raises
    ------
    OutputError
        If the folder holds no report, or one of its files cannot be read.

    Examples
    --------
    >>> len(read_report("tests/released/1.0.0/report").stations)
    8
    """
    folder = Path(folder)
    recover(folder)
    path = folder / "summary.json"
    tables = {}
    try:
        summary = json.loads(path.read_bytes())
        if not isinstance(summary, dict) or not {"trips", "networks"} <= summary.keys():
            raise ValueError("it is not the summary of a report")
        for name, needed in _NEEDED_COLUMNS.items():
            path = folder / f"{name}.csv"
            tables[name] = _read_table(path, needed)
        # Beside a report without a forecast, a file of this name is the user's own.
        if summary.get("docks"):
            path = folder / "docks.csv"
            tables["docks"] = _read_table(path, _NEEDED_IN_DOCKS)
    except (FileNotFoundError, NotADirectoryError):
        raise OutputError(
            f"{folder}: there is no {path.name} here. Name a folder that `bikemeet analyze` wrote."
        ) from None
    except (OSError, TypeError, ValueError) as error:
        cause = str(error).strip().partition("\n")[0]
        raise OutputError(
            f"{path}: cannot be read: {cause}.\nRun `bikemeet analyze` again."
        ) from error
    return SavedReport(**tables, summary=summary)


def _read_table(path: Path, needed: set[str]) -> pd.DataFrame:
    table = read_csv(path, text_columns=_TEXT)
    if missing := needed - set(table.columns):
        raise ValueError(f"it has no column {min(missing)}")
    for name in needed - set(_TEXT):
        table[name] = pd.to_numeric(table[name])
    return table.astype({name: "Int64" for name in _WHOLE_NUMBERS if name in table})
