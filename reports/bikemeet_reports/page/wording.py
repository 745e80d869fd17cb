"""The page's words for the codes in the tables."""

import datetime
import re
from collections.abc import Mapping
from pathlib import PureWindowsPath
from typing import Any

from bikemeet_reports.numbers import amount, counted

DOCK_SOURCES = {
    "real": "from the station table",
    "status": "seen in station status",
    "given": "given with --docks",
    "estimated": "estimated from trips",
    "what-if": "a what-if",
    "zone": "a zone, with no docks",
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
    "staff": "the crew's own moves",
}
STATUS_DROPPED = {
    "bad_row": DROPPED["bad_row"],
    "no_station": "of a station that has no trips here",
    "duplicate": DROPPED["duplicate"],
    "stale": "last reported long before",
    "out_of_service": "the station was out of service",
    "other_dates": "of days that the trips do not cover",
}
_FILE_OPTIONS = ("stations", "boundaries", "status")
_SELECTIONS = {
    "hours": "hours {}",
    "days": "{} only",
    "rider": "{} riders only",
    "bike_type": "{} bikes only",
    "min_trips": "stations with {} trips or more",
}


def long_date(iso_date: str) -> str:
    """Write a date that reads the same on both sides of the Atlantic.

    >>> long_date("2024-08-01")
    '1 Aug 2024'
    """
    date = datetime.date.fromisoformat(iso_date[:10])
    return f"{date.day} {date:%b %Y}"


def date_span(period: Mapping[str, Any]) -> str:
    """Say from when to when.

    >>> date_span({"first": "2024-08-01", "last": "2024-10-31"})
    '1 Aug to 31 Oct 2024'
    """
    first, last = long_date(period["first"]), long_date(period["last"])
    return last if first == last else f"{first.removesuffix(last[-5:])} to {last}"


def clock(hour: int) -> str:
    return f"{hour:02}:00"


def per_day(noun: str, summary: Mapping[str, Any]) -> str:
    """Name the unit of a daily figure, which under ``--hours`` covers only part of the day."""
    return f"{noun} a day" + (" in these hours" if summary["options"].get("hours") else "")


def with_unit(number: str, unit: str) -> str:
    """Put a unit that starts with a plural after a number.

    >>> with_unit("1", "bikes a day"), with_unit("12", "hours"), with_unit("never", "steps")
    ('1 bike a day', '12 hours', 'never')
    """
    if not unit or number == "never":
        return number
    return f"{number} " + (re.sub(r"^(\w+)s\b", r"\1", unit) if number == "1" else unit)


def load(move: Mapping[Any, Any], unit: str) -> str:
    """Say what a crew carries on one move.

    >>> load({"whole_bikes": 3, "every": "week"}, "bikes a day")
    '3 bikes a week'
    """
    if "whole_bikes" not in move:
        return f"{amount(move['bikes_per_day'])} {unit}"
    every = "in all" if move["every"] == "table" else f"a {move['every']}"
    return f"{counted(move['whole_bikes'], 'bike')} {every}"


def options_used(options: Mapping[str, Any]) -> dict[str, str]:
    """Word the options that were set.

    >>> options_used({"bikes": [2, 3], "bike_type": "electric", "hours": None})
    {'Bikes': '2, 3', 'Bike type': 'electric'}
    """
    texts = {name: _text(value, name in _FILE_OPTIONS) for name, value in options.items()}
    return {name.replace("_", " ").capitalize(): text for name, text in texts.items() if text}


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


def _text(value: object, is_path: bool = False) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case Mapping():
            return ", ".join(f"{key} = {item}" for key, item in value.items())
        case list() | tuple():
            return ", ".join(_text(item, is_path) for item in value)
        case _:
            return file_name(str(value)) if is_path else str(value)
