"""Turn stations' reports into spells of one level, with the time between them unknown."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Levels = NDArray[np.int16]

UNKNOWN, STALE, OUT_OF_SERVICE = -1, -2, -3
STATION_SHIFT = 32
TIME_MASK = (1 << STATION_SHIFT) - 1

LONGEST_SILENCE = 6 * 3600
"""A log with a row only when a station reports is believed for this long, in seconds."""
_LAST_REPORT_LASTS = 300
_SHORTEST_GAP = 3600
_POLLS_IN_A_GAP = 4


class Spells(NamedTuple):
    """Levels by rising ``key``: the station's number above 32 bits of time.

    Each holds until the next.
    """

    key: Integers
    bikes: Levels
    docks: Levels

    def where(self, chosen: NDArray[np.bool_]) -> "Spells":
        return Spells(self.key[chosen], self.bikes[chosen], self.docks[chosen])


def spells_of(reports: Spells, end: int) -> Spells:
    """Return the changes of level in the reports of an archive whose last time is ``end``.

    A station's last spell is always unknown.
    """
    if not len(reports.key):
        return reports
    key = reports.key
    wait = np.diff(key, append=key[-1] + (1 << STATION_SHIFT))
    is_last = np.diff(key >> STATION_SHIFT, append=-1) != 0
    gap, lasts = _patience(wait[~is_last])
    broken = np.flatnonzero(is_last | (wait > gap))
    ends = key[broken] + (
        lasts or np.clip(end - (key[broken] & TIME_MASK) + _LAST_REPORT_LASTS, 1, gap)
    )
    known = reports.bikes >= 0
    bikes, docks = (
        np.insert(np.where(known, level, UNKNOWN).astype(np.int16), broken + 1, UNKNOWN)
        for level in (reports.bikes, reports.docks)
    )
    changes = (np.diff(bikes, prepend=UNKNOWN) != 0) | (np.diff(docks, prepend=UNKNOWN) != 0)
    return Spells(np.insert(key, broken + 1, ends), bikes, docks).where(changes)


def _patience(waits: Integers) -> tuple[int, int | None]:
    """Return the longest wait that is no gap and, if the feed was polled, the time between polls.

    Silence from a recorder that polls means that it was down; in a log, that nothing changed.
    """
    if len(waits):
        usual, long = np.quantile(waits[:: len(waits) // 100_000 + 1], [0.5, 0.9], method="lower")
        if long <= 2 * usual:
            gap = int(np.clip(_POLLS_IN_A_GAP * usual, _SHORTEST_GAP, LONGEST_SILENCE))
            return gap, min(int(usual), gap)
    return LONGEST_SILENCE, None
