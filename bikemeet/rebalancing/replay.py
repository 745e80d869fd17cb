"""Playing a dock's departures and returns in order, and noting those it would refuse."""

import numpy as np
from numpy.typing import NDArray

BLOCK = 256
_PARTS = 16
"""Levels are whole numbers of these parts of a bike, so the cut into blocks leaves no trace."""
Levels = NDArray[np.signedinteger]


class Replay:
    """The events of many docks, laid out to be played together.

    A step is x -> clip(x + change, 0, size), and a run of such steps is again a shift and a clip,
    known from where it takes an empty and a full dock. So events are cut into blocks, all blocks
    are played at once for those two, the blocks of a dock are chained, and all are played again
    from their true levels. The number of numpy calls does not grow with the events.

    >>> replay = Replay(np.zeros(5, dtype=int), np.array([-1, -1, 1, 1, 1]))
    >>> replay.refusals(np.array([2.0])).tolist()
    [0.0, -1.0, 0.0, 0.0, 1.0]
    """

    def __init__(self, dock: NDArray[np.integer], change: NDArray[np.integer]) -> None:
        """Take events sorted by dock, then time: +1 for a return and -1 for a departure."""
        events = np.bincount(dock)
        blocks = -(-events // BLOCK)
        first_block = np.cumsum(blocks) - blocks
        self._dock = np.repeat(np.arange(len(events)), blocks)
        self._earlier_blocks = np.arange(blocks.sum()) - first_block[self._dock]
        held = events[self._dock] - BLOCK * self._earlier_blocks
        self._is_event = np.arange(BLOCK) < held[:, None]
        padded = np.zeros(self._is_event.shape, dtype=np.int8)
        padded[self._is_event] = change
        self._steps = np.ascontiguousarray(padded.T) * np.int16(_PARTS)

    def refusals(self, *sizes: NDArray[np.float64]) -> NDArray[np.float32]:
        """Return, for each event, the bikes lacking (negative) or in excess (positive).

        Every dock starts half full. Each argument gives a size for every dock, not necessarily
        whole; the result is the mean over the arguments.
        """
        even = 2 * np.round(_PARTS / 2 * np.array(sizes).take(self._dock, axis=1))
        size: Levels = even.astype(np.int16 if even.max(initial=0) < 2**15 - _PARTS else np.int64)
        level = self._opening_levels(size).astype(size.dtype)
        refused, floor = np.empty_like(self._steps), np.zeros_like(size)
        for change, out in zip(self._steps, refused, strict=True):
            wanted = level + change
            level = np.minimum(np.maximum(wanted, floor), size)
            np.add.reduce(wanted - level, out=out, dtype=out.dtype)
        parts = np.ascontiguousarray(refused.T)[self._is_event]
        return np.asarray(parts / np.float32(_PARTS * len(sizes)))

    def _opening_levels(self, size: Levels) -> Levels:
        floor = np.zeros_like(size)
        bounds = np.stack([floor, size])
        for change in self._steps:
            bounds += change
            np.minimum(np.maximum(bounds, floor, out=bounds), size, out=bounds)
        shift = self._steps.sum(axis=0, dtype=np.int64)
        # By doubling, each block's shift and bounds come to cover all of its dock's before it.
        reach = 1
        while len(later := np.flatnonzero(self._earlier_blocks >= reach)):
            before = later - reach
            bounds[..., later] = np.clip(bounds[..., before] + shift[later], *bounds[..., later])
            shift[later] += shift[before]
            reach *= 2
        closing = np.clip(size // 2 + shift, *bounds)
        return np.where(self._earlier_blocks == 0, size // 2, np.roll(closing, 1, axis=1))
