"""The command that looks a few hours ahead."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import bikemeet
from bikemeet.cli import options as opt
from bikemeet.cli import terminal

if TYPE_CHECKING:
    from bikemeet import Outlook

TOP = 15


@opt.taking(opt.READING | {name: opt.SCOPE[name] for name in ("from_date", "to_date", "min_trips")})
def outlook(
    paths: opt.Paths,
    now: Annotated[
        Path, typer.Option(metavar="SNAPSHOT", help="The levels now: a GBFS station_status file.")
    ],
    within: Annotated[float, typer.Option(metavar="HOURS", help="How far to look ahead.")] = 3,
    docks: opt.Docks = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="DIR", help="Also write a CSV file and a map there."),
    ] = None,
    tiles: opt.Tiles = "light",
    force: opt.Force = False,
    as_json: opt.Json = False,
    quiet: opt.Quiet = False,
    **options: Any,
) -> None:
    """Rank the stations by the riders they are about to turn away.

    Where the feed's ids are not those of the trips, as at Citi Bike, give its
    station_information with --stations, or keep it with the snapshots.

    \b
    Examples:
      bikemeet demo --out d
      bikemeet outlook d/trips --now d/trips/generated-station_status.json
    """
    with terminal.progress(quiet=quiet) as progress:
        result = bikemeet.outlook(
            paths, now=now, within=within, docks=docks, progress=progress, **options
        )
        page = result.write(out, tiles=tiles, force=force) if out else None
    terminal.warn(*result.summary["warnings"])
    if as_json:
        terminal.show_json({**result.summary, "stations": result.stations.to_dict("records")})
        return
    _show(result)
    if page:
        terminal.say(f"Map: {page}")


def _show(result: "Outlook") -> None:
    summary = result.summary
    now, until = (summary[end].replace("T", " ") for end in ("now", "until"))
    zone = f" ({summary['timezone']})" if summary["timezone"] else ""
    terminal.say(
        f"At {now}{zone}, {summary['empty_now']:,} of {summary['stations']:,} stations are empty "
        f"and {summary['full_now']:,} full. The outlook runs until {until}."
    )
    terminal.say(summary["headline"])
    terminal.show_table(
        f"Stations about to turn most riders away, with their chances at {until[-5:]}",
        ["Station", "Bikes", "Docks", "Empty", "Full", "Turned away", "Best bikes"],
        (
            [
                row["name"],
                *(f"{row[name]:,}" for name in ("bikes", "docks")),
                *(f"{row[name]:.0%}" for name in ("empty_chance", "full_chance")),
                f"{row['turned_away']:,.1f}",
                f"{row['best_bikes']:,}",
            ]
            for row in result.stations.head(TOP).to_dict("records")
        ),
        left=("Station",),
    )
    terminal.say()
    terminal.say(summary["note"])
