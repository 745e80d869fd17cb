"""Columns of plain values to the bytes of a workbook, in which text is never a number or a formula.

It imports nothing of the package, nor pandas, so that it starts at once as a process of its own.
"""

import io
import math
from typing import Any

import xlsxwriter

Column = tuple[str, int, dict[str, object], list[Any]]
"""Its heading, width, format and values; None is an empty cell."""
Sheets = dict[str, list[Column]]
_HEADER = {"bold": True, "font_color": "#ffffff", "bg_color": "#1d2b36"}


def workbook_bytes(sheets: Sheets) -> bytes:
    content = io.BytesIO()  # XlsxWriter would wrap a full disk in an error of its own.
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for title, columns in sheets.items():
            _add_sheet(book, title, columns)
    return content.getvalue()


def _add_sheet(book: Any, title: str, columns: list[Column]) -> None:
    sheet = book.add_worksheet(title)
    header = book.add_format(_HEADER)
    for position, (name, width, style, values) in enumerate(columns):
        sheet.set_column(position, position, width, book.add_format(style))
        sheet.write_string(0, position, name, header)
        _write_cells(sheet, position, values)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(columns[0][-1]), len(columns) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _write_cells(sheet: Any, position: int, values: list[Any]) -> None:
    for row, value in enumerate(values, 1):
        if value is None or value == "":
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
