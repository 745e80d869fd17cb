"""What was asked of a graph file, and what its reader decided."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, TypeAlias

from bikemeet.networks.errors import NetworkError

Layout: TypeAlias = Literal["edges", "matrix", "adjlist"]

WEIGHT = "weight"


@dataclass
class Account:
    """The options of ``read_graph``, and the notes that the reader takes as it goes."""

    path: Path
    directed: bool = False
    weight: str | None = WEIGHT
    header: bool | None = None
    read_as: Layout | None = None

    kind: str = ""
    facts: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def names_weight(self) -> bool:
        return self.weight not in (WEIGHT, None)

    def doubt(self, text: str) -> None:
        """Record a guess that changes the numbers if it is wrong."""
        self.warnings.append(f"{self.path}: {text}")

    def refusal(self, text: str, line: int | None = None) -> NetworkError:
        return NetworkError(f"{self.path}{f', line {line}' if line else ''}: {text}")


def shown(*cells: str) -> str:
    """Quote a few cells, cut to a length that a message can hold.

    >>> shown("u", "v")
    "'u,v'"
    """
    text = ",".join(cells)
    return repr(text if len(text) <= 40 else text[:39] + "…")
