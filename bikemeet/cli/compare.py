"""The command that sets two reports side by side."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import bikemeet
from bikemeet.cli import options as opt
from bikemeet.cli import terminal

if TYPE_CHECKING:
    from bikemeet import Comparison

TOP = 10


def compare(
    before: Annotated[Path, typer.Argument(metavar="BEFORE", help="A folder that analyze wrote.")],
    after: Annotated[Path, typer.Argument(metavar="AFTER", help="Another one.")],
    out: opt.Out = Path("bikemeet-comparison"),
    tiles: opt.Tiles = "light",
    force: opt.Force = False,
    open_page: opt.Open = False,
    as_json: opt.Json = False,
) -> None:
    """Map what changed between two reports: two periods, or before and after a closure.

    \b
    Example:
      bikemeet analyze trips/ --out now
      bikemeet analyze trips/ --close "Grove St PATH" --out closed
      bikemeet compare now closed
    """
    comparison = bikemeet.compare(before, after)
    page = comparison.write(out, tiles=tiles, force=force)
    terminal.warn(*comparison.summary["warnings"])
    if as_json:
        changes = comparison.changes.to_dict("records")
        terminal.show_json({**comparison.summary, "changes": changes, "report": page})
    else:
        _show(comparison)
        terminal.say(f"\nReport: {page}")
    if open_page:
        terminal.open_in_browser(page)


def _show(comparison: "Comparison") -> None:
    from bikemeet_reports.numbers import amount, signed

    summary = comparison.summary
    terminal.say(
        f"Trips: {summary['trips_before']:,} before, {summary['trips_after']:,} after. "
        f"Stations: {summary['closed']:,} only before, {summary['opened']:,} only after."
    )
    top = comparison.changes.dropna(subset="need_per_day_change").head(TOP)
    terminal.show_table(
        "The largest changes in need",
        ["Station", "Before", "After", "Change", "Status"],
        (
            [
                row["name"],
                amount(row["need_per_day_before"]),
                amount(row["need_per_day_after"]),
                signed(row["need_per_day_change"]),
                "" if row["status"] == "both" else row["status"],
            ]
            for row in top.to_dict("records")
        ),
        left=("Station", "Status"),
    )
