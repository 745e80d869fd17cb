"""Random chains of every awkward kind. Each function takes a generator and a number of nodes."""

import numpy as np


def stochastic(weights):
    weights = np.asarray(weights, dtype=float)
    return weights / weights.sum(axis=1, keepdims=True)


def cycle(size):
    return np.roll(np.eye(size), 1, axis=1)


def path(size, forward=1.0):
    return stochastic(forward * np.eye(size, k=1) + np.eye(size, k=-1) + (size == 1))


def shuffled(rng, matrix):
    order = rng.permutation(len(matrix))
    return matrix[np.ix_(order, order)]


def dense(rng, size):
    return stochastic(rng.random((size, size)) + 0.01)


def thin(rng, size):
    """A few trips from each node, as in one hour of a city's data."""
    extra = rng.random((size, size)) < 1.5 / size
    return stochastic(shuffled(rng, cycle(size)) + extra * rng.integers(1, 4, (size, size)))


def reversible(rng, size):
    weights = thin(rng, size)
    return stochastic(weights + weights.T)


def periodic(rng, size, period=None):
    period = period or rng.integers(min(2, size), min(size, 7) + 1)
    classes = rng.permutation(np.arange(size) % period)
    allowed = (classes[:, None] + 1) % period == classes
    return stochastic(allowed * (rng.random((size, size)) ** 3 + 0.01))


def nearly_periodic(rng, size):
    return stochastic(periodic(rng, size) + 10.0 ** rng.uniform(-5, -2) * dense(rng, size))


def directed_cycle(rng, size):
    return shuffled(rng, cycle(size))


def lazy_cycle(rng, size):
    return stochastic(cycle(size) + 10.0 ** rng.uniform(-3, 1) * np.eye(size))


def defective(rng, size):
    """A streak that grows or is lost, whose eigenvalue 0 has one Jordan block of size N - 1."""
    weights = np.eye(size, k=1)
    weights[-1, -1] = 1
    weights[:, 0] += rng.uniform(0.5, 3) / size
    return stochastic(weights)


def lazy_defective(rng, size):
    return stochastic(defective(rng, size) + rng.uniform(0.2, 3) * np.eye(size))


def nearly_decomposable(rng, size, coupling=1e-4):
    groups = np.arange(size) % rng.integers(2, 4)
    return stochastic(dense(rng, size) * np.where(groups[:, None] == groups, 1, coupling))


def drifting(rng, size):
    """A path with a wind, whose far end is up to a million times rarer than its near end."""
    return path(size, forward=10.0 ** (rng.uniform(-6, 0) / size))


def slow_ring(rng, size):
    return stochastic(cycle(size) + rng.choice([1, 1.5]) * cycle(size).T)


KINDS = [
    dense,
    thin,
    reversible,
    periodic,
    nearly_periodic,
    directed_cycle,
    lazy_cycle,
    defective,
    lazy_defective,
    nearly_decomposable,
    drifting,
    slow_ring,
]
