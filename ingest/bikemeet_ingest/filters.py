"""Which trips to count."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from numbers import Integral
from typing import Any, Self, TypeAlias

import numpy as np

from bikemeet_ingest.errors import OptionError
from bikemeet_ingest.options import check_type

Hours: TypeAlias = str | int | Iterable[str | int | Iterable[int]]
Days: TypeAlias = str | int | Iterable[str | int]

_DAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
_DAY_GROUPS = {"weekdays": "mon-fri", "weekends": "sat-sun", "weekend": "sat-sun"}
_HOUR_RANGE = re.compile(r"(\d{1,2})(?::00)?(?:\s*-\s*(\d{1,2})(?::00)?)?")


@dataclass(frozen=True, kw_only=True)
class Filters:
    """Conditions on trips; ``None`` sets none. ``Filters.parse`` takes handier values.

    Attributes
    ----------
    from_date, to_date
        The first and the last day on which a trip may start.
    hours
        The hours of the day in which it may start, from 0 to 23.
    days
        The days of the week on which it may start; Monday is 0.
    rider
        ``"member"`` or ``"casual"``.
    bike_type
        ``"classic"`` or ``"electric"``.
    min_trips
        The fewest departures plus arrivals that keep a station.

    Examples
    --------
    >>> Filters(rider="member").in_use
    ['--rider']
    """

    from_date: date | None = None
    to_date: date | None = None
    hours: frozenset[int] | None = None
    days: frozenset[int] | None = None
    rider: str | None = None
    bike_type: str | None = None
    min_trips: int | None = None

    @classmethod
    def parse(
        cls,
        *,
        from_date: str | date | None = None,
        to_date: str | date | None = None,
        hours: Hours | None = None,
        days: Days | None = None,
        rider: str | None = None,
        bike_type: str | None = None,
        min_trips: int | None = None,
    ) -> Self:
        """Read filters as they are typed on the command line, or as Python values.

        Parameters
        ----------
        from_date, to_date
            A date, a Timestamp, or text such as ``"2024-06-30"``.
        hours
            ``"7-10"`` or the pair ``(7, 10)`` for 07:00 up to 10:00; one hour; a range or a set
            of hours; or a list of such things.
        days
            ``"weekdays"``, ``"fri-sun"``, or a list of names or of numbers, Monday being 0.
        rider, bike_type, min_trips
            As the attributes.

        Returns
        -------
        Filters

        Raises
        ------
        OptionError
            If a value has the wrong type or makes no sense.

        Examples
        --------
        >>> filters = Filters.parse(hours=(22, 2), days=["sat", "sun"])
        >>> sorted(filters.hours), sorted(filters.days)
        ([0, 1, 22, 23], [5, 6])
        """
        first, last = _date("from", from_date), _date("to", to_date)
        if first and last and first > last:
            raise OptionError(f"--from {first} is after --to {last}. Swap them.")
        if min_trips is not None:
            check_type("min_trips", min_trips, Integral, "a whole number")
        if min_trips is not None and min_trips < 0:
            raise OptionError(f"--min-trips {min_trips}: give a number that is not negative.")
        return cls(
            from_date=first,
            to_date=last,
            hours=None if hours is None else _hours(_hours_as_text(hours)),
            days=None if days is None else _days(_days_as_text(days)),
            rider=_choice("--rider", rider, ("member", "casual")),
            bike_type=_choice("--bike-type", bike_type, ("classic", "electric")),
            min_trips=None if min_trips is None else int(min_trips),
        )

    @property
    def in_use(self) -> list[str]:
        """The filters that are set, by their names on the command line.

        Examples
        --------
        >>> Filters.parse(from_date="2024-06-01", hours=8).in_use
        ['--from', '--hours']
        """
        return [
            "--" + name.removesuffix("_date").replace("_", "-")
            for name, value in vars(self).items()
            if value is not None
        ]


NO_FILTERS = Filters()


def _date(end: str, value: object) -> date | None:
    if value is None:
        return None
    check_type(f"{end}_date", value, str | date | np.datetime64, "a date")
    if isinstance(value, date) and not isinstance(value, datetime):
        return value
    text = value.strip() if isinstance(value, str) else str(value)[:10]
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise OptionError(f"--{end} {value}: not a date. Write it as 2024-06-30.") from None


def _hours_as_text(hours: Any) -> str:
    if isinstance(hours, str):
        return hours
    if not isinstance(hours, Iterable):
        check_type("hours", hours, Integral, "whole hours, such as (7, 10)")
        return str(hours)
    is_pair = isinstance(hours, tuple | list) and len(hours) == 2
    joint = "-" if is_pair and all(isinstance(hour, Integral) for hour in hours) else ","
    return joint.join(map(_hours_as_text, hours))


def _days_as_text(days: Any) -> str:
    if isinstance(days, str):
        return days
    if isinstance(days, Iterable):
        return ",".join(map(_days_as_text, days))
    check_type("days", days, Integral, "names of days, such as ['sat', 'sun']")
    if not 0 <= days < len(_DAYS):
        raise OptionError(f"days={days}: number the days from 0 for Monday to 6 for Sunday.")
    return _DAYS[int(days)]


def _hours(text: str) -> frozenset[int]:
    hours: set[int] = set()
    for piece in text.split(","):
        match = _HOUR_RANGE.fullmatch(piece.strip())
        first = int(match[1]) if match else 0
        stop = int(match[2] or first + 1) if match else 0
        if first == stop or first > 23 or stop > 24:
            raise OptionError(
                f"--hours {text}: not a range of hours. Write 7-10 for 07:00 up to 10:00."
            )
        hours.update(hour % 24 for hour in range(first, stop if stop > first else stop + 24))
    return frozenset(hours)


def _days(text: str) -> frozenset[int]:
    days: set[int] = set()
    for piece in text.lower().replace(" ", "").split(","):
        ends = [_day_number(name, text) for name in _DAY_GROUPS.get(piece, piece).split("-", 1)]
        days.update((ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1))
    return frozenset(days)


def _day_number(name: str, text: str) -> int:
    for number, day in enumerate(_DAYS):
        if len(name) >= 2 and day.startswith(name):
            return number
    raise OptionError(f"--days {text}: not days. Write weekdays, weekends or a list: mon,tue.")


def _choice(option: str, value: str | None, choices: tuple[str, str]) -> str | None:
    if value is not None:
        check_type(option[2:].replace("-", "_"), value, str, " or ".join(map(repr, choices)))
    if value is not None and value.lower() not in choices:
        raise OptionError(f"{option} {value}: choose {' or '.join(choices)}.")
    return value and value.lower()
