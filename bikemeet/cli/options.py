"""Options that several commands share."""

from collections.abc import Callable
from inspect import Parameter, signature
from pathlib import Path
from typing import Annotated, Any, Literal

import typer


def _option(*names: str, metavar: str | None = None, panel: str | None = None, help: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel=panel)


Paths = Annotated[
    list[Path],
    typer.Argument(metavar="PATH", help="Trip files, zips, folders of them, or stores."),
]
Out = Annotated[Path, _option("--out", "-o", metavar="DIR", help="The folder to write to.")]
Tiles = Annotated[
    str,
    _option(
        metavar="NAME|URL|none",
        help="The map's background: light, satellite, a provider's name, a URL, or none.",
    ),
]
Open = Annotated[bool, _option("--open", metavar="", help="Open the page in a browser.")]
Force = Annotated[
    bool,
    _option("--force", metavar="", help="Set aside output files that were edited, and go on."),
]
Status = Annotated[
    list[Path] | None,
    _option(metavar="PATH", help="An archive of station status: snapshots or a long table."),
]
Docks = Annotated[
    list[str] | None,
    _option(
        metavar="N|STATION=N",
        help="N: the size of stations whose size is unknown. STATION=N: what if it had N docks.",
    ),
]
Json = Annotated[bool, _option("--json", metavar="", help="Print the result as JSON.")]
Quiet = Annotated[bool, _option("--quiet", "-q", metavar="", help="Show no progress.")]
Mode = Annotated[
    Literal["sync", "async", "continuous"],
    _option(help="All bikes move at each step, one does, or each at its own pace (in hours)."),
]
TripsPerBike = Annotated[
    float | None,
    _option(
        metavar="X", help="A bike's trips a day, to turn steps into days; else from ids, or 4."
    ),
]

_Command = Callable[..., None]
_Group = dict[str, Any]


def _reading(kind: object, *names: str, metavar: str, help: str) -> Any:
    option = _option(*names, metavar=metavar, panel="Reading the files", help=help)
    return Annotated[kind, option]


def _filter(kind: object, *names: str, metavar: str | None = None, help: str) -> Any:
    return Annotated[kind, _option(*names, metavar=metavar, panel="Choosing trips", help=help)]


READING: _Group = {
    "stations": _reading(
        Path | None, metavar="FILE", help="Places and dock counts: a table or GBFS JSON."
    ),
    "column": _reading(
        list[str] | None, metavar="ROLE=HEADER", help="Name a column, such as start_time=Begin."
    ),
    "day_first": _reading(
        bool | None, "--day-first/--month-first", metavar="", help="How to read 01/06/2024."
    ),
    "timezone": _reading(
        str | None, metavar="ZONE", help="Local time for UTC files, such as Europe/Oslo."
    ),
    "encoding": _reading(
        str | None, metavar="NAME", help="The code page of old files, such as cp1250."
    ),
}
SCOPE: _Group = {
    "zones": _reading(
        int | None, metavar="RESOLUTION", help="Count trips by H3 cell: 8 is 900 m wide, 9 is 350."
    ),
    "from_date": _filter(str | None, "--from", metavar="DATE", help="The first day: 2024-06-01."),
    "to_date": _filter(str | None, "--to", metavar="DATE", help="The last day, included."),
    "min_trips": _filter(int | None, metavar="N", help="Leave out stations with fewer trips."),
}
KINDS: _Group = {
    "hours": _filter(str | None, metavar="7-10", help="Trips from 07:00 up to 10:00; 22-2 wraps."),
    "days": _filter(str | None, metavar="DAYS", help="weekdays, weekends, or mon,tue."),
    "rider": _filter(Literal["member", "casual"] | None, help="One kind of rider."),
    "bike_type": _filter(Literal["classic", "electric"] | None, help="One kind of bike."),
}


def taking(group: _Group) -> Callable[[_Command], _Command]:
    """Show Typer a command's ``**options`` as the options of a group, each unset by default."""

    def expand(command: _Command) -> _Command:
        own = signature(command)
        *named, _ = own.parameters.values()
        added = [
            Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
            for name, annotation in group.items()
        ]
        vars(command)["__signature__"] = own.replace(parameters=[*named, *added])
        command.__annotations__ |= group
        return command

    return expand
