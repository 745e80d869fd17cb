"""Where shared bikes meet, and which stations need rebalancing.

Names load on first use, so that the command line starts without the numeric stack.
"""

from importlib import import_module
from importlib.metadata import version
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bikemeet.engine import ChainError, Walker, Walkers

__version__ = version("bikemeet")
__all__ = ["ChainError", "Walker", "Walkers"]

_HOMES = {
    "ChainError": "bikemeet.engine",
    "Walker": "bikemeet.engine",
    "Walkers": "bikemeet.engine",
}


def __getattr__(name: str) -> object:
    if name in ("networks", "paper"):
        return import_module(f"bikemeet.{name}")
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module 'bikemeet' has no attribute {name!r}")
