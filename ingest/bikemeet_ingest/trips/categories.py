"""Sort the operators' words for riders and bikes into our few kinds."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from bikemeet_ingest import knowledge
from bikemeet_ingest.trips.parts import Part

_CAMPUS = re.compile(r"student|faculty|estudiante|tudiant", re.IGNORECASE)


@dataclass(frozen=True)
class Categories:
    """The ``words`` that mean each kind, and by column those that are ``unknown``."""

    words: dict[str, list[str]]
    unknown: dict[str, list[str]]

    @classmethod
    def of(cls, parts: Sequence[Part]) -> Self:
        riders = _by_category("rider", (value for part in parts for value in part.riders))
        bikes = _by_category("bike_type", (value for part in parts for value in part.bike_types))
        is_campus = any(_CAMPUS.search(value) for values in riders.values() for value in values)
        riders["member" if is_campus else "staff"] += riders.pop("employee")
        words = {name: values for name, values in (riders | bikes).items() if name}
        return cls(words, {"rider": riders[None], "bike_type": bikes[None]})


def category_of(column: str, value: str) -> str | None:
    """Translate an operator's word for a rider or a bike.

    >>> category_of("rider", "Subscriber"), category_of("bike_type", "docked_bike")
    ('member', 'classic')
    """
    patterns: dict[str, str] = knowledge.table("categories")[column]
    text = value.strip().lower()
    return next((name for name, pattern in patterns.items() if re.search(pattern, text)), None)


def _by_category(column: str, values: Iterable[str | None]) -> dict[str | None, list[str]]:
    names = [*knowledge.table("categories")[column], None]
    found: dict[str | None, list[str]] = {name: [] for name in names}
    for value in sorted(set(filter(None, values))):
        found[category_of(column, value)].append(value)
    return found
