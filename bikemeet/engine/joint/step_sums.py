"""Sum a decaying sequence over all steps, visiting only a few dozen in each doubling of time.

If a sequence has no frequency near a multiple of 2 pi / m, then m times the sum of every m-th term
is the sum of them all (Poisson's formula). Fast modes die first, so ever wider strides become
possible. Handing over from one stride to the next along an error function adds no frequency of
its own, and so loses nothing.

Each wider stride is first tried on random probes of the walkers, which carry every frequency that
any entry can. A nearly periodic chain thus gets strides that avoid its rhythm, or keeps a short
one for as long as it has to.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, special

from bikemeet.engine.arrays import Floats
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.single.route import Diagonal, Probe, Route, Steps

_EDGE = 6.0
"""A handover runs from erf(-_EDGE) to erf(_EDGE), which are -1 and 1 in double precision."""
_TERMS_IN_A_HANDOVER = 23
"""The fewest terms at the wider stride that resolve a handover."""
_LARGEST_FACTOR = 32
_ALIASING = 2e-15
_MAX_TERMS = 20_000_000
_PROBE_BATCH = 2**12
_MANY_PROBES = 20


@dataclass(frozen=True, eq=False)
class Stretch:
    """Steps to visit, and how many steps each stands for."""

    steps: Steps
    weights: Floats

    def split(self, size: int) -> Iterator["Stretch"]:
        weights = np.split(self.weights, range(size, self.steps.count, size))
        return map(Stretch, self.steps.split(size), weights)


def plan_sum(
    routes: Sequence[Route[Steps]], period: int, *, density: int = 1, most_terms: int = _MAX_TERMS
) -> list[Stretch]:
    """Return a rule that sums any product of the walkers' probabilities, less its limit.

    Such a product is nonzero once in ``period`` steps. Strides share no factor with the period,
    so that they meet each remainder equally often, and probes are taken a whole period apart.
    A rule of greater ``density`` also sums the product times a wave that many times faster.
    """
    horizon = math.ceil(max(route.horizon for route in routes))
    probes = {route: route.transients(Probe()) for route in routes}
    plan: list[Stretch] = []
    first, stride, terms = 0, 1, 0
    while True:
        cycles = max(2 * _TERMS_IN_A_HANDOVER * density, first // (stride * period))
        remaining = -((first - horizon) // stride)
        terms += min(cycles * period, remaining)
        if terms > most_terms:
            raise PrecisionError("these walkers keep oscillating for too long to be summed")
        if remaining <= cycles * period:
            last = Steps(first, stride, max(remaining, 1))
            return [*plan, Stretch(last, np.full(last.count, float(stride)))]
        factor = 1
        # In the first stretch even the fastest modes are still alive, so probing would be wasted.
        if first:
            batches = list(Steps(first, stride * period, cycles // density).split(_PROBE_BATCH))
            signal = _joint_probe(routes, probes, batches)
            noise = sum(route.noise(Diagonal()) + route.drift * first for route in routes)
            factor = _widest_factor(signal, period, (_ALIASING + noise) * abs(signal).max())
        steps = Steps(first, stride, -(-cycles // factor) * factor * period)
        plan.append(Stretch(steps, _handover(steps, factor)))
        first, stride = first + steps.count * stride, stride * factor


def thin_out(plan: list[Stretch], routes: Sequence[Route[Steps]]) -> list[Stretch]:
    """Return a rule with fewer steps and the same plain sums, for aperiodic walkers.

    Late in time all products are mixtures of a few dozen shapes, and as many well-chosen steps
    tell them apart. Pivoted QR on many probes finds those steps and their weights. It is worth its
    cost when there are millions of entries to sum.
    """
    early, *late = plan
    if not 0 < sum(stretch.steps.count for stretch in late) <= _PROBE_BATCH:
        return plan
    steps = [step for stretch in late for step in stretch.steps.split(1)]
    weights = np.concatenate([stretch.weights for stretch in late])
    probes = {route: route.transients(Probe(_MANY_PROBES)) for route in routes}
    terms = weights * _joint_probe(routes, probes, [stretch.steps for stretch in late]).T
    triangle, order = linalg.qr(terms, mode="r", pivoting=True)
    sizes = abs(triangle.diagonal())
    rank = int((sizes > sum(route.noise(Diagonal()) for route in routes) * sizes[0]).sum())
    if not 0 < rank <= len(sizes) // 2:
        return plan
    shares = linalg.solve_triangular(triangle[:rank, :rank], triangle[:rank].sum(axis=1))
    kept = zip(order[:rank], shares, strict=True)
    return [early, *(Stretch(steps[index], weights[[index]] * share) for index, share in kept)]


def _joint_probe(
    routes: Sequence[Route[Steps]],
    probes: dict[Route[Steps], Callable[[Steps], Floats]],
    batches: Sequence[Steps],
) -> Floats:
    """Return signals that hold every product of the walkers' modes, one a column."""
    signals = {}
    for route, probe in probes.items():
        signal = np.concatenate([probe(steps).reshape(steps.count, -1) for steps in batches])
        signals[route] = signal / max(1, abs(signal).max())
    # The product of all the (1 + signal), less 1, without losing small signals beside the 1.
    total = signals[routes[0]]
    for route in routes[1:]:
        total = total + signals[route] + total * signals[route]
    scaled: Floats = total / (1 + abs(total).max())
    return scaled


def _widest_factor(signal: Floats, period: int, tolerance: float) -> int:
    """Return the largest m for which every m-th term, from any offset, gives the same sum."""
    bell = np.exp(-(np.linspace(-_EDGE, _EDGE, len(signal)) ** 2))
    terms = signal * (bell / bell.sum())[:, None]
    for factor in range(min(len(signal) // _TERMS_IN_A_HANDOVER, _LARGEST_FACTOR), 1, -1):
        if math.gcd(factor, period) == 1:
            sums = [factor * terms[offset::factor].sum(axis=0) for offset in range(factor)]
            if np.ptp(sums, axis=0).max() <= tolerance:
                return factor
    return 1


def _handover(steps: Steps, factor: int) -> Floats:
    """Return weights that begin on every step and end, ``factor`` times larger, on fewer."""
    handed = special.erfc(np.linspace(_EDGE, -_EDGE, steps.count)) / 2
    on_wider = np.arange(steps.count) % factor == 0
    weights: Floats = float(steps.stride) * (1 - handed + factor * handed * on_wider)
    return weights
