"""A figure of each station, as the table, the tooltips and the station's panel word it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from bikemeet_reports.numbers import amount
from bikemeet_reports.page.wording import with_unit


class Span(NamedTuple):
    """Two columns shown under a figure in the panel, in a pattern such as ``"{} to {}"``."""

    pattern: str
    first: str
    second: str
    say: Callable[[float], str]

    def texts(self, stations: pd.DataFrame) -> list[str]:
        firsts, seconds = (_texts(stations[end], self.say) for end in (self.first, self.second))
        ends = zip(firsts, seconds, strict=True)
        return [self.pattern.format(a, b) if a and b and a != b else "" for a, b in ends]


@dataclass(frozen=True)
class Field:
    column: str
    label: str
    say: Callable[[Any], str] = amount
    unit: str = ""
    span: Span | None = None
    in_table: bool = True

    def content(self, stations: pd.DataFrame) -> dict[str, Any]:
        """Return what the scripts need. Ranks order the numbers, because JSON has no infinity."""
        values = stations[self.column]
        numeric = pd.api.types.is_numeric_dtype(values)
        return {
            "key": self.column,
            "label": self.label,
            "unit": self.unit,
            "inTable": self.in_table,
            "texts": _texts(values, self.say),
            "ranks": values.rank(method="dense").fillna(0).astype(int).tolist()
            if numeric
            else None,
            "spans": self.span.texts(stations) if self.span else None,
        }

    def lines(self, stations: pd.DataFrame) -> list[str]:
        """Return a tooltip's line for each station, or "" where it has no value."""
        texts = _texts(stations[self.column], self.say)
        return [text and f"{self.label}: {with_unit(text, self.unit)}" for text in texts]


def field_contents(stations: pd.DataFrame, fields: Sequence[Field]) -> list[dict[str, Any]]:
    """Word the fields that have anything to say. The table opens sorted by the first."""
    contents = [field.content(stations) for field in fields if field.column in stations]
    return [content for content in contents if any(content["texts"])]


def _texts(values: pd.Series, say: Callable[[Any], str]) -> list[str]:
    codes, distinct = pd.factorize(values)
    texts = [*map(say, distinct.tolist()), ""]  # A missing value has code -1.
    return [texts[code] for code in codes.tolist()]
