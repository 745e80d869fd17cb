"""The command that reproduces the paper."""

from pathlib import Path
from typing import Annotated, Any

import typer

from bikemeet.cli import options as opt
from bikemeet.cli import terminal
from bikemeet.cli.walk import Format


@opt.taking(opt.READING | opt.SCOPE | opt.KINDS)
def paper(
    figures: Annotated[
        list[int] | None,
        typer.Argument(metavar="[FIGURE]...", help="From 2 to 8; all if none (8 needs --trips)."),
    ] = None,
    out: opt.Out = Path("bikemeet-paper"),
    small: Annotated[
        bool,
        typer.Option(
            "--small", metavar="", help="Use a few hundred nodes: seconds instead of minutes."
        ),
    ] = False,
    trips: Annotated[
        list[Path] | None,
        typer.Option(metavar="PATH", help="Trip files, folders or a store, for figure 8."),
    ] = None,
    start: Annotated[
        list[str] | None,
        typer.Option(metavar="STATION", help="Figure 8's starts, 1 or 3; else in the south."),
    ] = None,
    format: Format = "png",
    force: opt.Force = False,
    as_json: opt.Json = False,
    quiet: opt.Quiet = False,
    **options: Any,
) -> None:
    """Reproduce the figures of Riascos and Sanders, each as a picture and a CSV.

    \b
    Examples:
      bikemeet paper --out figures
      bikemeet paper 2 6 7 --format pdf
      bikemeet paper 8 --trips trips/
    """
    from bikemeet.paper import reproduce

    with terminal.progress(quiet=quiet) as progress:
        pictures = reproduce(
            figures or (),
            out,
            small=small,
            trips=trips,
            start=start,
            format=format,
            force=force,
            progress=progress,
            **options,
        )
    if as_json:
        terminal.show_json({"pictures": pictures})
        return
    for picture in pictures:
        terminal.say(f"Wrote {picture} and {picture.with_suffix('.csv').name}")
    if not figures and not trips:
        terminal.say("Figure 8 is made from bike trips: add --trips PATH.")
