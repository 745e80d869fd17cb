"""Cutting a period into the spans that forecast one another."""

from dataclasses import dataclass
from datetime import date
from itertools import groupby

from bikemeet.city.period import Period, to_date


@dataclass(frozen=True)
class Span:
    label: str
    first: date
    last: date
    follows_on: bool
    """Whether it is the outcome of the span before it."""


def calendar_months(period: Period) -> list[Span]:
    months = _days_by_month(period)
    return [
        Span(f"{days[0]:%Y-%m}", days[0], days[-1], follows_on=month - 1 in months)
        for month, days in months.items()
    ]


def halves(period: Period) -> list[Span]:
    spans = []
    for days in _days_by_month(period).values():
        if middle := len(days) // 2:
            for half, is_second in ((days[:middle], False), (days[middle:], True)):
                spans.append(Span(f"{half[0]} to {half[-1]}", half[0], half[-1], is_second))
    return spans


def _days_by_month(period: Period) -> dict[int, list[date]]:
    months = groupby(map(to_date, period.days), lambda day: 12 * day.year + day.month)
    return {month: list(days) for month, days in months}
