"""The transport problem, solved exactly without handing the solver every pair."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import linprog

Floats = NDArray[np.float64]

ROUTES_EACH = 16
"""How many of its most promising routes each source and each sink offers in a round."""
TOLERANCE = 1e-9
SMOOTHING_SCALES = np.geomspace(5e-2, 1e-6, 14)
SCALINGS_EACH = 60


def cheapest_transport(cost: Floats, supply: Floats, demand: Floats) -> Floats:
    """Return the flow from each source (rows) to each sink that moves all it can at least cost.

    A thousand sources and sinks make a million routes, of which the optimum uses two thousand.
    HiGHS solves the problem on a few promising routes; its dual prices then show whether any other
    would save something, and those join for another round. No saving left proves the optimum.

    >>> cheapest_transport(np.array([[1.0, 5], [2, 3]]), np.array([2.0, 2]), np.array([3.0, 1]))
    array([[2., 0.],
           [1., 1.]])
    """
    sources, sinks = cost.shape
    reduced, supply, demand = _balanced(cost / (cost.max() or 1), supply, demand)
    unit = supply.mean()
    supply, demand = supply / unit, demand / unit
    _approach_prices(reduced, supply, demand)
    offered = _promising(reduced) | _any_complete_plan(supply, demand)
    while True:
        routes = np.nonzero(offered)
        amounts, prices = _solve(reduced[routes], routes, supply, demand)
        # Prices change no plan's standing, and start the next round where this one ended.
        reduced -= prices[: len(supply), None] + prices[len(supply) :]
        saving = (reduced < -TOLERANCE) & ~offered
        if not saving.any():
            break
        offered |= saving & _promising(np.where(saving, reduced, 0))
    flow = np.zeros_like(reduced)
    flow[routes] = np.where(amounts > TOLERANCE, amounts * unit, 0)
    return flow[:sources, :sinks]


def _balanced(cost: Floats, supply: Floats, demand: Floats) -> tuple[Floats, Floats, Floats]:
    """Add a free sink or source for what stays where it is."""
    spare = supply.sum() - demand.sum()
    if abs(spare) <= 1e-12 * supply.sum():
        return cost, supply, demand * (supply.sum() / demand.sum())
    if spare > 0:
        return np.pad(cost, ((0, 0), (0, 1))), supply, np.append(demand, spare)
    return np.pad(cost, ((0, 1), (0, 0))), np.append(supply, -spare), demand


def _approach_prices(cost: Floats, supply: Floats, demand: Floats) -> None:
    """Subtract near-optimal prices from the rows and columns, found by Sinkhorn scaling.

    Any prices leave the optimum where it is, so single precision does no harm here.
    """
    leaving, arriving = supply.astype(np.float32), demand.astype(np.float32)
    for scale in SMOOTHING_SCALES.tolist():
        cost -= cost.min(axis=1, keepdims=True)
        cost -= cost.min(axis=0)
        # The floor bounds the scalings and keeps slow subnormal numbers away.
        kernel = np.exp(np.maximum(cost.astype(np.float32) / -scale, -40))
        by_sink = np.ones_like(arriving)
        for _ in range(SCALINGS_EACH):
            by_sink = arriving / ((leaving / (kernel @ by_sink)) @ kernel)
        cost -= scale * np.log(by_sink)
    cost -= cost.min(axis=1, keepdims=True)


def _promising(reduced: Floats) -> NDArray[np.bool_]:
    chosen = np.zeros(reduced.shape, dtype=bool)
    for axis, length in enumerate(reduced.shape):
        count = min(ROUTES_EACH, length)
        best = np.argpartition(reduced, count - 1, axis=axis).take(np.arange(count), axis=axis)
        np.put_along_axis(chosen, best, True, axis=axis)
    return chosen


def _any_complete_plan(supply: Floats, demand: Floats) -> NDArray[np.bool_]:
    """Return the routes of the north-west corner rule, so that the first round has a solution."""
    emptied, filled = np.cumsum(supply)[:-1], np.cumsum(demand)[:-1]
    marks = np.concatenate([[0], emptied, filled])
    routes = np.zeros((len(supply), len(demand)), dtype=bool)
    routes[np.searchsorted(emptied, marks, "right"), np.searchsorted(filled, marks, "right")] = True
    return routes


def _solve(
    cost: Floats, routes: tuple[NDArray[np.intp], ...], supply: Floats, demand: Floats
) -> tuple[Floats, Floats]:
    ends = np.column_stack([routes[0], routes[1] + len(supply)]).ravel()
    # The stubs of linprog leave out the sparse arrays that it takes.
    touches: Any = sparse.csc_array((np.ones(len(ends)), ends, 2 * np.arange(len(cost) + 1)))
    solution = linprog(
        cost,
        A_eq=touches,
        b_eq=np.concatenate([supply, demand]),
        method="highs-ds",
        options={
            "presolve": False,
            "simplex_dual_edge_weight_strategy": "devex",
            "dual_feasibility_tolerance": TOLERANCE,
        },
    )
    if not solution.success:
        raise ArithmeticError(f"HiGHS could not plan the truck moves: {solution.message}")
    return np.asarray(solution.x), np.asarray(solution["eqlin"]["marginals"])
