"""The command that downloads an operator's files."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from bikemeet.cli import options as opt
from bikemeet.cli import terminal


def fetch(
    system: Annotated[
        str,
        typer.Argument(
            metavar="SYSTEM",
            help="citibike (New York), citibike-jc (Jersey City), divvy, bluebikes, capital "
            "or baywheels.",
        ),
    ],
    months: Annotated[
        str, typer.Argument(metavar="MONTH[..MONTH]", help="2024-08, 2024-08..2024-10, or 2024.")
    ],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to download to.")],
    endpoint: Annotated[
        str | None,
        typer.Option(
            metavar="URL",
            envvar="AWS_ENDPOINT_URL",
            help="An S3-compatible mirror to use instead of Amazon.",
        ),
    ] = None,
    timeout: Annotated[
        float,
        typer.Option(min=0.1, metavar="SECONDS", help="The silence after which to try again."),
    ] = 30,
    as_json: opt.Json = False,
    quiet: opt.Quiet = False,
) -> None:
    """Download an operator's trip files. Run it again to resume.

    \b
    Example:
      bikemeet fetch citibike-jc 2024-08..2024-10 trips/
    """
    from bikemeet_ingest.fetch import fetch as download
    from bikemeet_ingest.progress import Stage

    with terminal.progress(quiet=quiet) as announce:

        def progress(name: str, done: int, size: int) -> None:
            announce(Stage(f"Downloading {name}", done, size, "bytes"))

        fetched = download(
            system, months, folder, endpoint=endpoint, timeout=timeout, progress=progress
        )
    terminal.warn(*fetched.warnings)
    if as_json:
        terminal.show_json(asdict(fetched))
        return
    for file in fetched.files:
        state = "already there" if file.already_there else "downloaded"
        terminal.say(f"{file.path}: {file.size / 1e6:,.1f} MB, {state}")
