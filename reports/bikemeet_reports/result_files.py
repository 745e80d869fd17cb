"""The files of a comparison and of an outlook: a table, its totals and a page."""

from pathlib import Path
from typing import Any

import pandas as pd

from bikemeet_reports.csv_files import write_csv
from bikemeet_reports.json_files import write_json
from bikemeet_reports.publishing import publish
from bikemeet_reports.tiles import choose_tiles


def write_comparison(
    changes: pd.DataFrame,
    summary: dict[str, Any],
    out: str | Path,
    *,
    tiles: str = "light",
    force: bool = False,
) -> Path:
    """Write what changed between two reports: changes.csv, comparison.json and a page.

    Parameters
    ----------
    changes, summary
        Those of a ``bikemeet.Comparison``.
    out
        The folder; it is made if need be.
    tiles
        The map's background: ``light``, ``satellite``, ``none``, a provider's name or an address.
    force
        Set aside files in the way that were edited or are not bikemeet's, rather than stop.

    Returns
    -------
    pathlib.Path
        The page.

    Raises
    ------
    OutputError
        If the folder cannot be written, a file is in the way, or the tiles cannot work.

    Examples
    --------
    >>> import bikemeet, tempfile
    >>> result = bikemeet.compare(bikemeet.analyze("data"), bikemeet.analyze("data", days="sun"))
    >>> with tempfile.TemporaryDirectory() as out:
    ...     write_comparison(result.changes, result.summary, out).name
    'comparison.html'
    """
    from bikemeet_reports.page.comparison_page import write_comparison_page

    background = choose_tiles(tiles)
    with publish(Path(out), force=force) as staging:
        write_csv(changes, staging / "changes.csv")
        write_json(summary, staging / "comparison.json")
        write_comparison_page(changes, summary, background, staging / "comparison.html")
    return Path(out, "comparison.html")


def write_outlook(
    stations: pd.DataFrame,
    summary: dict[str, Any],
    out: str | Path,
    *,
    tiles: str = "light",
    force: bool = False,
) -> Path:
    """Write the next hours at each station: outlook.csv, outlook.json and a page.

    Parameters
    ----------
    stations, summary
        Those of a ``bikemeet.Outlook``.
    out
        The folder; it is made if need be.
    tiles
        The map's background: ``light``, ``satellite``, ``none``, a provider's name or an address.
    force
        Set aside files in the way that were edited or are not bikemeet's, rather than stop.

    Returns
    -------
    pathlib.Path
        The page.

    Raises
    ------
    OutputError
        If the folder cannot be written, a file is in the way, or the tiles cannot work.

    Examples
    --------
    >>> import bikemeet, tempfile
    >>> now = pd.DataFrame({"station_id": ["GC0001"], "time": "2024-04-15 08:00", "free_bikes": 0})
    >>> result = bikemeet.outlook("data", now=now)
    >>> with tempfile.TemporaryDirectory() as out:
    ...     write_outlook(result.stations, result.summary, out).name
    'outlook.html'
    """
    from bikemeet_reports.page.outlook_page import write_outlook_page

    background = choose_tiles(tiles)
    with publish(Path(out), force=force) as staging:
        write_csv(stations, staging / "outlook.csv")
        write_json(summary, staging / "outlook.json")
        write_outlook_page(stations, summary, background, staging / "outlook.html")
    return Path(out, "outlook.html")
