"""Tables to the bytes of a workbook, in which text is never a number, a formula or markup."""

import io
import zipfile
from collections.abc import Mapping
from string import ascii_uppercase

import numpy as np
import pandas as pd
import xlsxturbo
from pandas.api.types import is_float_dtype, is_numeric_dtype
from xlsxturbo.types import ColumnFormat, HeaderFormat, SheetOptions

_HEADER: HeaderFormat = {"bold": True, "font_color": "#ffffff", "bg_color": "#1d2b36"}
_NUMBER_FORMATS = {"lat": "0.00000", "lon": "0.00000", "od_rank": "0.000%"}
_WIDEST, _LONGEST_TEXT = 90, 32_767
_END = b"</worksheet>"
_IDS_ARE_TEXT = (
    b'<ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1"/></ignoredErrors>'
)


def workbook_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    draft = io.BytesIO()  # The library would wrap a full disk in an error of its own.
    xlsxturbo.dfs_to_xlsx(
        [_sheet(title, table) for title, table in sheets.items()],
        draft,
        header_format=_HEADER,
        freeze_panes=True,
        autofilter=True,
        compression_level=1,
    )
    return _with_ids_left_alone(draft)


def _sheet(title: str, table: pd.DataFrame) -> tuple[pd.DataFrame, str, SheetOptions]:
    cells, in_pieces = table.copy(), {}
    for position, (name, column) in enumerate(table.items()):
        if not is_numeric_dtype(column):
            texts = [_storable(text) for text in column.fillna("").tolist()]
            for row, text in enumerate(texts):
                # The library takes such a text for its own markup, and would store it unescaped.
                if text.startswith("<r>") and text.endswith("</r>"):
                    in_pieces[f"{_letters(position)}{row + 2}"] = [text[0], text[1:]]
                    texts[row] = ""
            cells[name] = pd.Series(texts, table.index, object)
        elif (is_infinite := column.isin([np.inf, -np.inf])).any():
            cells[name] = column.astype(object).mask(is_infinite, "inf")
    options: SheetOptions = {
        "column_widths": {n: _width(column) for n, (_, column) in enumerate(table.items())},
        "column_formats": {str(name): _style(column) for name, column in table.items()},
        "rich_text": in_pieces,
    }
    return cells, title, options


def _storable(text: object) -> str:
    """A file name in another encoding reaches us with characters that UTF-8 lacks."""
    return str(text).encode(errors="replace").decode()[:_LONGEST_TEXT]


def _letters(position: int) -> str:
    """Name a column as a spreadsheet does.

    >>> _letters(0), _letters(27)
    ('A', 'AB')
    """
    rounds, letter = divmod(position, len(ascii_uppercase))
    return (_letters(rounds - 1) if rounds else "") + ascii_uppercase[letter]


def _style(column: pd.Series) -> ColumnFormat:
    if not is_numeric_dtype(column):
        return {"num_format": "@", "wrap_text": True, "align_vertical": "top"}
    quantity = str(column.name).removesuffix("_low").removesuffix("_high")
    if not is_float_dtype(column):
        pattern = "#,##0"
    elif quantity.endswith(("_share", "_chance")):
        pattern = "0.0%"
    else:
        pattern = _NUMBER_FORMATS.get(quantity, "[>=1000000000]0.00E+00;#,##0.00")
    return {"num_format": pattern, "align_vertical": "top"}


def _width(column: pd.Series) -> int:
    if is_numeric_dtype(column):
        longest = 13 if is_float_dtype(column) else 8
    else:
        longest = max(map(len, column.dropna().tolist()), default=0)
    room_for_filter_button = 4
    return min(max(longest + 2, len(str(column.name)) + room_for_filter_button), _WIDEST)


def _with_ids_left_alone(draft: io.BytesIO) -> bytes:
    """Stop Excel from flagging an id such as 007, and offering to make a number of it."""
    content = io.BytesIO()
    with zipfile.ZipFile(draft) as old, zipfile.ZipFile(content, "w") as new:
        for member in old.infolist():
            new.writestr(
                member, old.read(member).replace(_END, _IDS_ARE_TEXT + _END), compresslevel=3
            )
    return content.getvalue()
