"""Two synchronous Lévy flights on a ring, in closed form.

Every node of a ring is alike, so each matrix is circulant and its eigenvectors are waves. With
eigenvalues a_l and b_m, and the target x and y nodes from the two starts, the mean time is

    sum over l, m with a_l b_m != 1 of (1 - exp(2 pi i (l x + m y) / N)) / (1 - a_l b_m),

divided by the number of pairs left out. One Fourier transform gives it for every x and y.
"""

import numpy as np
import pandas as pd
from scipy import fft

from bikemeet.engine.arrays import Booleans, Floats
from bikemeet.networks.errors import NetworkError
from bikemeet.networks.graphs import check_nodes
from bikemeet.networks.strategies import flight_weights


def levy_ring_times(
    nodes: int, alphas: tuple[float, float], *, start: tuple[int, int] = (1, 1)
) -> "pd.Series[float]":
    """Return the mean time for two Lévy flights to meet at each node of ``ring(nodes)``.

    This is what ``Walkers`` gives, by a route that shares nothing with it.

    Parameters
    ----------
    nodes
        The size of the ring, from 3 to 10,000.
    alphas
        The exponent of each flight, as in ``levy``.
    start
        The node of each flight, numbered from 1.

    Returns
    -------
    pandas.Series
        Steps by node; inf if the flights are out of phase.

    Raises
    ------
    NetworkError
        If there are not two exponents of at least 0, and two starts on the ring.

    Examples
    --------
    >>> levy_ring_times(5, (0, 1)).round(4).tolist()[0]
    25.0
    """
    check_nodes(nodes, fewest=3)
    index = pd.RangeIndex(1, nodes + 1, name="node")
    if len(alphas) != 2 or len(start) != 2 or not all(node in index for node in start):
        raise NetworkError(f"give two values of alpha, and two start nodes from 1 to {nodes}")
    (gap, negative), (other_gap, other_negative) = (_gaps(nodes, alpha) for alpha in alphas)
    decay = np.add.outer(gap, other_gap) - np.outer(gap, other_gap)
    decay = np.where(np.not_equal.outer(negative, other_negative), 2 - decay, decay)
    classes = np.count_nonzero(decay == 0)
    waves = fft.fft2(np.divide(1, decay, out=np.zeros_like(decay), where=decay > 0)).real
    x, y = ((index.to_numpy() - node) % nodes for node in start)
    times = (waves[0, 0] - waves[x, y] + nodes**2 * ((x == 0) & (y == 0))) / classes
    in_phase = (start[0] - start[1]) % classes == 0
    return pd.Series(times if in_phase else np.inf, index, name="mean_time")


def _gaps(nodes: int, alpha: float) -> tuple[Floats, Booleans]:
    """Return 1 - |eigenvalue| for each wave, and whether the eigenvalue is negative.

    Both 1 - cos and 1 + cos are squared sines, so even the smallest gap keeps its digits.
    """
    offsets = np.arange(nodes)
    chances = flight_weights(1.0 * np.minimum(offsets, nodes - offsets), alpha)
    half_turns = 2 * np.outer(offsets, offsets)
    versine = 2 * np.sin(np.pi * np.arange(2 * nodes) / (2 * nodes)) ** 2 / chances.sum()
    below_one, above_minus_one = (
        versine[(half_turns + shift) % (2 * nodes)] @ chances for shift in (0, nodes)
    )
    return np.minimum(below_one, above_minus_one), above_minus_one < below_one
