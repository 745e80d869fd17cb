"""Choose the SQL that reads a file's times.

The ``any_time`` macro reads every form, slowly. The form that the first rows have is tried
before it, so the first rows decide the speed and never the result.
"""

import re
from collections.abc import Sequence
from datetime import datetime
from itertools import product

from bikemeet_ingest.columns.candidates import Roles
from bikemeet_ingest.columns.words import meanings_of
from bikemeet_ingest.times.shapes import Shape, shape_of

_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d?:\d\d[^mM]*")
_ZONED = re.compile(r":\d\d(\.\d+)? ?(Z|UTC|GMT|[+-]\d\d(:?\d\d)?)$|^\d{9,19}([.,]\d+)?$")
_CLOCKS = ("%H:%M", "%H:%M:%S", "%H:%M:%S.%f", "%I:%M %p", "%I:%M:%S %p")
_DATE_ROLES = {"start_date", "end_date"}
_OTHER_DATES = ("%Y/%m/%d", "%Y-%m-%d", "%Y %b %d", "%d %b %Y", "%d-%b-%y", "%a, %b %d, %Y,")


def time_fragments(
    roles: Roles, side: str, *, day_first: bool | None, may_fail: bool
) -> dict[str, str]:
    """Return the pieces of ``sql/parse_rows.sql`` that concern one end's time.

    If the query ``may_fail`` it does so on another form, and is far quicker to plan.
    """
    text, values = f"{side}_text", _first_values(roles, side)
    quick = _quick_reader(text, values, bool(day_first))
    slow = f"any_time({text}, {'NULL::BOOLEAN' if day_first is None else day_first})"
    if may_fail and (quick or not values):
        slow = "error('untidy')::TIMESTAMP"
    return {
        text: _text(roles, side),
        f"{side}_quick": quick or "NULL::TIMESTAMP",
        f"{side}_slow": slow,
        f"{side}_offset": _offset(roles, side) or "NULL",
    }


def plain_time(roles: Roles, side: str, *, day_first: bool | None) -> str | None:
    """Return the SQL that reads a local time straight from its column, if the first rows allow."""
    if f"{side}_time" not in roles or roles.keys() & _DATE_ROLES or _offset(roles, side):
        return None
    cell = f"c{roles[f'{side}_time'].position}"
    return _quick_reader(cell, _first_values(roles, side), bool(day_first))


def ends_with_clock_alone(roles: Roles) -> bool:
    """Tell whether the end has a time of day and borrows its date from the start."""
    if "end_date" in roles or not {"start_date", "end_time"} <= roles.keys():
        return False
    return shape_of(roles["end_time"].values) is Shape.CLOCK


def _offset(roles: Roles, side: str) -> str | None:
    values = _first_values(roles, side)
    if any(_ZONED.search(value) for value in values):
        return f"utc_offset({side}_text)"
    return "0" if values and "utc" in meanings_of(roles[f"{side}_time"].header) else None


def _text(roles: Roles, side: str) -> str:
    if f"{side}_time" not in roles:
        return "NULL::VARCHAR"
    if f"{side}_date" in roles:
        return f"date_with_clock({side}_date, {side}_time)"
    if side == "end" and ends_with_clock_alone(roles):
        return "date_with_clock(start_date, end_time)"
    return f"{side}_time"


def _first_values(roles: Roles, side: str) -> list[str]:
    columns = [roles[role].values for role in (f"{side}_date", f"{side}_time") if role in roles]
    return [" ".join(cells) for cells in zip(*columns, strict=False)][:20]


def _quick_reader(text: str, values: Sequence[str], day_first: bool) -> str | None:
    if any(_ISO.fullmatch(value) for value in values):
        return f"iso_time({text})"
    if shape_of(values) is Shape.NUMBER:
        return f"number_time(try_cast({text} AS DOUBLE))"
    order = ("%d", "%m") if day_first else ("%m", "%d")
    dates = [mark.join([*order, year]) for mark, year in product("/-.", ("%y", "%Y"))]
    for date, clock in product([*dates, *_OTHER_DATES], _CLOCKS):
        if any(_fits(value, f"{date} {clock}") for value in values[:2]):
            return f"try_strptime({text}, '{date} {clock}')"
    return None


def _fits(value: str, form: str) -> bool:
    try:
        datetime.strptime(value, form)
    except ValueError:
        return False
    return True
