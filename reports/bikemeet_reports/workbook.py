"""The planner's tables as an Excel workbook."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from bikemeet_reports.columns import meaning
from bikemeet_reports.page.wording import options_used
from bikemeet_reports.workbook_cells import workbook_bytes

_SHEETS = {
    "rebalancing": "Rebalancing",
    "docks": "Docks",
    "outages": "Measured outages",
    "moves": "Truck moves",
    "districts": "Districts",
    "stations": "Stations",
    "encounters": "Encounters",
    "daily": "Trips by day",
}


def write_workbook(tables: Mapping[str, pd.DataFrame], summary: dict[str, Any], path: Path) -> None:
    shown = {name: tables[name] for name in _SHEETS if name in tables}
    sheets = {_SHEETS[name]: table for name, table in shown.items()}
    sheets |= {"Columns": _explanations(shown), "About": _about(summary)}
    path.write_bytes(workbook_bytes(sheets))


def _explanations(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    rows = [
        (_SHEETS[name], column, meaning(name, column))
        for name, table in tables.items()
        for column in table.columns
    ]
    return pd.DataFrame(rows, columns=["sheet", "column", "meaning"])


def _about(summary: dict[str, Any]) -> pd.DataFrame:
    period, docks, pace = summary["period"], summary.get("docks"), summary.get("pace")
    rows = [
        ("Made by", f"bikemeet {summary['version']}"),
        ("Data", "Generated, not real trips" if summary["generated"] else "Trip files"),
        ("Period", f"{period['first']} to {period['last']}" if period else "Not known"),
        ("Trips", f"{summary['trips']:,} of {summary['rows_read']:,} rows read"),
        ("Time zone", period and (summary.get("timezone") or "As written in the files")),
        *((f"Option: {name}", text) for name, text in options_used(summary["options"]).items()),
        ("Unit of the per_day columns", summary["rebalancing"]["unit"]),
        ("Rebalancing", summary["rebalancing"]["note"]),
        ("Docks", docks and f"A forecast. {docks['note']} {docks['track_record']['sentence']}"),
        ("Encounters", pace and pace["note"]),
        *(("Warning", warning) for warning in summary["warnings"]),
    ]
    return pd.DataFrame(rows, columns=["item", "value"], dtype=object).dropna()
