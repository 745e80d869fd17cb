"""The files of a validation, and how it shows in a notebook."""

from pathlib import Path
from typing import Any

import pandas as pd

from bikemeet_reports.csv_files import write_csv
from bikemeet_reports.notebook import result_html
from bikemeet_reports.numbers import counted, percent
from bikemeet_reports.publishing import publish


def write_validation(
    scores: pd.DataFrame,
    months: pd.DataFrame,
    capture: pd.DataFrame,
    out: str | Path,
    *,
    outages: pd.DataFrame | None = None,
    calibration: pd.DataFrame | None = None,
    force: bool = False,
) -> Path:
    """Write the tables that have rows, and a plot of them.

    Parameters
    ----------
    scores, months, capture, outages, calibration
        The tables of a ``bikemeet.Validation``.
    out
        The folder.
    force
        Set aside files there that were edited, rather than refuse.

    Returns
    -------
    pathlib.Path
        The plot.

    Raises
    ------
    OutputError
        If the folder cannot be written, or an edited file is in the way.

    Examples
    --------
    >>> import tempfile
    >>> scores = pd.DataFrame({"ranking": ["need"], "label": ["By need"], "score": [0.8]})
    >>> capture = pd.DataFrame(columns=["ranking", "station_share", "work_share"])
    >>> with tempfile.TemporaryDirectory() as out:
    ...     write_validation(scores, scores, capture, out).name
    'validation.png'
    """
    from bikemeet_reports.validation_plot import write_validation_plot

    tables = {
        "scores.csv": scores,
        "months.csv": months,
        "outage_scores.csv": outages,
        "calibration.csv": calibration,
    }
    of_outages = None if outages is None or calibration is None else (outages, calibration)
    with publish(Path(out), supersedes=tables, force=force) as staging:
        for name, table in tables.items():
            if table is not None and not table.empty:
                write_csv(table, staging / name)
        write_validation_plot(scores, months, capture, of_outages, staging / "validation.png")
    return Path(out, "validation.png")


def outage_sentences(test: dict[str, Any]) -> list[str]:
    """Say what the test of the forecast was, from the summary's ``outages``."""
    really = [
        f"{side} {percent(test[f'{side}_share'])}"
        for side in ("empty", "full")
        if pd.notna(test[f"{side}_share"])
    ]
    outlook = [
        f"For {side} stations three hours ahead, the outlook had {unchanged:.0%} of the error "
        f"(Brier score) of assuming no change, and {usual:.0%} of that of the hour's usual share."
        for side in ("empty", "full")
        if (unchanged := test["outlook"][f"{side}_over_unchanged"])
        and (usual := test["outlook"][f"{side}_over_usual"])
    ]
    claims = [
        f"In the hours that the trips alone named as often {side}, stations were so "
        f"{percent(share)} of the time."
        for side in ("empty", "full")
        if (share := test[f"{side}_share_when_named"]) is not None
    ]
    if riders := test["turned_away"]:
        claims.append(
            f"Riders turned away, for each 100 departures: {riders['forecast']:.1f} forecast from "
            f"the trips alone, and {riders['measured']:.1f} by the estimate from the later status."
        )
    return [
        f"Forecasts from the days since {test['first']} were held against the status of "
        f"{test['split']} to {test['last']}, when the {counted(test['stations'], 'station')} "
        f"scored were really {' and '.join(really)} of the time.",
        "A lift of 3 says that the tenth of station-hours forecast worst were out 3 times as much "
        "as the average one. A guess scores 1.",
        *claims,
        *outlook,
    ]


def validation_html(
    scores: pd.DataFrame, outages: pd.DataFrame | None, summary: dict[str, Any]
) -> str:
    """Return the scores of a validation as HTML for a notebook."""
    parts = []
    if outages is not None:
        sentences = outage_sentences(summary["outages"])
        table = outages.drop(columns="forecast")
        parts.append(result_html("The forecast of empty and full", sentences, table))
    if not scores.empty:
        sentence = (
            f"Rank correlation with the relocations that followed, in "
            f"{counted(summary['pairs'], 'trial')}: 1 is the perfect order, 0 is chance."
        )
        table = scores.drop(columns="ranking")
        parts.append(result_html("The rankings of the stations", [sentence], table))
    return "".join(parts)
