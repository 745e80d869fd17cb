"""The commands under one name. They import the numeric stack only when they run."""

import sys
import warnings
from collections.abc import Callable
from typing import Annotated

import typer

import bikemeet
from bikemeet.cli import terminal
from bikemeet.cli.analyze import analyze, demo
from bikemeet.cli.compare import compare
from bikemeet.cli.fetch import fetch
from bikemeet.cli.ingest import ingest
from bikemeet.cli.meet import meet
from bikemeet.cli.outlook import outlook
from bikemeet.cli.page_process import Process
from bikemeet.cli.paper import paper
from bikemeet.cli.validate import validate
from bikemeet.cli.walk import walk

app = typer.Typer(
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
)
_PANELS: dict[str, list[Callable[..., None]]] = {
    "For bike-share data": [analyze, demo, fetch, ingest, outlook, meet, validate, compare],
    "For any network": [walk, paper],
}
for _panel, _commands in _PANELS.items():
    for _command in _commands:
        app.command(rich_help_panel=_panel)(_command)


def _show_version(asked: bool) -> None:
    if asked:
        terminal.say(f"bikemeet {bikemeet.__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version", metavar="", callback=_show_version, is_eager=True, help="Show the version."
        ),
    ] = False,
) -> None:
    """When bike-share stations run empty or full, what trucks must do, and where bikes meet.

    \b
    Start with:
      bikemeet demo
      bikemeet analyze trips/
    """


def run(page_process: Process | None) -> None:
    """Run the command, and turn what goes wrong into a message and an exit code."""
    try:
        # Commands print their summary's warnings themselves.
        with (
            terminal.warnings_shown(),
            warnings.catch_warnings(action="ignore", category=bikemeet.DataWarning),
        ):
            app(prog_name="bikemeet", obj=page_process)
    except ValueError as error:
        # Naming these classes loads the numeric stack, so it must wait for a failure.
        if not isinstance(error, bikemeet.InputError | bikemeet.OutputError | bikemeet.ChainError):
            raise
        terminal.complain(str(error))
        sys.exit(2 if isinstance(error, bikemeet.OptionError) else 1)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        terminal.complain(
            f"{place}{error.strerror or error}. Check the path, its rights and the free space."
        )
        sys.exit(1)
    except MemoryError:
        terminal.complain("out of memory. Use fewer stations (--min-trips) or a smaller network.")
        sys.exit(1)
