"""The planner's tables as an Excel workbook, in which text is never a number or a formula."""

import io
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from bikemeet_reports.columns import meaning
from bikemeet_reports.page.wording import options_used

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
_HEADER = {"bold": True, "font_color": "#ffffff", "bg_color": "#1d2b36"}
_TEXT = {"num_format": "@", "text_wrap": True, "valign": "top"}
_NUMBER_FORMATS = {"lat": "0.00000", "lon": "0.00000", "od_rank": "0.000%"}
_WIDEST = 90


def write_workbook(tables: Mapping[str, pd.DataFrame], summary: dict[str, Any], path: Path) -> None:
    shown = {name: tables[name] for name in _SHEETS if name in tables}
    sheets = {_SHEETS[name]: table for name, table in shown.items()}
    sheets |= {"Columns": _explanations(shown), "About": _about(summary)}
    content = io.BytesIO()  # XlsxWriter would wrap a full disk in an error of its own.
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for title, table in sheets.items():
            _add_sheet(book, title, table)
    path.write_bytes(content.getvalue())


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


def _add_sheet(book: Any, title: str, table: pd.DataFrame) -> None:
    sheet = book.add_worksheet(title)
    header = book.add_format(_HEADER)
    for position, (name, column) in enumerate(table.items()):
        sheet.set_column(position, position, _width(column), book.add_format(_style(column)))
        sheet.write_string(0, position, str(name), header)
        _write_cells(sheet, position, column)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), table.shape[1] - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _write_cells(sheet: Any, position: int, column: pd.Series) -> None:
    for row, (value, known) in enumerate(zip(column.tolist(), column.notna(), strict=True), 1):
        if not known or value == "":
            continue
        if isinstance(value, str):
            # A file name in another encoding reaches us with characters that UTF-8 lacks.
            _write_text(sheet, row, position, value.encode(errors="replace").decode())
        elif isinstance(value, bool):
            sheet.write_boolean(row, position, value)
        elif math.isinf(value):
            sheet.write_string(row, position, "inf")
        else:
            sheet.write_number(row, position, value)


def _write_text(sheet: Any, row: int, position: int, text: str) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for its own markup and would store it unescaped.
        sheet.write_rich_string(row, position, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, position, text)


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
