"""Decide for a whole file whether 01/06/2024 is in June or in January."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import PurePath

from bikemeet_ingest import knowledge
from bikemeet_ingest.columns.words import words_of
from bikemeet_ingest.errors import InputError

NUMERIC_DATE = r"^(?:[A-Za-z]+,? )?(\d{1,2})[-/.] ?(\d{1,2})[-/.] ?(\d{4}|\d{2})(?:\D|$)"

BY_OPERATOR, BY_NEIGHBOURS = "its operator", "its neighbours"

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_YEAR_MONTH = re.compile(r"(?<!\d)(20\d\d)[-_ ]?(0[1-9]|1[0-2])(?:[-_]?[0-3]\d)?(?!\d)")
_MONTH_YEAR = re.compile(r"(?<![\d-])(0[1-9]|1[0-2])[-_](20\d\d)(?!\d)")
_NAMED_MONTH = re.compile(rf"(?<![a-z])({'|'.join(_MONTHS)})[a-z]*[-_ ]?(20\d\d|\d\d)(?!\d)")
_QUARTER = re.compile(r"(20\d\d)[-_ ]?q([1-4])|q([1-4])[-_ ]?(20\d\d)")

# The start and the end of a trip, as written.
Span = tuple[str, str]


@dataclass(frozen=True)
class DayOrder:
    day_first: bool
    decided_by: str


class NeedsNeighboursError(Exception):
    """A file's dates are best settled once the files beside it have been read."""


def is_numeric_date(text: str) -> bool:
    """Tell whether a value begins with a date whose order is in question."""
    return re.match(NUMERIC_DATE, text) is not None


def proven_order(texts: Iterable[str], *, margin: int = 1) -> DayOrder | None:
    """Return the order under which at least ``margin`` more of these dates exist.

    >>> proven_order(["01/06/2024", "13/06/2024"]).day_first
    True
    """
    dates = {match[0] for text in texts if (match := re.match(NUMERIC_DATE, text))}
    lead = sum(bool(read_date(text, True)) - bool(read_date(text, False)) for text in dates)
    return DayOrder(lead > 0, "its values") if abs(lead) >= margin else None


def decide_order(
    spans: Sequence[Span],
    *,
    file: str,
    headers: Sequence[str],
    option: bool | None,
    neighbours: bool | None = None,
    may_wait: bool = False,
) -> DayOrder:
    """Weigh all of a file's dates, then the user's option, its name, neighbours and operator."""
    texts = sorted({text for span in spans for text in span if is_numeric_date(text)})
    if proven := proven_order(texts):
        return proven
    in_doubt = [text for text in texts if read_date(text, True) != read_date(text, False)]
    evidence = {
        "the option": option,
        "its values": _by_trips_past_midnight(spans) if in_doubt else False,
        "its name": _by_name(file, texts),
        "its dots": True if all("." in text[:3] for text in texts) else None,
        BY_NEIGHBOURS: _unless_scattered(neighbours, texts),
        BY_OPERATOR: _unless_scattered(_by_headers(headers), texts),
    }
    for reason, day_first in evidence.items():
        if may_wait and reason == BY_NEIGHBOURS:
            raise NeedsNeighboursError
        if day_first is not None:
            return DayOrder(day_first, reason)
    raise InputError(
        f"{file}: dates such as {in_doubt[0].strip(' ,T')} could be day first or month first.\n"
        "Pass --day-first or --month-first."
    )


def read_date(text: str, day_first: bool) -> date | None:
    if not (match := re.match(NUMERIC_DATE, text)):
        return None
    first, second, year = map(int, match.groups())
    day, month = (first, second) if day_first else (second, first)
    try:
        return date(_full_year(year), month, day)
    except ValueError:
        return None


def _full_year(year: int) -> int:
    return year + 2000 if year < 100 else year


def _by_trips_past_midnight(spans: Sequence[Span]) -> bool | None:
    """A trip that ends on another date ends on the next day, not a month later."""

    def overnight(day_first: bool) -> int:
        dates = ((read_date(start, day_first), read_date(end, day_first)) for start, end in spans)
        return sum((end - start).days == 1 for start, end in dates if start and end)

    lead = overnight(True) - overnight(False)
    return lead > 0 if lead else None


def _by_name(file: str, texts: Sequence[str]) -> bool | None:
    """Prefer the reading that puts most dates in the months the file is named for."""
    named = set(months_named(PurePath(file).name.lower()))

    def inside(day_first: bool) -> int:
        dates = (read_date(text, day_first) for text in texts)
        return sum((day.year, day.month) in named for day in dates if day)

    lead = inside(True) - inside(False)
    return lead > 0 if lead and 2 * inside(lead > 0) >= len(texts) else None


def months_named(name: str) -> Iterator[tuple[int, int]]:
    for year, month in _YEAR_MONTH.findall(name):
        yield int(year), int(month)
    for month, year in _MONTH_YEAR.findall(name):
        yield int(year), int(month)
    for month, year in _NAMED_MONTH.findall(name):
        yield _full_year(int(year)), _MONTHS.index(month) + 1
    for year, quarter, quarter_first, year_last in _QUARTER.findall(name):
        last = 3 * int(quarter or quarter_first)
        yield from ((int(year or year_last), month) for month in range(last - 2, last + 1))


def _unless_scattered(day_first: bool | None, texts: Sequence[str]) -> bool | None:
    """Distrust a reading that spreads over months what the other makes a run of days."""

    def span(order: bool) -> int:
        days = [day.toordinal() for text in texts if (day := read_date(text, order))]
        return max(days, default=0) - min(days, default=0)

    if day_first is None or span(not day_first) < 12 < span(day_first):
        return None
    return day_first


def _by_headers(headers: Sequence[str]) -> bool | None:
    known = knowledge.table("date_orders")
    present = {"".join(words_of(header)) for header in headers}
    for order in ("day_first", "month_first"):
        for signature in known[order].values():
            if {"".join(words_of(header)) for header in signature} <= present:
                return order == "day_first"
    words = {word for header in headers for word in words_of(header)}
    return True if words & set(known["languages"]["day_first"].split()) else None
