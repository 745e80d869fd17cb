"""Tell from a few values whether a column holds dates, clock times, both, or neither."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto


class Shape(Enum):
    DATE_AND_CLOCK = auto()
    DATE = auto()
    CLOCK = auto()
    NUMBER = auto()  # since 1970, a spreadsheet's serial day, or digits run together
    OTHER = auto()


_DATE = (
    r"(?:[a-z]{3,9},? )?"
    r"(?:\d{1,4}[-/.] ?\d{1,2}[-/.] ?\d{2,4}\.?|\d{4}[-/.]\d{1,2}[-/.]\d|(?:19|20)\d{6}"
    r"|\d{4}[- ][a-z]{3}[- ]\d\d?|\d{1,2}[- ]?[a-z]{3,9}\.?[- ]?\d{2,4}"
    r"|[a-z]{3,9}\.? \d{1,2}(?:st|nd|rd|th)?,? \d{4})"
)
_PATTERNS = {
    Shape.DATE: re.compile(_DATE),
    Shape.DATE_AND_CLOCK: re.compile(_DATE + r"(?:[ ,t:]+|,? at )\d{1,2}[:.h]?\d\d.*"),
    Shape.CLOCK: re.compile(r"\d{1,2}[:h]\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.? ?m\.?)?"),
    Shape.NUMBER: re.compile(r"(?:\d{9,19}|[3-7]\d{4})(?:[.,]\d+)?"),
}
_MIDNIGHT = re.compile(r"[ T](0?0:00(:00(\.0+)?)?|12:00(:00)? AM)$")
_ENOUGH_VALUES = 50


def shape_of(values: Sequence[str]) -> Shape:
    """Return the shape that most of the values have.

    >>> shape_of(["7/11/18 8:54"]).name, shape_of(["6:00:03"]).name, shape_of(["03:53.4"]).name
    ('DATE_AND_CLOCK', 'CLOCK', 'OTHER')
    """
    shapes = Counter(_shape(" ".join(value.lower().split())) for value in values[:_ENOUGH_VALUES])
    return shapes.most_common(1)[0][0] if shapes else Shape.OTHER


def all_at_midnight(values: Sequence[str]) -> bool:
    """Tell whether these are mere dates that an export padded with a time of zero."""
    return all(_MIDNIGHT.search(value) for value in values)


def _shape(value: str) -> Shape:
    return next((shape for shape, form in _PATTERNS.items() if form.fullmatch(value)), Shape.OTHER)
