"""Let a caller follow the engine's long work, with no argument for that on every function."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_watcher: ContextVar[Callable[[float], None]] = ContextVar("watcher", default=lambda share: None)


@contextmanager
def watched(advance: Callable[[float], None]) -> Iterator[None]:
    """Pass on what this thread tells during the block, if it is further than all before.

    >>> with watched(print):
    ...     for share in (0.5, 0.25, 1.5):
    ...         tell_share(share)
    0.5
    1.0
    """
    furthest = 0.0

    def note(share: float) -> None:
        nonlocal furthest
        if (share := min(share, 1.0)) > furthest:
            furthest = share
            advance(share)

    token = _watcher.set(note)
    try:
        yield
    finally:
        _watcher.reset(token)


def tell_share(share: float) -> None:
    """Say about what share of the work is done."""
    _watcher.get()(share)
