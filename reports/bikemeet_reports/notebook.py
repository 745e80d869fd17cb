"""Results as a notebook shows them. Drawing libraries load only when a map is asked for."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from bikemeet_reports.numbers import readable_number
from bikemeet_reports.page.rendering import render

_MOST_ROWS = 10


def result_html(title: str, sentences: Iterable[str], table: pd.DataFrame | None = None) -> str:
    """Return a heading, some sentences and the first rows of a table as HTML, for ``_repr_html_``.

    Whatever the texts hold, they stay text.

    Parameters
    ----------
    title
        What the result is.
    sentences
        Its findings, a paragraph each.
    table
        Its first ten rows are shown, without the index, and fractions to three digits.

    Returns
    -------
    str
        A fragment with no script and no link.

    Examples
    --------
    >>> page = result_html("Outlook", ["<b> is empty."], pd.DataFrame({"chance": [0.12345]}))
    >>> "&lt;b&gt; is empty." in page, ">0.123<" in page
    (True, True)
    """
    shown = pd.DataFrame() if table is None else table.head(_MOST_ROWS)
    return render(
        "notebook/result.html",
        title=title,
        sentences=list(sentences),
        columns=[(name, pd.api.types.is_numeric_dtype(cells)) for name, cells in shown.items()],
        rows=[[_cell(value) for value in row] for row in shown.itertuples(index=False)],
        total=0 if table is None else len(table),
    )


def _cell(value: Any) -> str:
    if pd.isna(value):
        return ""
    return readable_number(value) if isinstance(value, float) else str(value)
