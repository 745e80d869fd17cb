"""The bikes of a generated city, and the trucks that keep its docks usable."""

import heapq
from collections import deque
from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import NDArray

FIRST_BIKE = 10_000
STATIONS_IN_SIGHT = 6


class Fleet:
    """Gives each trip a bike that stands at its origin.

    A dock stays empty or full until the next rider needs it, and then a truck serves it.
    """

    def __init__(
        self, stations: int, docks: int, truck_load: int, rng: np.random.Generator
    ) -> None:
        self._polls: deque[int] = deque()
        self._levels: list[list[int]] = []
        self._rng = rng
        self._truck_load = truck_load
        self.docks = docks
        half = docks // 2
        self._standing = [list(range(at * half, (at + 1) * half)) for at in range(stations)]
        self._size = stations * half
        self._riding: list[tuple[int, int, int]] = []

    def poll_at(self, times: Iterable[int]) -> None:
        """Note the bikes at each station at these times, in milliseconds."""
        self._polls.extend(times)

    def assign(self, trips: pd.DataFrame) -> NDArray[np.int64]:
        """Return a bike id for each trip. Trips come in order of their start, day after day."""
        bikes = []
        columns = (
            trips[name].tolist() for name in ("origin", "dest", "start_ms", "end_ms", "luck")
        )
        for origin, dest, start, end, luck in zip(*columns, strict=True):
            while self._polls and self._polls[0] < start:
                self._poll()
            self._return_bikes(start)
            bikes.append(self._undock(origin, luck))
            heapq.heappush(self._riding, (end, dest, bikes[-1]))
        return np.array(bikes, dtype=np.int64) + FIRST_BIKE

    def levels(self) -> NDArray[np.int64]:
        """Return the bikes at each poll (rows) and station, once all trips are assigned."""
        while self._polls:
            self._poll()
        return np.array(self._levels, dtype=np.int64)

    def _poll(self) -> None:
        self._return_bikes(self._polls.popleft())
        self._levels.append(list(map(len, self._standing)))

    def _return_bikes(self, until: int) -> None:
        while self._riding and self._riding[0][0] <= until:
            _, station, bike = heapq.heappop(self._riding)
            self._dock(station, bike)

    def _dock(self, station: int, bike: int) -> None:
        rack = self._standing[station]
        if len(rack) >= self.docks:
            self._truck(rack, min(self._racks_in_sight(), key=len))
        rack.append(bike)

    def _undock(self, station: int, luck: int) -> int:
        rack = self._standing[station]
        if not rack:
            self._truck(max(self._racks_in_sight(), key=len), rack)
        if not rack:
            rack.append(self._size)
            self._size += 1
        return rack.pop(luck % len(rack))

    def _racks_in_sight(self) -> list[list[int]]:
        seen = self._rng.integers(len(self._standing), size=STATIONS_IN_SIGHT)
        return [self._standing[station] for station in seen]

    def _truck(self, source: list[int], target: list[int]) -> None:
        load = source[: self._truck_load]
        del source[: self._truck_load]
        target.extend(load)
