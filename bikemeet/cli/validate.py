"""The command that tests the forecasts on the user's own city."""

from math import isnan
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import bikemeet
from bikemeet.cli import options as opt
from bikemeet.cli import terminal

if TYPE_CHECKING:
    import pandas as pd

    from bikemeet import Validation


@opt.taking(opt.READING | opt.SCOPE)
def validate(
    paths: opt.Paths,
    out: opt.Out = Path("bikemeet-validation"),
    status: opt.Status = None,
    split: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="The first day whose status is scored; else halfway."),
    ] = None,
    force: opt.Force = False,
    as_json: opt.Json = False,
    quiet: opt.Quiet = False,
    **options: Any,
) -> None:
    """Score the forecasts against real outages and relocations.

    With station status, earlier days forecast when stations are empty and full on later ones.
    With bike ids, each month's ranking is scored by the bikes really moved in the next.

    \b
    Examples:
      bikemeet validate bikemeet-demo/trips
      bikemeet validate trips-2019/
    """
    with terminal.progress(quiet=quiet) as progress:
        validation = bikemeet.validate(
            paths, status=status, split=split, progress=progress, **options
        )
        plot = validation.write(out, force=force)
    terminal.warn(*validation.summary["warnings"])
    if as_json:
        tables = {
            "scores": validation.scores,
            "months": validation.months,
            "outage_scores": validation.outages,
        }
        rows = {name: [] if t is None else t.to_dict("records") for name, t in tables.items()}
        terminal.show_json({**rows, **validation.summary, "plot": plot})
    else:
        if validation.outages is not None:
            _show_outages(validation.outages, validation.summary["outages"])
        if not validation.scores.empty:
            _show_rankings(validation)
        _show_pairs(validation.summary["pair_meetings"])
        terminal.say(f"\nPlot: {plot}")


def _show_outages(scores: "pd.DataFrame", test: dict[str, Any]) -> None:
    from bikemeet_reports.validation_files import outage_sentences

    forms = {"empty_lift": ".2f", "full_lift": ".2f", "empty_mean": ".1%", "full_mean": ".1%"}
    terminal.show_table(
        "How well each forecast foresaw empty and full stations",
        ["Forecast", "Lift, empty", "Lift, full", "Said empty", "Said full"],
        (
            [
                row["label"],
                *("" if isnan(row[key]) else format(row[key], forms[key]) for key in forms),
            ]
            for row in scores.to_dict("records")
        ),
        left=("Forecast",),
    )
    terminal.say("\n" + "\n".join(outage_sentences(test)))


def _show_pairs(pairs: list[dict[str, Any]]) -> None:
    for row in pairs:
        terminal.say(
            f"Pairs of bikes that meet within {row['within']}: {row['predicted']:.0%} predicted, "
            f"{row['observed']:.0%} found."
        )


def _show_rankings(validation: "Validation") -> None:
    from bikemeet_reports.numbers import amount, counted, readable_number

    summary, meetings = validation.summary, validation.summary["meetings"]
    terminal.show_table(
        f"How well each ranking foresaw the relocations ({counted(summary['pairs'], 'trial')})",
        ["Ranking", "Score", "Work at its top fifth"],
        (
            [row["label"], f"{row['score']:.3f}", f"{row['top_fifth_share']:.0%}"]
            for row in validation.scores.to_dict("records")
        ),
        left=("Ranking",),
    )
    terminal.say(
        "\nThe score is a rank correlation: 1 is the perfect order, 0 no better than chance."
    )
    terminal.say(
        f"Bikes brought or removed a day: {amount(summary['need_per_day'])} forecast, "
        f"{amount(summary['relocations_per_day'])} found."
    )
    if meetings["observed"]:
        terminal.say(
            f"Meetings of two bikes: {readable_number(meetings['predicted'])} predicted "
            f"in continuous mode, {readable_number(meetings['observed'])} found."
        )
