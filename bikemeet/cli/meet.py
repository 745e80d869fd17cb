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
      bikemeet meet trips/ --start "Grove St PATH" --start "Sip Ave"
      bikemeet meet trips/ --start JC115 --start JC056 --at HB101 --mode continuous
    """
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
        where = meeting.stations.to_dict("records")
        terminal.show_json({"mean_time": meeting.mean_time, **meeting.summary, "stations": where})
    else:
        _show(meeting)


def _show(meeting: "Meeting") -> None:
    from bikemeet_reports.numbers import percent, readable_number

    summary, unit = meeting.summary, meeting.summary["unit"]
    *others, last = (start["name"] for start in summary["starts"])
    bikes = f"Bikes from {', '.join(others)} and {last}"
    if math.isinf(meeting.mean_time):
        terminal.say(
            f"{bikes} never meet: moving in step, they stay out of phase. Try --mode async."
        )
        return
    terminal.say(
        f"{bikes} first meet after {readable_number(meeting.mean_time)} {unit} on average."
    )
    if at := summary["at"]:
        terminal.say(
            f"They meet at {at['name']} after {readable_number(at['mean_time'])} {unit} on average "
            f"(standard deviation {readable_number(at['sd_time'])})."
        )
    if summary["rates"]:
        terminal.say(summary["rates"]["note"])
    elif summary["mode"] == "sync":
        terminal.say("In a step, every bike makes one trip. --mode continuous gives hours.")
    else:
        terminal.say("In a step, one of the bikes makes a trip. --mode continuous gives hours.")
    terminal.show_table(
        "Where they are likeliest to meet first",
        ["Station", "Chance", f"Mean {unit} to meet there"],
        (
            [row["name"], percent(row["probability"]), readable_number(row["mean_time"])]
            for row in meeting.stations.head(TOP).to_dict("records")
        ),
        left=("Station",),
    )
