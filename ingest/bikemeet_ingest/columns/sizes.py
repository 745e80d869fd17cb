"""Find a station's size in a table that may also count its bikes and its free docks."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bikemeet_ingest.columns.candidates import Column, candidates_of
from bikemeet_ingest.columns.headers import SIDES, suggested_role
from bikemeet_ingest.columns.numbers import numbers_in
from bikemeet_ingest.columns.words import meanings_of, words_of

_SMALLEST_USUAL_SIZE, _LARGEST_USUAL_SIZE = 4, 200
_MOST_COUNTS = 25
# So many stations cannot all differ in size.
_ENOUGH_TO_SEE_IDS = 30


class Size(NamedTuple):
    """The first of these columns that is filled, or else their sum. A ``rival`` is as likely."""

    columns: list[Column]
    summed: bool = False
    rival: Column | None = None


def find_size(columns: Sequence[Column], overrides: Mapping[str, str]) -> Size:
    """Prefer the user's word, then a count that is bikes plus free docks, then the headers."""
    named = candidates_of(columns, overrides)["docks"]
    if "docks" in overrides and (named or not overrides["docks"]):
        return Size(named)
    counts = [column for column in columns if _is_count(column)][:_MOST_COUNTS]
    sizes = [column for column in counts if _could_be_size(column)]
    of_docks = [column for column in counts if "docks" in _meanings(column)]
    bikes = [c for c in counts if c not in of_docks and "bikes" in _meanings(c)]
    bikes.sort(key=_total, reverse=True)
    free = [c for c in of_docks if "free" in _meanings(c) or any(_exceeds(b, c) for b in bikes[:1])]
    headed = [c for c in sizes if c not in free and (c in of_docks or _is_headed_total(c))]
    headed.sort(key=lambda column: (column in named, _total(column)), reverse=True)
    parts = {*of_docks, *bikes}
    for whole in sorted(sizes, key=lambda column: column not in headed):
        pairs = combinations([column for column in counts if column != whole], 2)
        is_beaten = any(_total(other) > _total(whole) for other in headed)
        if not is_beaten and any(_adds_up(whole, pair, bool(parts & {*pair})) for pair in pairs):
            return Size([whole])
    if headed:
        agreeing = [column for column in headed if _agree(column, headed[0])]
        rivals = [] if headed[0] in named else [c for c in headed if c not in agreeing]
        return Size(agreeing, rival=next(iter(rivals), None))
    return Size([max(free, key=_total), bikes[0]], summed=True) if free and bikes else Size([])


def may_count_docks(column: Column) -> bool:
    """Tell whether a column that was not used is worth suggesting: not a rank or a row's number."""
    meanings, values = _meanings(column), numbers_in(column.values)
    is_number_of = {"of", "de", "di"} & set(words_of(column.header))
    if meanings & {"free", "bikes", "measure", *SIDES} or ("id" in meanings and not is_number_of):
        return False
    counts_rows = len(values) > 2 and set(np.diff(values)) == {1}
    return _could_be_size(column) and median(values) >= _SMALLEST_USUAL_SIZE and not counts_rows


def _could_be_size(column: Column) -> bool:
    """Tell whether the values could be numbers of docks, whatever the header."""
    values = [value for value in numbers_in(column.values) if value > 0]
    if not _is_count(column) or not values or {"id", "code"} & set(words_of(column.header)):
        return False
    is_key = len(set(values)) == len(values) >= _ENOUGH_TO_SEE_IDS
    is_flag = max(values) == 1 and suggested_role(column.header) != "docks"
    return median(values) <= _LARGEST_USUAL_SIZE and not (is_key or is_flag)


def _is_count(column: Column) -> bool:
    values = numbers_in(column.values)
    return bool(values) and all(value.is_integer() and value >= -1 for value in values)


def _meanings(column: Column) -> frozenset[str]:
    meanings = meanings_of(column.header)
    if "occupied" in meanings:
        return frozenset({"bikes"})
    counts_bikes = "bike" in meanings and meanings & {"free", "count"}
    return meanings | {"bikes"} if counts_bikes else meanings


def _is_headed_total(column: Column) -> bool:
    words = set(words_of(column.header)) - {"station"}
    return len(words) == 1 and words <= {"total", "tot", "size"}


def _total(column: Column) -> float:
    return float(np.nansum(column.numbers))


def _share(is_true: NDArray[np.bool_], *columns: Column) -> float:
    """Return how often something holds among the rows where these columns are all filled."""
    filled = np.isfinite([column.numbers for column in columns]).all(axis=0)
    return float(is_true[filled].mean()) if filled.any() else math.nan


def _exceeds(bikes: Column, docks: Column) -> bool:
    """Tell whether stations often hold more bikes than this, which then is not their size."""
    return _share(bikes.numbers > docks.numbers, bikes, docks) > 0.2


def _adds_up(whole: Column, pair: Sequence[Column], is_hinted: bool) -> bool:
    """Allow for some docks out of order, and for chance unless a header speaks of docks."""
    one, other = (column.numbers for column in pair)
    hits = whole.numbers == one + other
    telling = int((hits & (one > 0) & (other > 0)).sum())
    return (
        telling >= max(2 if is_hinted else 3, 0.3 * len(hits)) and _share(hits, whole, *pair) >= 0.6
    )


def _agree(one: Column, other: Column) -> bool:
    return not _share(one.numbers == other.numbers, one, other) < 0.8
