"""The slow, obvious calculation that judges the engine: one chain on all N^R configurations."""

from functools import reduce

import numpy as np
from scipy import linalg
from scipy.sparse.csgraph import breadth_first_order


class ProductChain:
    """The chance of each next configuration, and the mean wait for it."""

    def __init__(self, matrices, mode="sync", rates=None):
        matrices = [np.asarray(matrix, dtype=float) for matrix in matrices]
        self.mode, self.nodes, self.count = mode, len(matrices[0]), len(matrices)
        if mode == "sync":
            self.moves = reduce(np.kron, matrices)
            self.wait = np.ones(len(self.moves))
            return
        if mode == "async":
            rates = np.full((self.count, self.nodes), 1 / self.count)
        flows = sum(
            self._one_moves(walker, np.asarray(rate)[:, None] * matrix)
            for walker, (matrix, rate) in enumerate(zip(matrices, rates, strict=True))
        )
        self.wait = 1 / flows.sum(axis=1)
        self.moves = flows * self.wait[:, None]

    def _one_moves(self, walker, matrix):
        still = np.eye(self.nodes)
        return reduce(np.kron, [matrix if r == walker else still for r in range(self.count)])

    def state(self, configuration):
        return int(np.ravel_multi_index(tuple(configuration), [self.nodes] * self.count))

    def meetings(self):
        return [self.state([node] * self.count) for node in range(self.nodes)]

    def reachable(self, state):
        return np.sort(breadth_first_order(1 * (self.moves > 0), state, return_predecessors=False))

    def occupation(self, start, target, time):
        if self.mode == "continuous":
            power = linalg.expm(time * (self.moves - np.eye(len(self.moves))) / self.wait[:, None])
        else:
            power = np.linalg.matrix_power(self.moves, time)
        return power[self.state(start), self.state(target)]

    def equilibrium(self, state):
        """The long-run share of the time in each configuration, starting from this one."""
        group = self.reachable(state)
        moves = self.moves[np.ix_(group, group)]
        # Visits between two returns to a state are proportional to the stationary distribution.
        home = group == state
        visits = _eliminate(moves * ~home, moves[:, home].sum(axis=1), np.diag(self.wait[group]))
        shares = np.zeros(len(self.moves))
        shares[group] = visits[home][0] / visits[home].sum()
        return shares

    def _until(self, group, targets):
        """The mean and second moment of the time to any target, and the chance of each."""
        moves, wait = self.moves[np.ix_(group, group)], self.wait[group]
        stop = np.isin(group, targets)
        visits = _eliminate(moves * ~stop, moves[:, stop].sum(axis=1), np.eye(len(group)))
        mean = visits @ wait
        second = visits @ (2 * wait * mean if self.mode == "continuous" else 2 * mean - 1)
        return mean, second, visits @ self.moves[np.ix_(group, targets)]

    def passage(self, start, target):
        """The mean and standard deviation, from equilibrium if the start is None."""
        goal = self.state(target)
        group = self.reachable(goal)
        if start is None:
            weights = self.equilibrium(goal)[group]
        elif self.state(start) in group:
            weights = 1.0 * (group == self.state(start))
        else:
            return np.inf, np.inf
        mean, second, _ = self._until(group, [goal])
        variance = weights @ second - (weights @ mean) ** 2
        # What is left of two equal numbers is rounding, which the root would magnify.
        return weights @ mean, np.sqrt(variance) if variance > 1e-15 * (weights @ second) else 0.0

    def encounters(self, start=None):
        """The means and the standard deviations of the time to meet at each node."""
        return np.array([self.passage(start, [j] * self.count) for j in range(self.nodes)]).T

    def first_meeting(self, start):
        group = self.reachable(self.state(start))
        if not np.isin(self.meetings(), group).any():
            return np.inf, np.zeros(self.nodes)
        mean, _, where = self._until(group, self.meetings())
        here = np.searchsorted(group, self.state(start))
        return mean[here], where[here]

    def cdf(self, start, targets, times):
        """The chance of any of the target states by each time, with those made a trap."""
        size = len(self.moves)
        row = self.equilibrium(targets[0]) if start is None else np.eye(size)[self.state(start)]
        stop, step = np.isin(range(size), targets), np.eye(size + 1)
        step[:-1] = np.column_stack([self.moves * ~stop, self.moves[:, stop].sum(axis=1)])
        instant = 1
        if self.mode == "continuous":
            instant = 2.0**-34 * self.wait.min()
            moving = np.append(instant / self.wait, 1)
            step = np.diag(1 - moving) + moving[:, None] * step
        counts = [int(time / instant) for time in times]
        rows = np.tile(np.append(row, 0), (len(counts), 1))
        for digit in range(max(counts).bit_length()):
            chosen = [bool(count >> digit & 1) for count in counts]
            rows[chosen] = rows[chosen] @ step
            step = step @ step
            step /= step.sum(axis=1, keepdims=True)
        return rows[:, -1]


def _eliminate(moves, leak, right):
    """Solve (I - moves) x = right, taking each pivot as a sum so that stiff chains stay exact."""
    moves, leak, pivots = moves.copy(), leak.copy(), np.empty(len(moves))
    for k in range(len(moves)):
        rest = slice(k + 1, None)
        pivots[k] = leak[k] + moves[k, rest].sum()
        moves[rest, k] /= pivots[k]
        moves[rest, rest] += np.outer(moves[rest, k], moves[k, rest])
        leak[rest] += moves[rest, k] * leak[k]
    factors = -moves
    np.fill_diagonal(factors, pivots)
    halfway = linalg.solve_triangular(factors, right, lower=True, unit_diagonal=True)
    return linalg.solve_triangular(factors, halfway)
