"""The page's words for the codes in the tables."""

from collections.abc import Mapping
from pathlib import PureWindowsPath
from typing import Any

from bikemeet_reports.page.scales import BLUE, GREY, ORANGE, PURPLE, Swatch

DIRECTIONS = {
    "bring": Swatch(ORANGE, "Bring bikes"),
    "remove": Swatch(BLUE, "Remove bikes"),
    "both": Swatch(PURPLE, "Both, at different hours"),
    "none": Swatch(GREY, "No need"),
}
TIME_UNITS = {
    "sync": "In one step every bike makes one trip.",
    "async": "In one step one of the bikes makes one trip.",
    "continuous": "Each bike waits at a station until a rider takes it.",
}
DROPPED = {
    "no_station": "no station at one end",
    "duplicate": "repeats of another row",
    "not_public": "to or from a depot or test dock",
    "bad_row": "could not be read",
    "filtered": "left out by the options",
}
_FILE_OPTIONS = ("stations", "boundaries")
_SELECTIONS = {
    "hours": "hours {}",
    "days": "{} only",
    "rider": "{} riders only",
    "bike_type": "{} bikes only",
    "min_trips": "stations with {} trips or more",
}


def failing_hours(station: Mapping[str, Any]) -> str:
    """Say in few words when a dock runs empty or full.

    >>> failing_hours({"empty_hours": "07:00-10:00; 17:00-19:00", "full_hours": ""})
    'empty 07:00-10:00, 17:00-19:00'
    """
    spells = [
        f"{state} {hours}" for state in ("empty", "full") if (hours := station[f"{state}_hours"])
    ]
    return " · ".join(spells).replace(";", ",")


def options_used(options: Mapping[str, Any]) -> dict[str, str]:
    """Word the options that were set.

    >>> options_used({"bikes": [2, 3], "bike_type": "electric", "hours": None})
    {'Bikes': '2, 3', 'Bike type': 'electric'}
    """
    texts = {name: _text(value) for name, value in options.items()}
    return {
        name.replace("_", " ").capitalize(): file_name(text) if name in _FILE_OPTIONS else text
        for name, text in texts.items()
        if text
    }


def selection(options: Mapping[str, Any]) -> list[str]:
    """Word the filters, which a reader must see before any figure.

    >>> selection({"bikes": [2, 3], "days": "weekdays", "rider": None})
    ['weekdays only']
    """
    chosen = [name for name in _SELECTIONS if options.get(name)]
    return [_SELECTIONS[name].format(_text(options[name])) for name in chosen]


def hour_ranges(hours: str) -> str:
    """Set ranges of hours as prose.

    >>> hour_ranges("07:00-10:00; 17:00-19:00")
    '07:00 to 10:00 and 17:00 to 19:00'
    """
    return hours.replace("-", " to ").replace("; ", " and ")


def file_name(path: str) -> str:
    """Drop the folders, which tell a reader nothing and may be private.

    >>> file_name("home/ann/trips/june.csv")
    'june.csv'
    """
    return PureWindowsPath(path).name  # It knows both kinds of slash.


def _text(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case Mapping():
            return ", ".join(f"{key} = {item}" for key, item in value.items())
        case list() | tuple():
            return ", ".join(map(str, value))
        case _:
            return str(value)
