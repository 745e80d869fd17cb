"""The planner's tables as an Excel workbook."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

import pandas as pd

from bikemeet_reports import workbook_cells
from bikemeet_reports.columns import meaning
from bikemeet_reports.page.wording import options_used
from bikemeet_reports.processes import in_a_process, nowhere
from bikemeet_reports.workbook_cells import Column, workbook_bytes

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
_TEXT = {"num_format": "@", "text_wrap": True, "valign": "top"}
_NUMBER_FORMATS = {"lat": "0.00000", "lon": "0.00000", "od_rank": "0.000%"}
_WIDEST = 90
_CELLS_WORTH_A_PROCESS = 40_000


@contextmanager
def writing_workbook(
    tables: Mapping[str, pd.DataFrame], summary: dict[str, Any], path: Path
) -> Iterator[None]:
    """Write the workbook by the end of the block. A large one is made meanwhile, in a process."""
    shown = {name: tables[name] for name in _SHEETS if name in tables}
    frames = {_SHEETS[name]: table for name, table in shown.items()}
    frames |= {"Columns": _explanations(shown), "About": _about(summary)}
    sheets = {title: [_column(table[name]) for name in table] for title, table in frames.items()}
    is_large = sum(table.size for table in frames.values()) >= _CELLS_WORTH_A_PROCESS
    cells = Path(workbook_cells.__file__)
    with in_a_process(cells, "workbook_bytes") if is_large else nullcontext(nowhere) as begin:
        collect = begin(sheets)
        yield
        path.write_bytes(collect() or workbook_bytes(sheets))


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


def _column(column: pd.Series) -> Column:
    values = column.astype(object).where(column.notna(), None).tolist()
    return str(column.name), _width(column), dict(_style(column)), values


def _style(column: pd.Series) -> Mapping[str, object]:
    if not pd.api.types.is_numeric_dtype(column):
        return _TEXT
    if not pd.api.types.is_float_dtype(column):
        return {"num_format": "#,##0", "valign": "top"}
    quantity = str(column.name).removesuffix("_low").removesuffix("_high")
    if quantity.endswith(("_share", "_chance")):
        return {"num_format": "0.0%", "valign": "top"}
    ordinary = "[>=1000000000]0.00E+00;#,##0.00"
    return {"num_format": _NUMBER_FORMATS.get(quantity, ordinary), "valign": "top"}


def _width(column: pd.Series) -> int:
    if pd.api.types.is_numeric_dtype(column):
        longest = 13 if pd.api.types.is_float_dtype(column) else 8
    else:
        longest = max(map(len, column.dropna().tolist()), default=0)
    room_for_filter_button = 4
    return min(max(longest + 2, len(str(column.name)) + room_for_filter_button), _WIDEST)
