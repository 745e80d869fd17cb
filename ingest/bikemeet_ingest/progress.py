"""What a ``progress`` callback is given: a line of text, which may know how far the work is."""

from collections.abc import Callable
from dataclasses import dataclass

Progress = Callable[[str], None]
Advance = Callable[[float], None]
"""Is told the share of one job that is done, from 0 to 1."""


def unwatched(share: float) -> None:
    """Stand in for an ``Advance`` where nobody asks how far the work is."""


class Stage(str):
    """The name of a long stage that also has ``done``, ``total`` and ``unit``.

    A callback may treat it as plain text. If ``running`` is given, ``done`` keeps growing after
    the call, as that step goes on, so that a display can follow one long query.

    >>> stage = Stage("Reading june.csv", 100, 400, "bytes", running=Step(200, lambda: 0.25))
    >>> stage, stage.done
    ('Reading june.csv', 150.0)
    """

    total: float
    unit: str
    _finished: float
    _running: "Step | None"

    def __new__(
        cls,
        text: str,
        done: float = 0,
        total: float = 0,
        unit: str = "",
        *,
        running: "Step | None" = None,
    ) -> "Stage":
        stage = super().__new__(cls, text)
        stage._finished, stage.total, stage.unit, stage._running = done, total, unit, running
        return stage

    def __reduce__(self) -> tuple[type["Stage"], tuple[str, float, float, str]]:
        # A callback may queue it for another process, where no running query can follow.
        return Stage, (str(self), self.done, self.total, self.unit)

    @property
    def done(self) -> float:
        step = self._running
        return self._finished + (step.size * step.share_done() if step else 0)


@dataclass(frozen=True)
class Step:
    """Work that is about to start: its size in the stage's unit, and a gauge from 0 to 1."""

    size: float
    share_done: Callable[[], float]
