"""CSV that a spreadsheet can open safely, with the same bytes on every machine."""

import re
from collections.abc import Collection
from pathlib import Path

import numpy as np
import pandas as pd

# Text that already starts with apostrophes is guarded too, so that reading can undo the guard.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')


def write_csv(frame: pd.DataFrame, path: Path, *, exact: bool = False) -> None:
    """Write UTF-8 with 12 significant digits; text that could run as a formula gets a ``'``.

    With ``exact``, numbers get all the digits needed to read back the same. Each distinct value
    is formatted once, which is several times faster on station pairs than ``DataFrame.to_csv``.
    """
    columns = [[_cell(str(name)), *_cells(column, exact)] for name, column in frame.items()]
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        file.write("\n".join(map(",".join, zip(*columns, strict=True))))
        file.write("\n")


def read_csv(path: Path, *, text_columns: Collection[str]) -> pd.DataFrame:
    """Read back what ``write_csv`` wrote. A station called ``007`` or ``NA`` stays so."""
    types = dict.fromkeys(text_columns, "str")
    table = pd.read_csv(path, encoding="utf-8", dtype=types, keep_default_na=False, na_values=[""])
    for name in table.columns.intersection(list(text_columns)):
        table[name] = table[name].fillna("").map(_unguarded).astype("str")
    return table


def _cells(column: pd.Series, exact: bool) -> list[str]:
    codes, values = pd.factorize(column)
    if pd.api.types.is_float_dtype(column) and not exact:
        cells = [f"{value:z.12g}" for value in values.tolist()]
    else:
        cells = [_cell(value) for value in values.tolist()]
    # A missing value has code -1, which picks the empty cell at the end.
    return list(np.array([*cells, ""], dtype=object)[codes].tolist())


def _cell(value: object) -> str:
    text = str(value)
    if isinstance(value, str) and _FORMULA.match(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _unguarded(text: str) -> str:
    return text.removeprefix("'") if _FORMULA.match(text) else text
