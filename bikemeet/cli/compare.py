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
_LISTED = {"turned_away_per_day": "riders turned away a day", "need_per_day": "need"}


def compare(
    before: Annotated[Path, typer.Argument(metavar="BEFORE", help="A folder that analyze wrote.")],
    after: Annotated[Path, typer.Argument(metavar="AFTER", help="Another one.")],
    out: opt.Out = Path("bikemeet-comparison"),
    tiles: opt.Tiles = "light",
    force: opt.Force = False,
    open_page: opt.Open = False,
    as_json: opt.Json = False,
) -> None:
    """Map what changed between two reports: two periods, or with and without a what-if.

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
    from bikemeet.comparison.sides import in_words
    from bikemeet_reports.numbers import amount, signed

    for sentence in in_words(comparison.summary):
        terminal.say(sentence)
    for measure, words in _LISTED.items():
        top = comparison.largest(measure).head(TOP).to_dict("records")
        rows = [
            [
                row["name"],
                amount(row[f"{measure}_before"]),
                amount(row[f"{measure}_after"]),
                signed(row[f"{measure}_change"]),
                "" if row["status"] == "both" else row["status"],
            ]
            for row in top
        ]
        if rows:
            headers = ["Station", "Before", "After", "Change", "Status"]
            title = f"The largest changes in {words}"
            terminal.show_table(title, headers, rows, left=("Station", "Status"))
        elif comparison.changes[f"{measure}_change"].notna().any():
            terminal.say(f"No change in {words} at any station.")
