"""Which contours to try for one doubling of time, cheapest first."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from bikemeet.engine.arrays import Floats
from bikemeet.engine.distribution.band import HARMONICS
from bikemeet.engine.distribution.contours import Arcs, Circle, Contour
from bikemeet.engine.distribution.flow_contour import FEWEST_STRANDS, Line, bands
from bikemeet.engine.distribution.signals import Signals
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.joint.step_sums import Stretch, plan_sum
from bikemeet.engine.single.route import Entries, Probe, Route, Steps

_ALWAYS_EXACT, _CHEAPLY_EXACT = 2**8, 2**14
_LONGEST_EXACT, _MOST_SAMPLES = 2**22, 2**25
_QUICKLY_FOLLOWED, _LONG_CIRCLE = 256, 2**14
"""Following a joint chain of that few configurations is quicker than so long a circle."""
_SHORTEST_LINE = 2**11
"""In fewer asynchronous steps, (1 + s)^t grows along the line faster than harmonics fade."""
_STRANDS = tuple(FEWEST_STRANDS * 2**doublings for doublings in range(7))
_FEW_STRANDS, _MANY_STRANDS = _STRANDS[:2], _STRANDS[2:]
_DENSITY, _SURVEYED = 4, 64
_EASY_BEATS, _HARD_BEATS = (1, 2), (12, 60)


class Choice:
    """``width`` numbers are sampled at each time, for all the answers together."""

    def __init__(self, signals: Signals, width: int) -> None:
        self._signals, self._width = signals, width
        self._plans: dict[int, list[Stretch]] = {}

    def contours(self, octave: int, pending: Callable[[], int]) -> Iterator[Contour]:
        """Yield contours for times up to 2^octave, given the width of the answers still pending."""
        signals, in_step = self._signals, self._signals.team.mode == "sync"
        if signals.team.mode == "continuous":
            yield from self._lines(octave, _STRANDS)
            return
        top = 2**octave
        if top > max(_ALWAYS_EXACT, _CHEAPLY_EXACT // self._width):
            yield from (
                self._arcs(top, _EASY_BEATS) if in_step else self._lines(octave, _FEW_STRANDS)
            )
        steps = top if in_step else top * signals.cycle
        few = signals.team.size ** len(signals.team.chains) <= _QUICKLY_FOLLOWED
        if few and top > _LONG_CIRCLE:
            return
        if steps <= _LONGEST_EXACT and steps * pending() <= _MOST_SAMPLES:
            yield Circle(signals, top)
        yield from self._arcs(top, _HARD_BEATS) if in_step else self._lines(octave, _MANY_STRANDS)

    def _lines(self, octave: int, strands: tuple[int, ...]) -> Iterator[Contour]:
        for count in strands:
            steps = _SHORTEST_LINE * bands(count) ** 2
            cycles = max(steps / self._signals.cycle, HARMONICS * bands(count))
            if self._signals.team.mode == "async" and 2**octave < cycles:
                return
            line = Line(self._signals, octave, count)
            if len(line.importance) * self._width <= _MOST_SAMPLES:
                yield line

    def _arcs(self, top: int, beats: tuple[int, ...]) -> Iterator[Contour]:
        for beat in beats:
            if top > HARMONICS * beat and (plan := self._plan(beat)):
                yield Arcs(self._signals, top, beat, plan)

    def _plan(self, beat: int) -> list[Stretch]:
        """Return the strided rule for a beat, or nothing if it takes too many samples."""
        if beat not in self._plans:
            cycle, horizon = self._signals.cycle, self._signals.cycle_horizon
            read = {
                route: _OnceACycle(route, cycle, horizon) for route in self._signals.step_routes
            }
            routes = [read[route] for route in self._signals.step_routes]
            most = min(_MOST_SAMPLES // self._width, _MOST_SAMPLES // (4 * HARMONICS))
            try:
                self._plans[beat] = plan_sum(routes, beat, density=_DENSITY, most_terms=most)
            except PrecisionError:
                self._plans[beat] = []
        return self._plans[beat]


def survey(signals: Signals) -> Contour:
    """Return a contour that is only to be sampled: at a few times in every doubling, to the end.

    Asynchronous steps are mostly mixtures of moments of continuous time, which cost far less.
    """
    if signals.team.mode != "sync":
        ticks = signals.flow_horizon * signals.team.top_rate * len(signals.team.chains)
        return Line(signals, math.ceil(math.log2(ticks)), FEWEST_STRANDS)
    octaves = range(_SURVEYED.bit_length() - 1, signals.cycle_horizon.bit_length())
    steps = [
        Steps(0, 1, _SURVEYED),
        *(Steps(2**n, 2**n // _SURVEYED | 1, _SURVEYED) for n in octaves),
    ]
    plan = [Stretch(part, np.full(_SURVEYED, float(part.stride))) for part in steps]
    overview = Arcs(signals, signals.cycle_horizon, 1, plan)
    overview.key = None
    return overview


class _OnceACycle:
    """A route whose steps are cycles, for the probes of a plan."""

    def __init__(self, route: Route[Steps], cycle: int, horizon: float) -> None:
        self._route, self._cycle, self.horizon = route, cycle, horizon
        self.memory, self.drift = route.memory / cycle, route.drift * cycle

    def noise(self, entries: Entries) -> float:
        return self._route.noise(entries)

    def transients(self, entries: Entries | Probe) -> Callable[[Steps], Floats]:
        series = self._route.transients(entries)
        return lambda n: series(Steps(n.first * self._cycle, n.stride * self._cycle, n.count))
