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
from scipy import special

from bikemeet.engine.arrays import Floats
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.sampling import Diagonal, Probe, Route, Steps

_EDGE = 6.0
"""A handover runs from erf(-_EDGE) to erf(_EDGE), which are -1 and 1 in double precision."""
_TERMS_IN_A_HANDOVER = 23
"""The fewest terms at the wider stride that resolve a handover."""
_LARGEST_FACTOR = 32
_ALIASING = 2e-15
_MAX_TERMS = 20_000_000
_PROBE_BATCH = 2**12


@dataclass(frozen=True, eq=False)
class Stretch:
    """Steps to visit, and how many steps each stands for."""

    steps: Steps
    weights: Floats

    def split(self, size: int) -> Iterator["Stretch"]:
        weights = np.split(self.weights, range(size, self.steps.count, size))
        return map(Stretch, self.steps.split(size), weights)


def plan_sum(routes: Sequence[Route[Steps]], period: int) -> list[Stretch]:
    """Return a rule that sums any product of the walkers' probabilities, less its limit.

    Such a product is nonzero once in ``period`` steps. Strides share no factor with the period,
    so that they meet each remainder equally often, and probes are taken a whole period apart.
    """
    horizon = math.ceil(max(route.horizon for route in routes))
    probes = {route: route.transients(Probe()) for route in routes}
    plan: list[Stretch] = []
    first, stride, terms = 0, 1, 0
    while True:
        cycles = max(2 * _TERMS_IN_A_HANDOVER, first // (stride * period))
        remaining = -((first - horizon) // stride)
        terms += min(cycles * period, remaining)
        if terms > _MAX_TERMS:
            raise PrecisionError("these walkers keep oscillating for too long to be summed")
        if remaining <= cycles * period:
            last = Steps(first, stride, max(remaining, 1))
            return [*plan, Stretch(last, np.full(last.count, float(stride)))]
        factor = 1
        # In the first stretch even the fastest modes are still alive, so probing would be wasted.
        if first:
            signal = _joint_probe(routes, probes, Steps(first, stride * period, cycles))
            noise = sum(route.noise(Diagonal()) + route.drift * first for route in routes)
            factor = _widest_factor(signal, period, _ALIASING + noise)
        steps = Steps(first, stride, -(-cycles // factor) * factor * period)
        plan.append(Stretch(steps, _handover(steps, factor)))
        first, stride = first + steps.count * stride, stride * factor


def _joint_probe(
    routes: Sequence[Route[Steps]],
    probes: dict[Route[Steps], Callable[[Steps], Floats]],
    steps: Steps,
) -> Floats:
    """Return signals that hold every sum of the walkers' frequencies, one a column."""
    parts = list(steps.split(_PROBE_BATCH))
    factors = {}
    for route, probe in probes.items():
        signal = np.concatenate([probe(part) for part in parts]).reshape(steps.count, -1)
        factors[route] = 1 + signal / max(1, abs(signal).max())
    product: Floats = math.prod((factors[route] for route in routes), start=np.ones(1))
    product /= product.max()
    return product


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
