"""Filters as they are typed on the command line, in one spelling."""

from itertools import groupby

from bikemeet_ingest import Filters

_DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_DAY_GROUPS = {"mon,tue,wed,thu,fri": "weekdays", "sat,sun": "weekends"}


def as_typed(filters: Filters) -> dict[str, str | int]:
    """Return the value of each filter that is set.

    >>> as_typed(Filters.parse(hours=[(7, 9), 9, "22-2"], days=[6, 5]))
    {'hours': '7-10,22-2', 'days': 'weekends'}
    """
    days = ",".join(_DAYS[day] for day in sorted(filters.days or ()))
    typed = vars(filters) | {
        "from_date": filters.from_date and filters.from_date.isoformat(),
        "to_date": filters.to_date and filters.to_date.isoformat(),
        "hours": filters.hours and _hours(filters.hours),
        "days": _DAY_GROUPS.get(days, days),
    }
    return {name: value for name, value in typed.items() if value not in (None, "")}


def _hours(hours: frozenset[int]) -> str:
    # Going round from an hour that is left out keeps a range across midnight whole.
    first = min(set(range(24)) - hours, default=0)
    clock = [hour % 24 for hour in range(first, first + 24)]
    runs = [list(run) for chosen, run in groupby(clock, hours.__contains__) if chosen]
    return ",".join(f"{run[0]}-{run[-1] + 1}" for run in runs)
