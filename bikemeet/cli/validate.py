"""The command that tests the rankings on the user's own city."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import bikemeet
from bikemeet.cli import options as opt
from bikemeet.cli import terminal

if TYPE_CHECKING:
    from bikemeet import Validation


@opt.taking(opt.READING | opt.SCOPE)
def validate(
    paths: opt.Paths,
    out: opt.Out = Path("bikemeet-validation"),
    as_json: opt.Json = False,
    quiet: opt.Quiet = False,
    **options: Any,
) -> None:
    """Score the rankings against the relocations that bike ids reveal.

    Each month's ranking is scored by the bikes really brought and removed in the next.

    \b
    Example:
      bikemeet validate trips-2019/
    """
    with terminal.progress(quiet=quiet) as progress:
        validation = bikemeet.validate(paths, progress=progress, **options)
        plot = validation.write(out)
    terminal.warn(*validation.summary["warnings"])
    if as_json:
        tables = {
            name: getattr(validation, name).to_dict("records") for name in ("scores", "months")
        }
        terminal.show_json({**tables, **validation.summary, "plot": plot})
    else:
        _show(validation)
        terminal.say(f"\nPlot: {plot}")


def _show(validation: "Validation") -> None:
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
