"""What a user says about the number of docks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Self, TypeAlias

import pandas as pd

from bikemeet.city.inputs import listed
from bikemeet.city.lookup import find_station
from bikemeet_ingest import OptionError

Docks: TypeAlias = int | str | Mapping[str, int] | Iterable[int | str | Mapping[str, int]]

MOST_DOCKS = 10_000


@dataclass(frozen=True)
class DockCounts:
    """The size of stations whose size is unknown, and sizes to try at named stations.

    >>> DockCounts.parse(["19", "A=B St=60"])
    DockCounts(default=19, what_if={'A=B St': 60})
    """

    default: int | None
    what_if: dict[object, int]

    @classmethod
    def parse(cls, docks: Docks | None) -> Self:
        defaults: set[int] = set()
        what_if: dict[object, int] = {}
        for item in [docks] if isinstance(docks, Mapping | pd.Series) else listed(docks):
            if isinstance(item, Mapping | pd.Series):
                what_if |= {name: _count(size, f"{name}=") for name, size in item.items()}
            elif isinstance(item, str) and "=" in item:
                name, _, size = item.rpartition("=")
                what_if[name] = _count(size, f"{name}=")
            else:
                defaults.add(_count(item))
        if len(defaults) > 1:
            raise OptionError("--docks: give one size for the stations whose size is unknown.")
        return cls(min(defaults, default=None), what_if)

    def by_row(self, stations: pd.DataFrame) -> dict[int, int]:
        return {find_station(stations, name, "--docks"): n for name, n in self.what_if.items()}

    def as_typed(self) -> list[str]:
        """Return the values that ``--docks`` would be given."""
        sizes = [f"{name}={size}" for name, size in self.what_if.items()]
        return sizes if self.default is None else [str(self.default), *sizes]


def _count(size: object, prefix: str = "") -> int:
    is_number = isinstance(size, Real) and not isinstance(size, bool)
    text = f"{size:g}" if is_number else size.strip() if isinstance(size, str) else ""
    if not (text.isdecimal() and len(text) < 9 and 1 <= int(text) <= MOST_DOCKS):
        shown = text or (repr(size) if isinstance(size, str | bool) else f"({type(size).__name__})")
        raise OptionError(
            f"--docks {prefix}{shown}: give N or STATION=N, with a whole number of docks from 1 to "
            f"{MOST_DOCKS:,}. A station without docks is a closed one: use --close."
        )
    return int(text)
