"""The joint chain's probabilities less their limit, at any time, in any mode.

Periodic walkers can reach a target only once in a *cycle* of steps, at the target's own *lag*.
Counted in cycles they are aperiodic, so that nothing after this module minds the period.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial, reduce
from typing import Any, TypeAlias

import numpy as np
from scipy import fft

from bikemeet.engine.arrays import Floats, Integers, poisson_weights
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.joint.moments import Selection
from bikemeet.engine.joint.team import Team
from bikemeet.engine.precision import GOAL, LIMIT
from bikemeet.engine.single.chain import Chain
from bikemeet.engine.single.periods import long_run
from bikemeet.engine.single.route import Block, Doublings, Route, Steps

Series: TypeAlias = Callable[[Any], Floats]
"""From ``Steps`` or ``Doublings`` to values on the axes time, source and target."""

_SPREADS_IN_A_BLOCK, _SPREADS_KEPT, _MOVES_ALWAYS_KEPT = 6, 9, 16


class Signals:
    """Products of one probability from each walker of a team."""

    def __init__(self, team: Team) -> None:
        self.team = team
        periods = [chain.period for chain in team.chains]
        self.cycle = {"sync": team.period, "async": math.gcd(*periods), "continuous": 1}[team.mode]

    @cached_property
    def step_routes(self) -> list[Route[Steps]]:
        chains = self.team.paced
        return [c.quick_steps if _sound(c, c.quick_steps) else c.careful_steps for c in chains]

    @cached_property
    def flow_routes(self) -> list[Route[Doublings]]:
        chains = self.team.paced
        return [c.quick_flow if _sound(c, c.quick_flow) else c.careful_flow for c in chains]

    @cached_property
    def flow_horizon(self) -> float:
        walkers = zip(self.flow_routes, self.team.rates, strict=True)
        return max(route.horizon / float(rate.max()) for route, rate in walkers)

    @cached_property
    def cycle_horizon(self) -> int:
        steps = max(route.horizon for route in self.step_routes)
        if self.team.mode == "async":
            steps = 1.5 * max(len(self.step_routes) * (steps + 100), self.flow_horizon)
        return math.ceil(steps / self.cycle) + 2

    def lags(self, departures: Selection) -> Floats:
        """Return the first step, from 1 to a whole cycle, at which each target may be reached."""
        equilibria = [chain.equilibrium(in_steps=True) for chain in self.team.paced]
        moves = [entries.indices(self.team.size) for entries in departures]
        if self.team.mode == "sync":
            first = long_run(equilibria, moves)[1]
        else:
            walkers = zip(equilibria, moves, strict=True)
            first = np.sum([part.lag(*move) for part, move in walkers], axis=0)
        lags: Floats = (first[0] - 1.0) % self.cycle + 1
        return lags

    def in_flow(self, selection: Selection) -> Series:
        """Return the signal in continuous time; asynchronous walkers move at the rate 1 / R."""
        walkers = list(zip(self.flow_routes, selection, strict=True))
        series = {key: key[0].transients(key[1]) for key in set(walkers)}
        paced = [(key, float(r.max())) for key, r in zip(walkers, self.team.rates, strict=True)]
        limits = self._shares(selection)

        def at(times: Doublings) -> Floats:
            values = {(key, pace): series[key](times.at_speed(pace)) for key, pace in set(paced)}
            return _less_limit([values[walker] for walker in paced], limits)

        return at

    def in_cycles(self, selection: Selection, offsets: Floats) -> Series:
        """Return the signal at step offset + n * cycle, by n. Before step 0 the chance is zero."""
        walkers = list(zip(self.step_routes, selection, strict=True))
        series = {key: key[0].transients(key[1]) for key in set(walkers)}
        each = [series[key] for key in walkers]
        sample = self._in_step if self.team.mode == "sync" else self._in_turn
        return partial(sample, selection, each, offsets)

    def _shares(self, selection: Selection) -> list[Floats]:
        walkers = zip(self.team.paced, selection, strict=True)
        return [chain.stationary[entries.indices(self.team.size)[1]] for chain, entries in walkers]

    def _in_step(
        self, selection: Selection, each: Sequence[Series], offsets: Floats, cycles: Steps
    ) -> Floats:
        shares = zip(self.team.chains, self._shares(selection), strict=True)
        limits = [chain.period * share for chain, share in shares]
        signal = np.empty((cycles.count, selection[0].height, limits[0].size))
        for offset in np.unique(offsets):
            first, stride = int(offset) + cycles.first * self.cycle, cycles.stride * self.cycle
            early, wanted = int(first < 0), offsets == offset
            np.copyto(signal[:early], -math.prod(limits), where=wanted)
            if cycles.count > early:
                steps = Steps(first + early * stride, stride, cycles.count - early)
                values = {series: series(steps) for series in set(each)}
                product = _less_limit([values[series] for series in each], limits)
                np.copyto(signal[early:], product, where=wanted)
        return signal

    def _in_turn(
        self, selection: Selection, each: Sequence[Series], offsets: Floats, cycles: Steps
    ) -> Floats:
        wanted = (cycles.values[:, None, None] * self.cycle + offsets).astype(np.int64)
        first = max(0, int(wanted.min()))
        blocks = _blocks(first, max(first, int(wanted.max())) + 1)
        chances = np.concatenate([self._shared_out(selection, each, *block) for block in blocks])
        picked = np.take_along_axis(chances, np.maximum(wanted - first, 0), axis=0)
        signal: Floats = picked * (wanted >= 0) - self.cycle * math.prod(self._shares(selection))
        return signal

    def _shared_out(
        self, selection: Selection, each: Sequence[Series], first: int, end: int
    ) -> Floats:
        """Return the chances after each of some neighbouring numbers of asynchronous steps.

        Moves shared out at random are independent Poisson counts, given that they add up.
        """
        middle, count = (first + end) / 2, len(each)
        reach = _reach(middle / count) + (end - first) / (2 * count)
        fewest = max(0, int(middle / count - reach))
        weights = poisson_weights(middle / count, fewest, min(int(middle / count + reach), end - 1))
        steps = Steps(fewest, 1, len(weights))
        spread = min(int(2 * _reach(middle)) + end - first + 2, count * len(weights))
        length = fft.next_fast_len(spread, real=True)
        spectra = {}
        for chain, entries, series in zip(self.team.paced, selection, each, strict=True):
            if series not in spectra:
                phases: Integers = steps.modulo(chain.period)[:, None, None]
                nodes = entries.indices(self.team.size)
                chances = series(steps) + chain.equilibrium(in_steps=True).limit(*nodes, phases)
                spectra[series] = fft.rfft(weights[:, None, None] * chances, length, axis=0)
        totals = (np.arange(first, end) - count * fewest) % length
        joint = fft.irfft(reduce(np.multiply, (spectra[series] for series in each)), length, axis=0)
        odds = fft.irfft(fft.rfft(weights, length) ** count, length)
        shared: Floats = joint[totals] / odds[totals, None, None]
        return shared


def _sound(chain: Chain, route: Route[Any]) -> bool:
    """Say whether to keep a quick route, whose eigenvalues' error grows until they have died."""
    error = route.noise(Block((0,))) + route.drift * route.memory / 10
    if error > LIMIT / 10 and not chain.has_two_routes:
        raise PrecisionError("this chain is too ill-conditioned for the distribution of a time")
    return error <= GOAL or not chain.has_two_routes


def _less_limit(transients: Sequence[Floats], limits: Sequence[Floats]) -> Floats:
    """Return the product of the (limit + transient), less that of the limits, term by term."""
    total, settled = transients[0], limits[0]
    for transient, limit in zip(transients[1:], limits[1:], strict=True):
        total, settled = total * (limit + transient) + settled * transient, settled * limit
    return total


def _reach(mean: float) -> float:
    return _SPREADS_KEPT * math.sqrt(mean) + _MOVES_ALWAYS_KEPT


def _blocks(first: int, end: int) -> Iterator[tuple[int, int]]:
    """Cut steps into runs that one Poisson distribution covers."""
    while first < end:
        following = min(end, first + _SPREADS_IN_A_BLOCK * math.isqrt(first + 1))
        yield first, following
        first = following
