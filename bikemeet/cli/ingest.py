"""The command that parses files once, into a store."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from bikemeet.cli import options as opt
from bikemeet.cli import terminal


@opt.taking(opt.READING)
def ingest(
    paths: opt.Paths,
    store: Annotated[Path, typer.Option(metavar="DIR", help="The store to make or to add to.")],
    as_json: opt.Json = False,
    quiet: opt.Quiet = False,
    **options: Any,
) -> None:
    """Parse trip files once into a store of Parquet files, which every command reads.

    \b
    Example:
      bikemeet ingest trips/ --store city
      bikemeet analyze city --from 2024-06-01 --to 2024-06-30
    """
    from bikemeet.city.inputs import read_options
    from bikemeet_ingest import add_to_store
    from bikemeet_reports.numbers import counted

    with terminal.progress(quiet=quiet) as progress:
        update = add_to_store(paths, store, options=read_options(**options), progress=progress)
    terminal.warn(*update.warnings)
    if as_json:
        terminal.show_json({**asdict(update), "store": store})
        return
    terminal.say(
        f"Added {counted(update.rows_added, 'row')} from {counted(len(update.added), 'file')}"
        + (
            f"; it had {counted(len(update.unchanged), 'file')} already."
            if update.unchanged
            else "."
        )
    )
    terminal.say(f"Store: {store}, {counted(update.rows_total, 'row')}")
