"""The commands that write a report: on the user's trips, or on a generated city."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import bikemeet
from bikemeet.cli import options as opt
from bikemeet.cli import terminal
from bikemeet.cli.page_process import page_drawn_aside

if TYPE_CHECKING:
    from bikemeet import Analysis


@opt.taking(opt.READING | opt.SCOPE | opt.KINDS)
def analyze(
    context: typer.Context,
    paths: opt.Paths,
    out: opt.Out = Path("bikemeet-report"),
    bikes: Annotated[
        str | None, typer.Option(metavar="2,3", help="How many bikes meet; 2 and 3 by default.")
    ] = None,
    mode: opt.Mode = "sync",
    start: Annotated[
        list[str] | None,
        typer.Option(
            metavar="STATION",
            help="Where a bike starts, by id or name. Repeat for each bike; one serves all.",
        ),
    ] = None,
    close: Annotated[
        list[str] | None,
        typer.Option(metavar="STATION", help="What if it closed, and riders walked nearby."),
    ] = None,
    docks: opt.Docks = None,
    status: opt.Status = None,
    trips_per_bike: opt.TripsPerBike = None,
    table_days: Annotated[
        float | None, typer.Option(metavar="N", help="The days behind a table without times.")
    ] = None,
    boundaries: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Districts to draw and to add up.")
    ] = None,
    tiles: opt.Tiles = "light",
    force: opt.Force = False,
    open_page: opt.Open = False,
    as_json: opt.Json = False,
    quiet: opt.Quiet = False,
    **options: Any,
) -> None:
    """Map when stations run empty or full, what trucks must do, and where bikes meet.

    \b
    Examples:
      bikemeet analyze trips/
      bikemeet analyze trips/ --days weekdays --hours 7-10 --out morning
      bikemeet analyze trips/ --close "Grove St PATH" --out without-grove
      bikemeet analyze trips/ --docks "Grove St PATH=60" --out larger-grove
    """
    with page_drawn_aside(context.obj), terminal.progress(quiet=quiet) as progress:
        from bikemeet_reports import check_destination

        check_destination(out, tiles=tiles, force=force)
        analysis = bikemeet.analyze(
            paths,
            bikes=bikes,
            mode=mode,
            start=start,
            close=close,
            docks=docks,
            status=status,
            trips_per_bike=trips_per_bike,
            table_days=table_days,
            boundaries=boundaries,
            progress=progress,
            **options,
        )
        page = analysis.write(out, tiles=tiles, force=force, progress=progress)
    _present(analysis, page, as_json=as_json, open_page=open_page)


def demo(
    context: typer.Context,
    out: opt.Out = Path("bikemeet-demo"),
    stations: Annotated[int, typer.Option(metavar="N", help="The stations of the city.")] = 120,
    trips: Annotated[int, typer.Option(metavar="N", help="Its trips in all.")] = 200_000,
    days: Annotated[int, typer.Option(metavar="N", help="The days they cover.")] = 91,
    seed: Annotated[int, typer.Option(metavar="N", help="Another seed, another city.")] = 0,
    tiles: opt.Tiles = "none",
    force: opt.Force = False,
    open_page: opt.Open = False,
    as_json: opt.Json = False,
    quiet: opt.Quiet = False,
) -> None:
    """Generate a city in Citi Bike's file formats and analyse it. Its trips stay in DIR/trips.

    \b
    Examples:
      bikemeet demo --open
      bikemeet validate bikemeet-demo/trips
    """
    with page_drawn_aside(context.obj), terminal.progress(quiet=quiet) as progress:
        from bikemeet.demo import generate_trips
        from bikemeet_reports import check_destination

        check_destination(out, tiles=tiles, force=force)
        progress("Generating a city")
        files = generate_trips(
            out / "trips", stations=stations, trips=trips, days=days, seed=seed, force=force
        )
        analysis = bikemeet.analyze(files, progress=progress)
        page = analysis.write(out, tiles=tiles, force=force, progress=progress)
    _present(analysis, page, as_json=as_json, open_page=open_page)


def _present(analysis: "Analysis", page: Path, *, as_json: bool, open_page: bool) -> None:
    from bikemeet.cli.findings import show_findings

    terminal.warn(*analysis.summary["warnings"])
    if as_json:
        terminal.show_json({**analysis.summary, "report": page})
    else:
        show_findings(analysis)
        terminal.say(f"\nReport: {page}")
    if open_page:
        terminal.open_in_browser(page)
