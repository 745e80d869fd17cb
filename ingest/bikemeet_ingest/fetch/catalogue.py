"""Which bucket holds a system's trips, and which months a key in it covers.

Key names are too irregular to build, so they are listed and matched.
"""

import re
from dataclasses import dataclass

from bikemeet_ingest.errors import OptionError


@dataclass(frozen=True)
class System:
    title: str
    bucket: str
    keys: str = ""
    """What the system's keys start with, as a regular expression."""


SYSTEMS = {
    "citibike": System("Citi Bike, New York", "tripdata", "(?!JC-)"),
    "citibike-jc": System("Citi Bike, Jersey City and Hoboken", "tripdata", "JC-"),
    "divvy": System("Divvy, Chicago", "divvy-tripdata"),
    "bluebikes": System("Bluebikes, Boston", "hubway-data"),
    "capital": System("Capital Bikeshare, Washington", "capitalbikeshare-data"),
    "baywheels": System("Bay Wheels, San Francisco Bay", "baywheels-data"),
}
_ALIASES = {
    "citibike": ("nyc", "newyork", "citibikenyc"),
    "citibike-jc": ("jc", "jerseycity"),
    "divvy": ("chicago",),
    "bluebikes": ("boston", "hubway"),
    "capital": ("capitalbikeshare", "cabi", "dc", "washington"),
    "baywheels": ("sf", "sanfrancisco", "fordgobike"),
}
_YEAR = r"(?<!\d)(20\d\d)"
_MONTH = r"(0[1-9]|1[0-2])(?!\d)"


def find_system(name: str) -> System:
    """Return a system by its name or its city's, however that is spaced or capitalised."""
    letters = re.sub(r"[\W_]", "", name.lower())
    for key, system in SYSTEMS.items():
        if letters in (key.replace("-", ""), *_ALIASES[key]):
            return system
    raise OptionError(f"no system is called {name!r}. Choose from {', '.join(SYSTEMS)}.")


def parse_months(text: str) -> range:
    """Return the months of ``2024-08``, ``202408``, ``2024`` or ``A..B``, counted from year 0.

    >>> [month_name(month) for month in parse_months("2023-12..2024-01")]
    ['2023-12', '2024-01']
    """
    ends = [re.fullmatch(rf"{_YEAR}(?:-?{_MONTH})?", end.strip()) for end in text.split("..")]
    first, last = ends[0], ends[-1]
    if len(ends) > 2 or not first or not last:
        raise OptionError(f"{text!r} is not a month. Write 2024-08, 2024-08..2024-10 or 2024.")
    months = _span(first[1], first[2] or 1, last[1], last[2] or 12)
    if not months:
        raise OptionError(f"the months {text} run backwards. Put the earlier one first.")
    return months


def month_name(month: int) -> str:
    return f"{month // 12}-{month % 12 + 1:02}"


def months_of_key(system: System, key: str) -> range:
    """Return the months of trips under a key: one, some quarters, a year, or none.

    >>> len(months_of_key(SYSTEMS["divvy"], "Divvy_Trips_2015-Q1Q2.zip"))
    6
    """
    name = key.rpartition("/")[2].lower()
    if not (re.match(system.keys, key) and "trip" in name and name.endswith((".zip", ".csv"))):
        return range(0)
    if months := re.findall(_YEAR + _MONTH, name):
        return _span(*months[0], *months[-1])
    years = re.findall(_YEAR + r"(?!\d)", name)
    if not years:
        return range(0)
    quarters = [int(quarter) for quarter in re.findall(r"q([1-4])", name)] or [1, 4]
    return _span(years[0], 3 * quarters[0] - 2, years[-1], 3 * quarters[-1])


def _span(year: str, month: str | int, last_year: str, last_month: str | int) -> range:
    return range(12 * int(year) + int(month) - 1, 12 * int(last_year) + int(last_month))
