"""Which contours to try for one doubling of time, cheapest first."""

import math
from collections.abc import Callable, Iterator

from bikemeet.engine.distribution.contours import HARMONICS, Arcs, Circle, Contour
from bikemeet.engine.distribution.flow_contour import Line, bands
from bikemeet.engine.distribution.signals import InCycles, Signals
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.joint.step_sums import Stretch, plan_sum

_ALWAYS_EXACT, _CHEAPLY_EXACT = 2**8, 2**14
_LONGEST_EXACT, _MOST_SAMPLES = 2**22, 2**25
_SHORTEST_LINE = 2**11
"""In fewer asynchronous steps, (1 + s)^t grows along the line faster than harmonics fade."""
_FEW_STRANDS, _MANY_STRANDS = (16, 32), (64, 128, 256, 512, 1024, 2048)
_DENSITY = 4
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
            yield from self._lines(octave, _FEW_STRANDS + _MANY_STRANDS)
            return
        top = 2**octave
        if top > max(_ALWAYS_EXACT, _CHEAPLY_EXACT // self._width):
            yield from (
                self._arcs(top, _EASY_BEATS) if in_step else self._lines(octave, _FEW_STRANDS)
            )
        steps = top if in_step else top * signals.cycle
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
            routes = [
                InCycles(
                    route, cycle, horizon, math.ceil(route.memory / cycle), route.drift * cycle
                )
                for route in self._signals.step_routes
            ]
            most = min(_MOST_SAMPLES // self._width, _MOST_SAMPLES // (4 * HARMONICS))
            try:
                self._plans[beat] = plan_sum(routes, beat, density=_DENSITY, most_terms=most)
            except PrecisionError:
                self._plans[beat] = []
        return self._plans[beat]
