"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

_READING = "Reading the files"
_FILTERS = "Choosing trips"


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
Json = Annotated[bool, _option("--json", metavar="", help="Print the result as JSON.")]
Quiet = Annotated[bool, _option("--quiet", "-q", metavar="", help="Show no progress.")]
Mode = Annotated[
    Literal["sync", "async", "continuous"],
    _option(help="All bikes move at each step, one does, or each at its own pace (in hours)."),
]
TripsPerBike = Annotated[
    float | None,
    _option(metavar="X", help="Trips a day of one bike, for --mode continuous without bike ids."),
]

Stations = Annotated[
    Path | None,
    _option(metavar="FILE", panel=_READING, help="Places and dock counts: a table or GBFS JSON."),
]
Column = Annotated[
    list[str] | None,
    _option(metavar="ROLE=HEADER", panel=_READING, help="Name a column, such as start_time=Begin."),
]
DayFirst = Annotated[
    bool | None,
    _option(
        "--day-first/--month-first", metavar="", panel=_READING, help="How to read 01/06/2024."
    ),
]
Timezone = Annotated[
    str | None,
    _option(metavar="ZONE", panel=_READING, help="Local time for UTC files, such as Europe/Oslo."),
]
Encoding = Annotated[
    str | None,
    _option(metavar="NAME", panel=_READING, help="The code page of old files, such as cp1250."),
]

From = Annotated[
    str | None, _option("--from", metavar="DATE", panel=_FILTERS, help="The first day: 2024-06-01.")
]
To = Annotated[
    str | None, _option("--to", metavar="DATE", panel=_FILTERS, help="The last day, included.")
]
Hours = Annotated[
    str | None,
    _option(metavar="7-10", panel=_FILTERS, help="Trips from 07:00 up to 10:00; 22-2 wraps."),
]
Days = Annotated[
    str | None, _option(metavar="DAYS", panel=_FILTERS, help="weekdays, weekends, or mon,tue.")
]
Rider = Annotated[
    Literal["member", "casual"] | None, _option(panel=_FILTERS, help="One kind of rider.")
]
BikeType = Annotated[
    Literal["classic", "electric"] | None, _option(panel=_FILTERS, help="One kind of bike.")
]
MinTrips = Annotated[
    int | None, _option(metavar="N", panel=_FILTERS, help="Leave out stations with fewer trips.")
]


def trip_options(context: typer.Context) -> Any:
    """Return those of a command's arguments that say how to read and choose trips."""
    from bikemeet.inputs import TripOptions

    names = TripOptions.__annotations__
    return {
        name: value
        for name, value in context.params.items()
        if name in names and value not in (None, ())
    }
