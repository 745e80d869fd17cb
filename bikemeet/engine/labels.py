"""Nodes as users name them, and as the row numbers that the engine works with."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Set
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from bikemeet.engine.errors import ChainError

Configuration: TypeAlias = Iterable[Hashable] | Hashable
"""A node for each walker, or one node for them all."""

NAMES_SHOWN = 4


class Positions:
    """Where each label stands. A trip through CSV turns 0 into "0", so either finds the other."""

    def __init__(self, labels: pd.Index) -> None:
        if labels.has_duplicates:
            repeated = names(labels[labels.duplicated()].unique())
            raise ChainError(f"each node needs a label of its own; {repeated} is repeated")
        self._labels = labels
        self._exact = {label: number for number, label in enumerate(labels)}

    def find(self, label: object) -> int | None:
        try:
            if label in self._exact:
                return self._exact[label]
        except TypeError:
            return None
        return self._by_number.get((not isinstance(label, str), _as_number(label)))

    @cached_property
    def _by_number(self) -> dict[tuple[bool, float | None], int]:
        """Labels that read as a number which no other label does, by whether they are text."""
        numbers = [_as_number(label) for label in self._labels]
        counts = Counter(numbers)
        return {
            (isinstance(label, str), number): position
            for position, (label, number) in enumerate(zip(self._labels, numbers, strict=True))
            if number is not None and counts[number] == 1
        }

    def locate(self, configuration: Configuration, walkers: int) -> tuple[int, ...]:
        """Return the row number of each walker's node."""
        nodes: list[Any] = [configuration] * walkers
        if isinstance(configuration, Mapping | Set) and self.find(configuration) is None:
            raise ChainError(
                f"a {type(configuration).__name__} does not say which walker stands where. "
                "Give a list with a node for each walker, or one node for all."
            )
        if isinstance(configuration, Iterable) and not isinstance(configuration, str | Set):
            nodes = list(configuration)
        rows = [row for node in nodes if (row := self.find(node)) is not None]
        if len(rows) == len(nodes) == walkers:
            return tuple(rows)
        if isinstance(configuration, tuple) and (row := self.find(configuration)) is not None:
            return (row,) * walkers
        if len(nodes) != walkers:
            raise ChainError(f"give one node for each of the {walkers} walkers, not {len(nodes)}")
        unknown = next(node for node in nodes if self.find(node) is None)
        raise ChainError(
            f"there is no node {names([unknown])}; the nodes are {names(self._labels)}"
        )


def match_labels(nodes: pd.Index, labels: pd.Index, what: str) -> list[int]:
    """Return where each node stands among ``labels``, which may come in any order.

    >>> match_labels(pd.Index([0, 1]), pd.Index(["1", "0"]), "the columns")
    [1, 0]
    """
    own, positions = Positions(nodes), Positions(labels)
    order = [row for node in nodes if (row := positions.find(node)) is not None]
    if len(order) < len(nodes):
        missing = names(node for node in nodes if positions.find(node) is None)
        raise ChainError(f"{what} must be labelled with the same nodes, but lack {missing}")
    if len(labels) > len(nodes):
        extra = names(label for label in labels if own.find(label) is None)
        raise ChainError(f"{what} must be labelled with the same nodes, but also have {extra}")
    if len(set(order)) < len(order):
        raise ChainError(f"{what} do not tell apart nodes that read alike, such as 0 and '0'")
    return order


def names(labels: Iterable[Hashable]) -> str:
    """List the first few labels for an error message.

    >>> names("abcdef")
    "'a', 'b', 'c', 'd' and 2 more"
    """
    plain = [label.item() if isinstance(label, np.generic) else label for label in labels]
    shown = ", ".join(map(repr, plain[:NAMES_SHOWN]))
    return shown if len(plain) <= NAMES_SHOWN else f"{shown} and {len(plain) - NAMES_SHOWN} more"


def _as_number(label: Any) -> float | None:
    try:
        return float(label)
    except (TypeError, ValueError, OverflowError):
        return None
