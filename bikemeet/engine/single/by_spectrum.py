"""The quick route: a walker's transients from its spectrum, at N operations for each mode."""

from collections.abc import Callable
from functools import cache, cached_property, lru_cache, partial
from itertools import pairwise

import numpy as np
from scipy import special

from bikemeet.engine.arrays import EPSILON, Floats, Numbers, compact
from bikemeet.engine.single.periods import Equilibrium
from bikemeet.engine.single.route import Block, Diagonal, Doublings, Entries, Probe, Steps
from bikemeet.engine.single.spectrum import Spectrum

_NEGLIGIBLE = 1e-18
_MODES_IN_A_BATCH = 16
_STRANDS_KEPT = 16


class _Modal:
    """What both clocks share: a transient is a weighted sum of early steps and of modes."""

    def __init__(
        self, matrix: Floats, equilibrium: Equilibrium, decaying: Spectrum, decay_rates: Floats
    ) -> None:
        self._matrix, self._equilibrium, self._spectrum = matrix, equilibrium, decaying
        self._sizes = abs(decaying.right).max(axis=0) * abs(decaying.left).max(axis=0)
        lifetimes = 1 / np.maximum(decay_rates, EPSILON)
        fading = lifetimes * np.log(np.maximum(self._sizes / _NEGLIGIBLE, 1))
        self.horizon = float(fading.max(initial=0)) + 4 * decaying.onset + 1
        self.memory = float(lifetimes.max(initial=1))
        self.drift = decaying.drift

    def noise(self, entries: Entries) -> float:
        return self._spectrum.noise * (1 if isinstance(entries, Diagonal) else self._spectrum.skew)

    def _mixer(self, entries: Entries | Probe) -> Callable[[Floats, Numbers], Floats]:
        """Return the function that takes the weights of early steps and modes, a row a time."""
        if isinstance(entries, Diagonal):
            right = np.ones((1, len(self._sizes)))
            out, back = map(entries.pick_targets, (self._spectrum.right, self._spectrum.left))
            left = np.multiply(out.conj(), back, order="C")
            early = cache(partial(self._early_returns, entries))
        else:
            right = entries.pick_sources(self._spectrum.right)
            left = entries.pick_targets(self._spectrum.left)
            early = cache(partial(self._early_steps, entries, (len(right), len(left))))

        def mix(step_weights: Floats, mode_weights: Numbers) -> Floats:
            total = self._add_modes(mode_weights, right, left)
            if step_weights.any():
                total += np.tensordot(step_weights, early(), axes=1)
            return total

        return mix

    def _add_modes(self, weights: Numbers, right: Numbers, left: Numbers) -> Floats:
        """Return Re(right @ diag(w) @ left^H) for each row w, leaving out modes that have died."""
        alive = abs(weights) * self._sizes > _NEGLIGIBLE
        counts = (alive * np.arange(1, len(self._sizes) + 1)).max(axis=1, initial=0)
        # With few sources a product is bound by memory, and a few large ones beat many exact ones.
        batch = max(_MODES_IN_A_BATCH, len(self._sizes) // (2 * len(right)))
        batches = -(-counts // batch)
        total = np.empty((len(weights), len(right), len(left)))
        # Neighbouring times that need as many modes share one matrix product.
        for begin, end in pairwise([*np.flatnonzero(np.diff(batches, prepend=-1)), len(weights)]):
            modes = slice(batches[begin] * batch)
            scaled = np.multiply(weights[begin:end, None, modes], right[:, modes], order="C")
            out = total[begin:end].reshape(-1, len(left))
            # Seen as pairs of floats, complex rows have the real part as their dot product.
            rows = scaled.reshape(len(out), scaled.shape[2]).view(np.float64)
            np.matmul(rows, left[:, modes].view(np.float64).T, out=out)
        return total

    def _early_returns(self, entries: Diagonal) -> Floats:
        steps, nodes = np.arange(self._spectrum.onset), np.arange(len(self._matrix))
        limits = self._equilibrium.limit(nodes, nodes, steps[:, None])
        return entries.pick_targets((self._spectrum.early_returns - limits).T).T[:, None, :]

    def _early_steps(self, entries: Block | Probe, shape: tuple[int, int]) -> Floats:
        early = np.empty((self._spectrum.onset, *shape))
        sources = entries.rows(len(self._matrix))
        columns = np.ascontiguousarray(self._equilibrium.transient(sources).T)
        for step in early:
            step[:] = entries.pick_targets(columns).T
            columns = self._backward @ columns
        return early

    @cached_property
    def _backward(self) -> Floats:
        return compact(self._matrix.T)


class ModalSteps(_Modal):
    """Transients after whole steps: each mode is a power of its eigenvalue."""

    def __init__(self, matrix: Floats, equilibrium: Equilibrium, spectrum: Spectrum) -> None:
        decaying = spectrum.without_first(equilibrium.lasting_modes)
        rates = -np.log(np.maximum(abs(decaying.values), _NEGLIGIBLE))
        super().__init__(matrix, equilibrium, decaying, rates)
        # Slow modes that turn around the unit circle lose their phase as well as their size.
        if np.iscomplexobj(decaying.values):
            self.drift *= 4

    def transients(self, entries: Entries | Probe) -> Callable[[Steps], Floats]:
        mix, onset = self._mixer(entries), self._spectrum.onset

        def at(times: Steps) -> Floats:
            steps = times.values[:, None]
            values, since = self._spectrum.values, np.maximum(steps - onset, 0)
            alive = abs(values) ** since[0] * self._sizes > _NEGLIGIBLE
            powers = np.zeros((times.count, len(values)), dtype=values.dtype)
            powers[:, alive] = values[alive] ** since
            return mix(1.0 * (steps == np.arange(onset)), powers * (steps >= onset))

        return at


class ModalFlow(_Modal):
    """Transients in continuous time, in which the number of steps taken is Poisson."""

    def __init__(self, matrix: Floats, equilibrium: Equilibrium, spectrum: Spectrum) -> None:
        decaying = spectrum.without_first(1)
        super().__init__(matrix, equilibrium, decaying, 1 - decaying.values.real)
        self._recent_weights = lru_cache(_STRANDS_KEPT)(partial(_flow_weights, decaying))

    def transients(self, entries: Entries | Probe) -> Callable[[Doublings], Floats]:
        mix = self._mixer(entries)
        return lambda times: mix(*self._recent_weights(times))


def _flow_weights(spectrum: Spectrum, times: Doublings) -> tuple[Floats, Numbers]:
    steps, means = np.arange(spectrum.onset + 1), times.values[:, None]
    poisson = np.exp(special.xlogy(steps, means) - means - special.gammaln(steps + 1))
    return poisson[:, :-1], _poisson_tail(spectrum.values, means, poisson)


def _poisson_tail(values: Numbers, means: Floats, poisson: Floats) -> Numbers:
    """Sum Poisson(n) * value^(n - L) over n >= L, given Poisson(0..L) in a row for each mean.

    The terms peak at n = |value| * mean. If that is before L they are added up; otherwise those
    before L are taken from the whole series. Either way the terms used fall, and little cancels.
    """
    onset = poisson.shape[1] - 1
    whole: Numbers = np.exp(means * (values - 1))
    if onset == 0:
        return whole
    peaks_early = abs(values) * means <= onset
    ratio, divisor = np.where(peaks_early, values * means, 0), np.where(peaks_early, 1, values)
    series = np.ones_like(whole)
    for step in range(4 * onset, onset, -1):
        series = 1 + series * ratio / step
    for step in range(onset):
        whole = (whole - poisson[:, [step]]) / divisor
    return np.where(peaks_early, poisson[:, [onset]] * series, whole)
