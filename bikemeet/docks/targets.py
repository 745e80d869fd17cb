"""The riders that a station will turn away, by the bikes it starts with, and the best start.

The curve is convex, and its least value falls as docks are added. That fall is what Freund,
Henderson and Shmoys (arXiv:1611.09304) allocate docks by.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from bikemeet.docks.chain import Cells, Chain, Floats, Integers

AS_GOOD = 0.005
"""Starts within this many riders of the best are equal, and the one nearest half full is taken."""
NEGLIGIBLE_RIDERS = 0.05
TARGET = np.dtype(
    [
        ("bikes", np.int64),
        ("turned_away", float),
        ("turned_away_from_half", float),
        ("gain_per_dock", float),
        ("leeway", np.int64),  # by how many bikes the start can vary at a negligible cost
    ]
)


@dataclass(frozen=True, eq=False)
class Losses:
    """For each dock and level, the riders turned away from that start, if no truck comes."""

    chain: Chain
    riders: Cells
    can_fill: NDArray[np.bool_]

    @classmethod
    def over(cls, steps: Sequence[Floats], sizes: Integers, can_fill: NDArray[np.bool_]) -> Self:
        """Take the riders expected in each step, [dock, way], in time order.

        >>> steps = [np.array([[3.0, 0.0]])]
        >>> losses = Losses.over(steps, np.array([20]), np.array([True]))
        >>> round(losses.at(np.array([0])).item(), 2), losses.best_start().item()
        (3.0, 10)
        """
        chain = Chain(sizes)
        riders = np.zeros(len(chain.dock), dtype=np.float32)
        for step in reversed(steps):
            riders = chain.backward(riders, step[:, 0], step[:, 1], can_fill)
        return cls(chain, np.where(chain.is_level, riders, np.float32(np.inf)), can_fill)

    def at(self, bikes: Integers) -> Floats:
        return np.asarray(self.riders[self.chain.first + bikes], float)

    def least(self) -> Floats:
        return np.minimum.reduceat(self.riders, self.chain.first).astype(float)

    def good_starts(self, margin: float) -> tuple[Integers, Integers]:
        """Return the fewest and the most bikes that lose at most ``margin`` more than the best."""
        chain = self.chain
        good = self.riders <= (self.least() + margin)[chain.dock]
        return (
            np.minimum.reduceat(np.where(good, chain.level, chain.sizes.max()), chain.first),
            np.maximum.reduceat(np.where(good, chain.level, 0), chain.first),
        )

    def best_start(self) -> Integers:
        """Where nothing fills, more is always better: the best is the fewest bikes that will do."""
        best = np.clip(self.chain.sizes // 2, *self.good_starts(AS_GOOD))
        return np.where(self.can_fill, best, self.good_starts(NEGLIGIBLE_RIDERS)[0])


def dawn_targets(sizes: Integers, can_fill: NDArray[np.bool_], rates: Floats) -> NDArray[np.void]:
    """Take ``rates`` [station, kind of day, hour from dawn, way]; give a ``TARGET`` a day."""
    stations, kinds = rates.shape[:2]
    hours = list(np.moveaxis(rates.reshape(stations * kinds, 24, 2), 1, 0))
    sizes, can_fill = sizes.repeat(kinds), can_fill.repeat(kinds)
    losses = Losses.over(hours, sizes, can_fill)
    least, best = losses.least(), losses.best_start()
    fewest, most = losses.good_starts(NEGLIGIBLE_RIDERS)
    gain = np.maximum(least - Losses.over(hours, sizes + 1, can_fill).least(), 0)
    figures = best, losses.at(best), losses.at(sizes // 2), gain, most - fewest
    return np.asarray(np.rec.fromarrays(figures, TARGET)).reshape(stations, kinds)
