"""The diagonals of all of a matrix's early powers, for a few matrix products.

The diagonal of W^(a + b) is a row-by-row dot product of W^a with the transpose of W^b. So it takes
only some powers, two of which add up to any step.
"""

from collections.abc import Iterator

import numpy as np

from bikemeet.engine.arrays import Floats, row_blocks
from bikemeet.engine.watching import tell_share

_FEWEST_KEPT, _FLOATS_KEPT = 3, 2**26
"""More powers save a few products, which is not worth gigabytes."""
_FADED = 1e-15


class Powers(dict[int, Floats]):
    """The powers made so far, by their step. ``moves`` is the matrix as ``compact`` gives it.

    >>> matrix = np.array([[0.5, 0.5], [1.0, 0.0]])
    >>> powers = Powers(matrix, matrix)
    >>> powers.make(2, 4)
    >>> [float(row[1]) for row in powers.diagonals(7)]
    [1.0, 0.0, 0.5, 0.25, 0.375, 0.3125, 0.34375]
    """

    def __init__(self, matrix: Floats, moves: Floats) -> None:
        super().__init__({1: matrix})
        self._moves = moves
        self.room = max(_FEWEST_KEPT, _FLOATS_KEPT // matrix.size)
        """How many powers may be kept."""
        # A step shrinks the fast modes by about the length of a row.
        length = np.sqrt(np.median(np.einsum("ij,ij->i", matrix, matrix)))
        self._share_a_step = float(np.log(length) / np.log(_FADED))

    def make(self, *steps: int) -> None:
        """Each must be the sum of two steps made before."""
        for step in steps:
            if step not in self:
                first, second = self._two_parts(step)
                self[step] = (self._moves if first == 1 else self[first]) @ self[second]
                tell_share(2 * step * self._share_a_step)

    def diagonals(self, stop: int) -> list[Floats]:
        """Return those of the steps from 0 up to ``stop``."""
        return [np.ones(len(self[1])), *map(self._diagonal, range(1, stop))]

    def in_strides(self, stride: int) -> Iterator[tuple[Floats, list[Floats]]]:
        """Yield, for L from two strides on, the diagonals below L and the factors of W^L."""
        steps = range(1, stride + 1)
        self.make(*steps)
        returns, transposed_long = self.diagonals(stride + 1), self[stride].T.copy()
        while True:
            returns += [np.einsum("ij,ij->i", transposed_long, self[step]) for step in steps]
            yield np.array(returns[:-1]), [transposed_long.T, self[stride]]
            for rows in row_blocks(size := len(transposed_long)):
                transposed_long[rows] = transposed_long[rows] @ self[stride].T
                tell_share((len(returns) + stride * rows.start / size) * self._share_a_step)

    def _diagonal(self, step: int) -> Floats:
        if step in self:
            return self[step].diagonal()
        first, second = self._two_parts(step)
        return np.asarray(np.einsum("ij,ji->i", self[first], self[second]))

    def _two_parts(self, step: int) -> tuple[int, int]:
        first = min(part for part in self if step - part in self)
        return first, step - first
