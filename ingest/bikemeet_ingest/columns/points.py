"""Places kept in one cell. The patterns are run by both Python and DuckDB."""

import re
from collections.abc import Sequence
from typing import NamedTuple


class PointForm(NamedTuple):
    """A pattern, and which of its two groups holds each coordinate."""

    pattern: str
    lat: int
    lon: int


_DEGREES = r"(-?\d+\.\d+)"
_FORMS = (
    PointForm(rf"^[(\[]?{_DEGREES}°?[,; ] ?{_DEGREES}°?[)\]]?$", lat=1, lon=2),
    PointForm(rf"(?i)^(?:SRID=4326;)?POINT ?Z? ?\({_DEGREES} {_DEGREES}[ \d.]*\)$", lat=2, lon=1),
    # Open-data portals write the address first.
    PointForm(r"\d.* \((-?\d+\.\d{3,})°?, (-?\d+\.\d{3,})°?\)$", lat=1, lon=2),
    PointForm(rf"coordinates.: ?\[{_DEGREES}, ?{_DEGREES}\]", lat=2, lon=1),
)


def point_form(values: Sequence[str]) -> PointForm | None:
    """Return the form in which a column's first values hold places, if they do.

    >>> point_form(["POINT (-85.3 35.04)"]).lat, point_form(["Quay"])
    (2, None)
    """
    for form in _FORMS:
        if any(re.search(form.pattern, value) for value in values[:10]):
            return form
    return None
