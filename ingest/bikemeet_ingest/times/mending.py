"""Mend files in which only some dates have day and month the wrong way round."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import PurePath

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.times.day_order import is_numeric_date, months_named, read_date

# The date that a time begins with: in question, ISO, or a spreadsheet's number. Run by DuckDB.
DATE_PREFIX = (
    r"^(?:(?:[A-Za-z]+,? )?\d{1,2}[-/.] ?\d{1,2}[-/.] ?(?:\d{4}|\d{2})"
    r"|\d{4}-\d\d-\d\d|[3-7]\d{4}\b)"
)

_SERIAL_EPOCH = date(1899, 12, 30)
_LAST_MONTH = 12
# In days. A month's first twelve are all this near to one that cannot be misread.
_NEAR = 15
_MOST_SLIPS = 4


@dataclass(frozen=True)
class Mending:
    """What to write in place of some dates, and what to tell the user."""

    dates: dict[str, str]
    warning: str


def mixes_orders(rows: Counter[str]) -> bool:
    """Tell whether more than a slip of the dates can only be read against the others."""
    fewer = min(sum(rows[text] for text in _only(rows, order)) for order in (True, False))
    return fewer > _MOST_SLIPS or (fewer > 1 and 10 * fewer >= rows.total())


def mend_mixed(texts: Collection[str], file: str) -> Mending:
    """Read each date in the order that exists or, if both do, that keeps it near the others."""
    sure = {text: read_date(text, order) for order in (True, False) for text in _only(texts, order)}
    is_near = _nearness(filter(None, sure.values()))
    example = f"day first ({min(_only(texts, True))}) and month first ({min(_only(texts, False))})"
    dates = {}
    for text in sorted(filter(is_numeric_date, texts)):
        readings = {day for order in (True, False) if (day := read_date(text, order))}
        likely = readings if len(readings) < 2 else set(filter(is_near, readings))
        if readings and len(likely) != 1:
            raise InputError(
                f"{file}: it has dates both {example}, so {text} could be either.\n"
                "Use the files that it was joined from, or write its dates as 2024-06-30."
            )
        if likely:
            dates[text] = likely.pop().isoformat()
    return Mending(
        dates, f"it has dates both {example}. Each was read in the way that keeps it near the rest."
    )


def look_half_swapped(days: Collection[date], file: str) -> bool:
    """Tell whether the days up to the 12th lie among the later ones only when turned round."""
    early = [day for day in days if _can_turn(day)]
    as_read, turned = _near_counts(early, days, file)
    return len(early) - as_read >= 2 and turned >= 0.9 * len(early) and as_read <= 0.75 * turned


def mend_half_swapped(
    starts: Collection[str], texts: Collection[str], *, day_first: bool, file: str
) -> Mending | None:
    """Turn back what a spreadsheet took for dates of the other order, leaving the rest as text."""
    read = {text: day for text in texts if (day := _date_of(text, day_first))}
    days = {read[text] for text in starts if text in read}
    typed = {text for text in read if not is_numeric_date(text)}
    is_split = 0 < len(typed) < len(read) and all(
        (day.day <= _LAST_MONTH) == (text in typed) for text, day in read.items()
    )
    as_read, turned = _near_counts([day for day in days if _can_turn(day)], days, file)
    if not ((is_split and turned >= as_read) or look_half_swapped(days, file)):
        return None
    wrong = sorted((text for text, day in read.items() if _can_turn(day)), key=read.__getitem__)
    if not wrong:
        return None
    last = read[wrong[-1]]
    return Mending(
        {text: _written_like(text, _turned(read[text])) for text in wrong},
        "day and month are swapped in its dates up to the 12th, as a spreadsheet of another "
        f"country leaves them, and were turned back: {last} was read as {_turned(last)}. "
        "If you can, use the operator's own file.",
    )


def _only(texts: Iterable[str], day_first: bool) -> list[str]:
    return [
        text for text in texts if read_date(text, day_first) and not read_date(text, not day_first)
    ]


def _date_of(text: str, day_first: bool) -> date | None:
    if text.isdigit():
        return _SERIAL_EPOCH + timedelta(days=int(text))
    if not re.match(r"\d{4}-", text):
        return read_date(text, day_first)
    try:
        return date.fromisoformat(text)
    except ValueError:
        return None


def _written_like(text: str, day: date) -> str:
    return str((day - _SERIAL_EPOCH).days) if text.isdigit() else day.isoformat()


def _can_turn(day: date) -> bool:
    return day.day <= _LAST_MONTH and day.day != day.month


def _turned(day: date) -> date:
    return date(day.year, day.day, day.month)


def _near_counts(early: Collection[date], days: Iterable[date], file: str) -> tuple[int, int]:
    """Count the early days near a later one, or in the file's month: as read, and turned."""
    named = [date(year, month, 13) for year, month in months_named(PurePath(file).name.lower())]
    is_near = _nearness([day for day in days if day.day > _LAST_MONTH] or named)
    return sum(map(is_near, early)), sum(is_near(_turned(day)) for day in early)


def _nearness(days: Iterable[date]) -> Callable[[date], bool]:
    ordered = sorted(days)

    def is_near(day: date) -> bool:
        at = bisect(ordered, day)
        return any(
            abs((day - other).days) <= _NEAR or (day.year, day.month) == (other.year, other.month)
            for other in ordered[max(at - 1, 0) : at + 1]
        )

    return is_near
