"""Read a sample's cells as numbers, and tell degrees from other numbers."""

import math
import re
from collections.abc import Iterable
from statistics import median

_SEXAGESIMAL = re.compile(
    r"([NSEW-]?) ?(\d{1,3}(?:\.\d+)?) ?[°º]? ?(?:(\d\d?(?:\.\d+)?) ?['\u2032\u2019])? ?"
    r"(?:(\d\d?(?:\.\d+)?) ?(?:[\"\u2033\u201d]|''))? ?([NSEW]?)"
)
_ACCOUNTANTS_MINUS = re.compile(r"\((\d+\.\d+)\)|(\d+\.\d+)-")
_PLAIN_MARKS = str.maketrans(",\uff0e\u2212\u2013\uff0d", "..---")
_TWO_DECIMALS = re.compile(r"[.,]\d\d|['\u2032]")
_REGION_DEGREES = 0.5


def number(text: str) -> float:
    """Read a number, or degrees with minutes and a hemisphere; NaN if it is neither.

    >>> number("4,89"), number("97°30' W"), number("(23.5)"), number("Quay")
    (4.89, -97.5, -23.5, nan)
    """
    text = text.translate(_PLAIN_MARKS)
    try:
        return float(text)
    except ValueError:
        if owed := _ACCOUNTANTS_MINUS.fullmatch(text):
            return -float(owed[1] or owed[2])
        match = _SEXAGESIMAL.fullmatch(text)
    if not match or text.isalnum():  # N12 is an id
        return math.nan
    size: float = sum(float(match[2 + place] or 0) / 60**place for place in range(3))
    return -size if {match[1], match[5]} & set("SW-") else size


def numbers_in(values: Iterable[str]) -> list[float]:
    """Return the numbers among the values, if most of them are."""
    read = [number(value) for value in values]
    finite = [value for value in read if math.isfinite(value)]
    return finite if len(finite) > 0.6 * len(read) else []


def could_be_degrees(values: Iterable[str]) -> bool:
    """Tell whether a column that is headed as a coordinate may be believed."""
    known = [value for value in numbers_in(values) if value not in (0, -1)]
    degrees = [value for value in known if abs(value) <= 180]
    if 2 * len(degrees) <= len(known):
        return False
    return _spread(degrees) <= _REGION_DEGREES or not all(map(float.is_integer, degrees))


def are_degrees(values: Iterable[str]) -> bool:
    """Tell a coordinate by its values alone: precise, varied, and all in one region.

    >>> are_degrees(["52.37", "52.378", "52.362"]), are_degrees(["3.15", "11.25", "27.75"])
    (True, False)
    """
    texts = {value for value in values if number(value) not in (0, -1)}
    degrees = numbers_in(texts)
    precise = sum(bool(_TWO_DECIMALS.search(text)) for text in texts)
    if len(degrees) < 2 or 2 * precise < len(texts):
        return False
    return abs(median(degrees)) <= 180 and _spread(degrees) <= _REGION_DEGREES


def _spread(values: list[float]) -> float:
    sizes = [abs(value) for value in values]  # a minus sign may be lost
    middle = median(sizes)
    return median(abs(size - middle) for size in sizes)
