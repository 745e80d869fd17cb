"""How much OD-rank and encounter times would vary from one sample of trips to the next."""

from statistics import NormalDist

import numpy as np

from bikemeet.engine.arrays import Floats, row_blocks

LEVEL = 0.9
NORMAL_QUANTILE = NormalDist().inv_cdf((1 + LEVEL) / 2)
FEW_TRIPS = 30
"""A station with fewer departures or arrivals is marked: its figures rest on little."""
_SMALL_BLOCK = 128


def fundamental_matrix(transitions: Floats, stationary: Floats) -> Floats:
    """Return Z = (I - W + Pi)^-1, the sum of all echoes of a disturbance."""
    system = stationary - transitions
    system[np.diag_indices_from(system)] += 1
    _invert_in_place(system)
    return system


def _invert_in_place(matrix: Floats) -> None:
    """Invert by halves, which needs no pivots here: all leading minors are positive.

    This is quicker than LAPACK's inverse, during which SciPy also stops every other thread.
    """
    if len(matrix) <= _SMALL_BLOCK:
        matrix[:] = np.linalg.inv(matrix)
        return
    top, bottom = np.vsplit(matrix, [len(matrix) // 2])
    (first, right), (below, second) = (np.hsplit(rows, [len(top)]) for rows in (top, bottom))
    _invert_in_place(first)
    across, down = first @ right, below @ first
    second -= below @ across
    _invert_in_place(second)
    np.negative(across @ second, out=right)
    np.negative(second @ down, out=below)
    first -= right @ down


def od_rank_log_error(
    transitions: Floats, departures: Floats, stationary: Floats, fundamental: Floats
) -> Floats:
    """Return the standard error of the logarithm of each station's OD-rank.

    Row i of W is estimated from n_i trips, so it has a multinomial error, and a change dW moves the
    stationary distribution by pi dW Z. Hence

        Var pi_j = sum_i pi_i^2 / n_i * (sum_k W_ik Z_kj^2 - (W Z)_ij^2).

    As W Z = Z - I + Pi, this costs one inverse, and is what resampling the trips would converge on
    for large counts, without its noise.
    """
    weight = stationary**2 / departures
    arriving, variance = weight @ transitions, np.zeros(len(weight))
    for rows in row_blocks(len(weight)):
        after_step = fundamental[rows] + stationary
        after_step[:, rows] -= np.eye(len(after_step))
        variance += arriving[rows] @ fundamental[rows] ** 2 - weight[rows] @ after_step**2
    return np.asarray(np.sqrt(np.maximum(variance, 0)) / stationary)


def log_interval(value: Floats, log_error: Floats) -> tuple[Floats, Floats]:
    """Return the 90% interval of a positive quantity whose logarithm has that standard error."""
    factor = np.exp(NORMAL_QUANTILE * log_error)
    return value / factor, value * factor
