"""CSV that a spreadsheet or a terminal can show safely, with the same bytes on every machine.

Text that starts as a formula does gets a ``'``. So does a formula further in, which a spreadsheet
would find by splitting on another delimiter or by trimming; and control characters are spelled out.
Release 1.0.0 had only the first guard, so a file that uses the others says so by quoting its first
header, which changes nothing for any reader of CSV.
"""

import re
from collections.abc import Collection
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

# Text that already looks guarded is guarded again, so that reading can undo each guard.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_CELL_MAY_START = r"(?:^|(?<=[;|\t\r\n]))"
_FORMULA_AHEAD = r"""(?=['" \xa0]*[=+\-@\t\r\uff1d\uff0b\uff0d\uff20])"""  # full-width signs too
_PLACE_FOR_GUARD = re.compile(_CELL_MAY_START + _FORMULA_AHEAD)
_GUARD = re.compile(f"{_CELL_MAY_START}'{_FORMULA_AHEAD}")
_TO_SPELL_OUT = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|\\(?=u[0-9a-f]{4})"
)
_SPELLED_OUT = re.compile(r"\\u([0-9a-f]{4})")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_PLAIN = re.compile(r"\w[\w .&/()-]*")
_ROWS_AT_ONCE = 20_000


def write_csv(frame: pd.DataFrame, path: Path, *, exact: bool = False) -> None:
    r"""Write a table as UTF-8, so that none of its text can act as a formula or a control.

    Each distinct value is formatted once, which is several times faster on station pairs than
    ``DataFrame.to_csv``.

    Parameters
    ----------
    frame
        The table. Its index is not written, and a missing value is an empty cell.
    path
        The file to make or replace.
    exact
        Give numbers all the digits needed to read back the same, instead of 12.

    Raises
    ------
    OSError
        If the file cannot be written.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_csv(pd.DataFrame({"name": ["=2+2"], "share": [1 / 3]}), Path(folder, "a.csv"))
    ...     Path(folder, "a.csv").read_text(encoding="utf-8")
    "name,share\n'=2+2,0.333333333333\n"
    """
    speller = _Speller()
    header = [speller.cell(str(name)) for name in frame]
    columns = [speller.cells(column, exact) for _, column in frame.items()]
    if speller.has_guarded_inside and not header[0].startswith('"'):
        header[0] = f'"{header[0]}"'
    ends = [","] * (len(columns) - 1) + ["\n"]
    ended = [(codes, cells + end) for (codes, cells), end in zip(columns, ends, strict=True)]
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        file.write(",".join(header) + "\n")
        for first in range(0, len(frame), _ROWS_AT_ONCE):
            rows = [cells[codes[first : first + _ROWS_AT_ONCE]] for codes, cells in ended]
            file.write("".join(np.column_stack(rows).ravel().tolist()))


def read_csv(path: Path, *, text_columns: Collection[str]) -> pd.DataFrame:
    """Read back what ``write_csv`` wrote. A station called ``007`` or ``NA`` stays so."""
    with path.open("rb") as file:
        unguarded = _without_guards if file.read(1) == b'"' else _without_first_guard
    types = dict.fromkeys(text_columns, "str")
    table = pd.read_csv(path, encoding="utf-8", dtype=types, keep_default_na=False, na_values=[""])
    for name in table.columns.intersection(list(text_columns)):
        table[name] = table[name].fillna("").map(unguarded).astype("str")
    return table


class _Speller:
    """Turns the values of one file into its cells."""

    has_guarded_inside = False

    def cells(
        self, column: pd.Series, exact: bool
    ) -> tuple[NDArray[np.integer], NDArray[np.object_]]:
        """Return the distinct cells, after each row's position among them."""
        if isinstance(column.dtype, pd.CategoricalDtype):
            codes, values = column.cat.codes.to_numpy(), column.cat.categories
        else:
            codes, values = pd.factorize(column)
        if pd.api.types.is_float_dtype(column) and not exact:
            cells = [f"{value:z.12g}" for value in values.tolist()]
        else:
            cells = [self.cell(value) for value in values.tolist()]
        # A missing value has code -1, which picks the empty cell at the end.
        return codes, np.array([*cells, ""], dtype=object)

    def cell(self, value: object) -> str:
        text = str(value)
        if _PLAIN.fullmatch(text):
            return text
        if isinstance(value, str):
            text = _TO_SPELL_OUT.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
            text = _PLACE_FOR_GUARD.sub("'", text)
            self.has_guarded_inside |= _without_first_guard(text) != value
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _without_first_guard(text: str) -> str:
    return text.removeprefix("'") if _FORMULA.match(text) else text


def _without_guards(text: str) -> str:
    return _SPELLED_OUT.sub(lambda found: chr(int(found[1], 16)), _GUARD.sub("", text))
