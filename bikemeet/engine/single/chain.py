"""One stochastic matrix with all that has been computed from it, and the choice of route."""

from functools import cached_property

import numpy as np

from bikemeet.engine.arrays import Floats, Integers
from bikemeet.engine.errors import PrecisionError
from bikemeet.engine.precision import LIMIT
from bikemeet.engine.single.by_spectrum import ModalFlow, ModalSteps
from bikemeet.engine.single.by_squaring import SquaredFlow, SquaredSteps
from bikemeet.engine.single.elimination import stationary_distribution
from bikemeet.engine.single.periods import Equilibrium, cyclic_classes
from bikemeet.engine.single.reversible import is_reversible, reversible_spectrum
from bikemeet.engine.single.route import Doublings, Route, Steps
from bikemeet.engine.single.slow_modes import slow_spectrum
from bikemeet.engine.single.spectrum import Spectrum, general_spectrum, nudged_spectrum

_ALWAYS_SQUARED = 100
"""Up to this many nodes the careful route takes no time, so no other is tried."""
_NEVER_SQUARED = 3000
"""Beyond this many nodes the careful route would need many gigabytes."""

_GOOD_NOISE = 1e-10
_LONGEST_MEMORY = 1e11
"""A mode that lives longer than this has an eigenvalue too near 1 to be told from it."""


class Chain:
    """Everything here is computed on first use and then kept, for any number of walkers."""

    def __init__(self, matrix: Floats) -> None:
        self.matrix = matrix
        self._slowed: dict[bytes, Chain] = {}

    @cached_property
    def stationary(self) -> Floats:
        return stationary_distribution(self.matrix)

    @cached_property
    def classes(self) -> Integers:
        return cyclic_classes(self.matrix)

    @cached_property
    def reversible(self) -> bool:
        return is_reversible(self.matrix, self.stationary)

    @property
    def period(self) -> int:
        return int(self.classes.max()) + 1

    @property
    def is_large(self) -> bool:
        return len(self.matrix) > _ALWAYS_SQUARED

    @property
    def has_two_routes(self) -> bool:
        return self.is_large and len(self.matrix) <= _NEVER_SQUARED

    def equilibrium(self, *, in_steps: bool) -> Equilibrium:
        """Return the limit in whole steps, or in continuous time, which blurs any period."""
        classes = self.classes if in_steps else np.zeros(len(self.matrix), dtype=np.int64)
        return Equilibrium(self.stationary, classes)

    def with_rates(self, rates: Floats) -> "Chain":
        """Return the chain that, stepping at the highest of the rates, moves as this does at each.

        A slower node simply lets most steps pass, which is known as uniformisation.
        """
        pace = rates / rates.max()
        if (pace == 1).all():
            return self
        if (key := pace.tobytes()) not in self._slowed:
            matrix = pace[:, None] * self.matrix
            matrix[np.diag_indices_from(matrix)] += 1 - pace
            slowed = self._slowed[key] = Chain(matrix)
            if self.stationary.min() >= np.finfo(np.float64).tiny:
                slowed.stationary = self.stationary / pace / (self.stationary / pace).sum()
        return self._slowed[key]

    @cached_property
    def spectrum(self) -> Spectrum:
        """The cheapest decomposition that is well conditioned, or else the full one."""
        spectrum: Spectrum | None
        if self.reversible:
            spectrum = reversible_spectrum(self.matrix, self.stationary)
        elif (spectrum := slow_spectrum(self.matrix)) is None or spectrum.noise > _GOOD_NOISE:
            spectrum = general_spectrum(self.matrix)
        return spectrum.aligned_with(self.equilibrium(in_steps=True))

    @cached_property
    def quick_steps(self) -> Route[Steps]:
        if self.is_large and self._accepts(self.spectrum):
            route = ModalSteps(self.matrix, self.equilibrium(in_steps=True), self.spectrum)
            if route.memory < _LONGEST_MEMORY:
                return route
        return self.careful_steps

    @cached_property
    def quick_flow(self) -> Route[Doublings]:
        if self.is_large:
            spectrum, equilibrium = self.spectrum, self.equilibrium(in_steps=False)
            if spectrum.noise > _GOOD_NOISE:
                spectrum = nudged_spectrum(self.matrix).aligned_with(equilibrium)
            if self._accepts(spectrum):
                route = ModalFlow(self.matrix, equilibrium, spectrum)
                if route.memory < _LONGEST_MEMORY:
                    return route
        return self.careful_flow

    @cached_property
    def careful_steps(self) -> Route[Steps]:
        return SquaredSteps(self._squarable(), self.equilibrium(in_steps=True))

    @cached_property
    def careful_flow(self) -> Route[Doublings]:
        return SquaredFlow(self._squarable(), self.equilibrium(in_steps=False))

    def _accepts(self, spectrum: Spectrum) -> bool:
        """With no other route to turn to, poorer modes are tried, and their result is judged."""
        return spectrum.noise <= (_GOOD_NOISE if self.has_two_routes else LIMIT)

    def _squarable(self) -> Floats:
        if len(self.matrix) > _NEVER_SQUARED:
            raise PrecisionError(
                "this chain's eigenvectors are too ill-conditioned to use, and the route without "
                f"them is limited to {_NEVER_SQUARED:,} nodes"
            )
        return self.matrix
