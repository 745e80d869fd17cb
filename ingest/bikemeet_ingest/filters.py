"""Which trips to count."""

import re
from dataclasses import dataclass
from datetime import date, datetime
from typing import Self

from bikemeet_ingest.errors import OptionError

_DAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
_DAY_GROUPS = {"weekdays": "mon-fri", "weekends": "sat-sun", "weekend": "sat-sun"}
_HOUR_RANGE = re.compile(r"(\d{1,2})(?::00)?(?:\s*-\s*(\d{1,2})(?::00)?)?")


@dataclass(frozen=True, kw_only=True)
class Filters:
    """Conditions on trips; ``None`` sets none. Dates, hours and days are those of the start."""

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
        hours: str | None = None,
        days: str | None = None,
        rider: str | None = None,
        bike_type: str | None = None,
        min_trips: int | None = None,
    ) -> Self:
        """Read filters as they are typed on the command line.

        >>> filters = Filters.parse(hours="22-2", days="weekends")
        >>> sorted(filters.hours), sorted(filters.days)
        ([0, 1, 22, 23], [5, 6])
        """
        first, last = _date("--from", from_date), _date("--to", to_date)
        if first and last and first > last:
            raise OptionError(f"--from {first} is after --to {last}. Swap them.")
        if min_trips is not None and min_trips < 0:
            raise OptionError(f"--min-trips {min_trips}: give a number that is not negative.")
        return cls(
            from_date=first,
            to_date=last,
            hours=None if hours is None else _hours(hours),
            days=None if days is None else _days(days),
            rider=_choice("--rider", rider, ("member", "casual")),
            bike_type=_choice("--bike-type", bike_type, ("classic", "electric")),
            min_trips=min_trips,
        )

    @property
    def in_use(self) -> list[str]:
        """The filters that are set, by their names on the command line."""
        return [
            "--" + name.removesuffix("_date").replace("_", "-")
            for name, value in vars(self).items()
            if value is not None
        ]


NO_FILTERS = Filters()


def _date(option: str, value: str | date | None) -> date | None:
    if isinstance(value, datetime):
        return value.date()
    if not isinstance(value, str):
        return value
    try:
        return date.fromisoformat(value.strip())
    except ValueError:
        raise OptionError(f"{option} {value}: not a date. Write it as 2024-06-30.") from None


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
    if value is not None and value.lower() not in choices:
        raise OptionError(f"{option} {value}: choose {' or '.join(choices)}.")
    return value and value.lower()
