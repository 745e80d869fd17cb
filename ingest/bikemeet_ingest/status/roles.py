"""Choose the columns of a table of status."""

from collections.abc import Sequence

from bikemeet_ingest.status.fields import status_headers
from bikemeet_ingest.times.shapes import Shape, shape_of


def status_roles(headers: Sequence[str], values: Sequence[Sequence[str]]) -> dict[str, int]:
    """Choose a column for each role; the values tell which of several holds the time."""
    found = {
        role: [headers.index(header) for header in named]
        for role, named in status_headers(tuple(headers)).items()
    }
    if not found:
        return {}

    def shaped(positions: Sequence[int], *shapes: Shape) -> list[int]:
        return [n for n in positions if shape_of(values[n]) in shapes or not any(values)]

    times, dates = found.get("time", []), shaped(found.pop("date", []), Shape.DATE)
    found["reported"] = shaped(found.get("reported", []), Shape.DATE_AND_CLOCK, Shape.NUMBER)
    clocks = shaped(times, Shape.CLOCK)
    hours = [] if clocks else found.get("hour", [])
    found["hour"] = hours
    if dates and (clocks or hours):
        found |= {"time": clocks or hours, "date": dates}
    else:
        # A number under "date" counts days, as a rule.
        moments = [n for n in times if not all(len(text) < 9 for text in values[n])]
        found["time"] = shaped(moments, Shape.DATE_AND_CLOCK, Shape.NUMBER)
    if not (found["time"] or found["reported"]):
        others = [n for n in range(len(headers)) if n not in found.get("named", [])]
        found["time"] = shaped(others, Shape.DATE_AND_CLOCK)
    return {role: positions[0] for role, positions in found.items() if positions}
