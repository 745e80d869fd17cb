"""Results as a notebook shows them. Drawing libraries load only when they are needed."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import pandas as pd

from bikemeet_reports.numbers import readable_number
from bikemeet_reports.report import Report
from bikemeet_reports.tiles import choose_tiles

if TYPE_CHECKING:
    import folium

_MOST_ROWS = 10


def station_map(report: Report, layer: str = "need", tiles: str = "light") -> "folium.Map":
    """Return one layer of the report's map, with its legend and tooltips.

    It is an ordinary Folium map: add your own layers to it, show it or save it. Like any such map
    it loads Leaflet from the web.

    Parameters
    ----------
    report
        The results to draw.
    layer
        ``empty-full``, ``measured``, ``targets``, ``docks``, ``need``, ``moves``, ``districts``,
        ``net-flow``, ``flows``, ``meet-2`` and the like, ``od-rank`` or ``networks``.
    tiles
        The background: ``light``, ``satellite``, ``none``, a provider's name or an address.

    Returns
    -------
    folium.Map
        Its features are in the groups "Stations" and, for some layers, routes or "Districts".

    Raises
    ------
    OutputError
        If no station has a place, the report has no such layer, or the tiles cannot work.

    Examples
    --------
    >>> import bikemeet, folium
    >>> city = station_map(bikemeet.analyze("data"), layer="od-rank")
    >>> _ = folium.Marker(city.location, tooltip="Our depot").add_to(city)
    >>> isinstance(city, folium.Map)
    True
    """
    from bikemeet_reports.page.notebook_map import draw_notebook_map
    from bikemeet_reports.page.sources import Sources

    return draw_notebook_map(Sources(report), layer, choose_tiles(tiles))


def findings_html(report: Report) -> str:
    """Return the three answers of the report's first screen, and its warnings, as HTML.

    Parameters
    ----------
    report
        The results to tell.

    Returns
    -------
    str
        A fragment with no script and no link, for ``_repr_html_``.

    Examples
    --------
    >>> import bikemeet
    >>> "What should be done?" in findings_html(bikemeet.analyze("data"))
    True
    """
    from bikemeet_reports.page.answers import first_screen
    from bikemeet_reports.page.rendering import render
    from bikemeet_reports.page.sources import Sources

    return render("notebook/findings.html", linked=False, **first_screen(Sources(report)))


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
    from bikemeet_reports.page.rendering import render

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
