"""The command that parses files once, into a store, and checks a store."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from bikemeet.cli import options as opt
from bikemeet.cli import terminal


@opt.taking(opt.READING)
def ingest(
    store: Annotated[Path, typer.Option(metavar="DIR", help="The store to make or to add to.")],
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="PATH", help="Trip files, zips or folders of them."),
    ] = None,
    check: Annotated[
        bool,
        typer.Option("--check", metavar="", help="Add nothing; read the whole store for damage."),
    ] = False,
    as_json: opt.Json = False,
    quiet: opt.Quiet = False,
    **options: Any,
) -> None:
    """Parse trip files once into a store of Parquet files, which every command reads.

    Giving a file again mends its part, if that is damaged.

    \b
    Examples:
      bikemeet ingest trips/ --store city
      bikemeet analyze city --from 2024-09-01 --to 2024-09-30
      bikemeet ingest --check --store city
    """
    if check and paths:
        raise typer.BadParameter("--check adds nothing, so give it only --store.")
    if check:
        _check(store, as_json=as_json, quiet=quiet)
    elif paths:
        _add(paths, store, options, as_json=as_json, quiet=quiet)
    else:
        raise typer.BadParameter("name the files to add, or pass --check.")


def _add(
    paths: list[Path], store: Path, options: dict[str, Any], *, as_json: bool, quiet: bool
) -> None:
    from bikemeet.city.inputs import read_options
    from bikemeet.docks.priming import prime_store
    from bikemeet_ingest import add_to_store
    from bikemeet_reports.numbers import counted

    with terminal.progress(quiet=quiet) as progress:
        update = add_to_store(paths, store, options=read_options(**options), progress=progress)
        prime_store(store, progress)
    terminal.warn(*update.warnings)
    if as_json:
        terminal.show_json({**asdict(update), "store": store})
        return
    for file in update.mended:
        terminal.say(f"Mended the rows of {file}.")
    known = f"; it had {counted(len(update.unchanged), 'file')} already" if update.unchanged else ""
    terminal.say(
        f"Added {counted(update.rows_added, 'row')} from {counted(len(update.added), 'file')}"
        f"{known}."
    )
    terminal.say(f"Store: {store}, {counted(update.rows_total, 'row')}")


def _check(store: Path, *, as_json: bool, quiet: bool) -> None:
    from bikemeet_ingest import InputError
    from bikemeet_ingest.store.checking import check_store, describe_damage
    from bikemeet_reports.numbers import counted

    with terminal.progress(quiet=quiet) as progress:
        found = check_store(store, progress=progress)
    terminal.warn(*found.warnings)
    if as_json:
        terminal.show_json({**asdict(found), "store": store})
    if found.damaged:
        raise InputError(describe_damage(store, found.damaged))
    if not as_json:
        size = f"{counted(found.rows, 'row')} in {counted(found.parts, 'part')}"
        terminal.say(f"Store: {store}, {size}. No damage found.")
