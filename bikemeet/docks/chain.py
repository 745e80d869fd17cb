"""The number of bikes at a station as a birth-death chain, for many stations at once.

It rises at the rate of arrivals and falls at the rate of departures, between 0 and the number of
docks (Raviv and Kolka, IIE Transactions 45(10), 2013). Rates are constant within a step.

A step is a matrix exponential applied to a vector, summed by uniformization: with r events
expected, exp(Q) = exp(-r) exp(Q + rI), and the series of the latter has no negative term, so
nothing cancels and single precision gives four digits. All docks lie end to end in one array,
busiest first, so each term is a few array operations on the docks that still need it. A dock's
result does not depend, even in its last bit, on the others.
"""

from itertools import groupby

import numpy as np
from numpy.typing import NDArray
from scipy.special import pdtr

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Cells = NDArray[np.float32]

PIECE_EVENTS = 64
"""A step with more events is cut into pieces, as the series would overflow."""
MOST_EVENTS = 2048
"""Beyond this many events a dock has long settled, and its clock is slowed to match."""
_FLOOR = np.float32(1e-18)  # keeps slow subnormal numbers away


class Chain:
    """Docks of the given sizes. A vector has a cell for each level of each dock.

    One more cell at each end of a dock is a meter: it adds up the time spent empty, or full.

    >>> chain = Chain(np.array([4]))
    >>> chances, _, _ = chain.forward(chain.at(np.array([4])), np.array([99.0]), np.array([99.0]))
    >>> chances[chain.is_level].astype(float).round(3).tolist()
    [0.2, 0.2, 0.2, 0.2, 0.2]
    """

    def __init__(self, sizes: Integers) -> None:
        self.sizes = sizes
        self.first = np.cumsum(sizes + 3) - sizes - 2
        """The cell of each dock's level 0."""
        self.dock = np.repeat(np.arange(len(sizes)), sizes + 3)
        self.level = np.arange(len(self.dock)) - self.first[self.dock]
        self.is_level = (self.level >= 0) & (self.level <= sizes[self.dock])
        self._meters = np.stack([self.first - 1, self.first + sizes + 1])

    def at(self, bikes: NDArray[np.number]) -> Cells:
        """Return the chances of docks that hold these bikes; a fraction is shared by two levels."""
        return np.asarray(np.maximum(1 - np.abs(self.level - bikes[self.dock]), 0), np.float32)

    def total(self, cells: NDArray[np.floating]) -> Floats:
        """Add up each dock's cells."""
        return np.add.reduceat(cells, self.first - 1, dtype=float)

    def forward(
        self, chances: Cells, departures: Floats, arrivals: Floats, *, absorbing: bool = False
    ) -> tuple[Cells, Floats, Floats]:
        """Return the chances after a step, and the shares of it spent empty and full.

        ``departures`` and ``arrivals`` are the riders expected in the step. An ``absorbing`` dock
        stays empty or full once it is so.
        """
        after = self._step(chances, departures, arrivals, backward=False, absorbing=absorbing)
        empty, full = np.minimum(after[self._meters].astype(float), 1)
        after[self._meters] = 0
        return after, empty, full

    def backward(
        self, losses: Cells, departures: Floats, arrivals: Floats, can_fill: NDArray[np.bool_]
    ) -> Cells:
        """Return the riders turned away from each level on, given those from a step later."""
        metered = losses.copy()
        metered[self._meters] = departures, arrivals * can_fill
        return self._step(metered, departures, arrivals, backward=True, absorbing=False)

    def _step(
        self, cells: Cells, departures: Floats, arrivals: Floats, *, backward: bool, absorbing: bool
    ) -> Cells:
        order = np.argsort(-(departures + arrivals))
        events = (departures + arrivals)[order]
        pieces = np.ceil(np.clip(events, 1, MOST_EVENTS) / PIECE_EVENTS)
        scale = MOST_EVENTS / np.maximum(events, MOST_EVENTS) / pieces
        widths = self.sizes[order] + 3
        ends = np.concatenate([[0], np.cumsum(widths)])
        source = np.repeat(self.first[order] - 1 - ends[:-1], widths) + np.arange(ends[-1])
        # Rounded as the bands will be, or the rounding would make or lose chance in every piece.
        down, up = ((rate[order] * scale).astype(np.float32) for rate in (departures, arrivals))
        rate = down.astype(float) + up
        bands = _bands(ends, down, up, 1 / pieces, backward=backward, absorbing=absorbing)

        most = np.minimum(events, PIECE_EVENTS)
        terms = np.ceil(most + 4.6 * np.sqrt(most) + 1.6).astype(np.int64)
        reach = ends[np.searchsorted(-terms, -np.arange(terms.max(initial=0)))]
        weight = np.exp(-rate) / pdtr(terms, rate)
        shrink = np.repeat(weight.astype(np.float32), widths)
        moved = cells.take(source) + _FLOOR
        for piece in range(int(pieces.max(initial=0))):
            stop = ends[np.sum(pieces > piece)]
            _add_series(moved[:stop], bands, np.minimum(reach, stop).tolist())
            moved[:stop] *= shrink[:stop]
        result = np.empty_like(moved)
        result[source] = moved
        return result


def _bands(
    ends: Integers, down: Cells, up: Cells, tick: Floats, *, backward: bool, absorbing: bool
) -> tuple[Cells, Cells, Cells]:
    """Return what Q + rI gives a cell of the cell below, of itself, and of the cell above."""
    widths, empty, full = np.diff(ends), ends[:-1] + 1, ends[1:] - 2
    fall, rise = (np.repeat(rate, widths) for rate in (down, up))
    stay = np.zeros_like(fall)
    stay[empty] = down + up * absorbing
    stay[full] += up + down * absorbing
    if absorbing:
        rise[empty] = fall[full] = 0
    fall[empty] = rise[full] = tick
    for meter in (empty - 1, full + 1):
        stay[meter], fall[meter], rise[meter] = down + up, 0, 0
    return (fall, stay, rise) if backward else (np.roll(rise, 1), stay, np.roll(fall, -1))


def _add_series(cells: Cells, bands: tuple[Cells, Cells, Cells], reach: list[int]) -> None:
    """Add the terms of the exponential series in place, each to the cells within its reach."""
    term = np.zeros(len(cells) + 2, dtype=np.float32)
    term[1:-1] = cells
    shares = iter(1 / np.arange(1, len(reach) + 1, dtype=np.float32))
    for stop, terms in groupby(reach):
        below, stay, above, total = (array[:stop] for array in (*bands, cells))
        lower, own, upper = term[:stop], term[1 : stop + 1], term[2 : stop + 2]
        for _ in terms:
            beside = below * lower
            beside += above * upper
            own *= stay
            own += beside
            own *= next(shares)
            total += own
