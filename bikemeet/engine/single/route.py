"""The terms in which a walker is asked for its probabilities: which entries, and at what times.

A *route* answers with transients: the probabilities minus their limit. They decay, so they can be
summed over all time, and they keep the digits that subtracting the limit afterwards would lose.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Protocol, TypeAlias, TypeVar

import numpy as np

from bikemeet.engine.arrays import Floats, Integers, Numbers


@dataclass(frozen=True)
class Steps:
    """``count`` whole steps, ``stride`` apart."""

    first: int
    stride: int
    count: int

    @property
    def values(self) -> Floats:
        return float(self.first) + float(self.stride) * np.arange(self.count, dtype=np.float64)

    def at_speed(self, speed: float) -> "Steps":
        """Walkers that move in step all read the same clock."""
        return self

    def split(self, size: int) -> Iterator["Steps"]:
        for done in range(0, self.count, size):
            yield Steps(self.first + done * self.stride, self.stride, min(size, self.count - done))

    def modulo(self, period: int) -> Integers:
        """Return the steps modulo ``period``, exactly, however late they are."""
        return (self.first % period + self.stride % period * np.arange(self.count)) % period


@dataclass(frozen=True)
class Doublings:
    """``count`` moments of continuous time, each twice the one before."""

    first: float
    count: int

    @property
    def values(self) -> Floats:
        return self.first * 2.0 ** np.arange(self.count)

    def at_speed(self, speed: float) -> "Doublings":
        return Doublings(self.first * speed, self.count)


@dataclass(frozen=True)
class Diagonal:
    """From each of ``targets`` back to itself; None stands for every node."""

    targets: tuple[int, ...] | None = None
    height = 1

    def indices(self, size: int) -> tuple[Integers, Integers]:
        nodes = self.pick_targets(np.arange(size))[None, :]
        return nodes, nodes

    def pick_targets(self, by_node: Numbers) -> Numbers:
        return by_node if self.targets is None else by_node[list(self.targets)]


@dataclass(frozen=True)
class Block:
    """From each of ``sources`` to each of ``targets``; None stands for every node."""

    sources: tuple[int, ...]
    targets: tuple[int, ...] | None = None

    @property
    def height(self) -> int:
        return len(self.sources)

    def indices(self, size: int) -> tuple[Integers, Integers]:
        return np.array(self.sources)[:, None], self.pick_targets(np.arange(size))[None, :]

    def rows(self, size: int) -> Floats:
        """Return the sources as distributions over the nodes."""
        rows: Floats = 1.0 * np.equal.outer(self.sources, np.arange(size))
        return rows

    def pick_sources(self, by_node: Numbers) -> Numbers:
        return by_node[list(self.sources)]

    def pick_targets(self, by_node: Numbers) -> Numbers:
        return by_node if self.targets is None else by_node[list(self.targets)]


@dataclass(frozen=True)
class Probe:
    """Random mixtures of all entries, in which every mode of the chain shows."""

    width: int = 3
    """How many mixtures of sources there are, and how many of targets."""

    def rows(self, size: int, side: int = 0) -> Floats:
        """Return the weight of each node in each mixture of sources, or on side 1 of targets."""
        return np.random.default_rng(side).standard_normal((self.width, size))

    def pick_sources(self, by_node: Numbers) -> Numbers:
        mixed: Numbers = self.rows(len(by_node)) @ by_node
        return mixed

    def pick_targets(self, by_node: Numbers) -> Numbers:
        mixed: Numbers = self.rows(len(by_node), side=1) @ by_node
        return mixed


Entries: TypeAlias = Diagonal | Block
Times_contra = TypeVar("Times_contra", contravariant=True)


class Route(Protocol[Times_contra]):
    """A way to compute one walker's transients, which knows its own rounding error."""

    horizon: float
    """The time after which the transients are negligible."""
    memory: float
    """The time for which the start is remembered, and the limit adds rounding error."""
    drift: float
    """The relative error gained in each unit of time."""

    def noise(self, entries: Entries) -> float:
        """Return the relative error at the start."""

    def transients(self, entries: Entries | Probe) -> Callable[[Times_contra], Floats]:
        """Return a function of times, whose result has the axes time, source and target."""
