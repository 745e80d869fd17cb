"""The command that follows particular bikes."""

import math
from typing import TYPE_CHECKING, Annotated, Any

import typer

import bikemeet
from bikemeet.cli import options as opt
from bikemeet.cli import terminal

if TYPE_CHECKING:
    from bikemeet import Meeting

TOP = 10


@opt.taking(opt.READING | opt.SCOPE | opt.KINDS)
def meet(
    paths: opt.Paths,
    start: Annotated[
        list[str],
        typer.Option(
            metavar="STATION", help="Where a bike starts, by id or name. Repeat for each bike."
        ),
    ],
    at: Annotated[
        str | None, typer.Option(metavar="STATION", help="Also say when they meet at this station.")
    ] = None,
    mode: opt.Mode = "sync",
    trips_per_bike: opt.TripsPerBike = None,
    as_json: opt.Json = False,
    quiet: opt.Quiet = False,
    **options: Any,
) -> None:
    """Say when and where bikes from two or more stations first meet.

    \b
    Examples:
      bikemeet meet trips/ --start "Grove St PATH" --start "Bergen Ave"
      bikemeet meet trips/ --start JC115 --start JC109 --at HB101 --mode continuous
    """
    from bikemeet.meeting import figures

    with terminal.progress(quiet=quiet) as progress:
        meeting = bikemeet.meet(
            paths,
            start=start,
            at=at,
            mode=mode,
            trips_per_bike=trips_per_bike,
            progress=progress,
            **options,
        )
    terminal.warn(*meeting.summary["warnings"])
    if as_json:
        terminal.show_json({**figures(meeting), "stations": meeting.stations.to_dict("records")})
    else:
        _show(meeting)


def _show(meeting: "Meeting") -> None:
    from bikemeet.meeting import figures
    from bikemeet.mobility.wording import meeting_sentences
    from bikemeet_reports.numbers import chance, duration, percent, readable_number

    for sentence in meeting_sentences(figures(meeting)):
        terminal.say(sentence)
    if math.isinf(meeting.mean_time):
        return
    unit, pace = meeting.summary["unit"], meeting.summary["pace"]
    terminal.show_table(
        f"Where they are likeliest to meet first; days are {pace['phrase']}",
        [
            "Station",
            "Chance",
            f"Mean {unit} to meet there",
            "Median",
            "Mean wait",
            f"In {pace['month_days']} days",
        ],
        (
            [
                row["name"],
                percent(row["probability"]),
                readable_number(row["mean_time"]),
                readable_number(row["median_time"]),
                duration(row["mean_days"]),
                chance(row["month_chance"]),
            ]
            for row in meeting.stations.head(TOP).to_dict("records")
        ),
        left=("Station",),
    )
