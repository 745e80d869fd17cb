"""A sample of a column, and the columns whose headers suit each role."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bikemeet_ingest.columns.headers import SIDES, suggested_role
from bikemeet_ingest.columns.numbers import number

# Short, with a digit and without a space: 72, 5379.10, JC018, BT-01. Or a UUID.
_ID_LIKE = re.compile(r"(?=.*\d)\S{1,16}|-?[\d\s.,]+|[0-9a-f-]{32,36}")


@dataclass(frozen=True)
class Column:
    """A column's place, its header, and the values of its first rows: without gaps, and with."""

    position: int
    header: str
    values: tuple[str, ...] = field(compare=False)
    cells: tuple[str, ...] = field(default=(), compare=False)

    @cached_property
    def numbers(self) -> NDArray[np.float64]:
        """The cells as numbers, with NaN for the rest."""
        return np.array([number(cell) for cell in self.cells])


Roles = dict[str, Column]
Candidates = Mapping[str, list[Column]]


def same_header(header: str, typed: str) -> bool:
    """Tell whether a user's spelling names this header."""
    return bool(typed) and header.casefold().split() == typed.casefold().split()


def candidates_of(
    columns: Sequence[Column], overrides: Mapping[str, str], *, loosely: bool = False
) -> Candidates:
    """List the columns that could play each role. The user's word outranks the headers."""
    chosen = {
        role: [column for column in columns if same_header(column.header, header)][:1]
        for role, header in overrides.items()
    }
    chosen = {role: found for role, found in chosen.items() if found or not overrides[role]}
    taken = [column for found in chosen.values() for column in found]
    for side in SIDES:
        if chosen.get(f"{side}_station"):
            chosen = {f"{side}_station_id": [], f"{side}_station_name": []} | chosen
    candidates = defaultdict(list, chosen)
    for column in columns:
        role = suggested_role(column.header, loosely=loosely)
        if role and role not in chosen and column not in taken:
            candidates[role].append(column)
    return candidates


def looks_like_ids(column: Column) -> bool:
    """Tell codes from names."""
    distinct = set(column.values)
    return sum(bool(_ID_LIKE.fullmatch(value)) for value in distinct) >= 0.8 * len(distinct)
