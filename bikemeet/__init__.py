"""When bike-share stations run empty or full, what trucks must do, and where bikes meet.

Start with ``analyze``; ``outlook``, ``meet``, ``compare`` and ``validate`` are the other commands.
``Walkers`` is the engine, for any Markov chain, and ``networks`` makes such chains of graphs.

Names load on first use, so that the command line starts without the numeric stack.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bikemeet import networks, paper
    from bikemeet.analysis import Analysis, analyze
    from bikemeet.city.data_warning import DataWarning
    from bikemeet.comparison import Comparison, compare
    from bikemeet.engine import (
        ChainError,
        FirstMeeting,
        PrecisionError,
        PrecisionWarning,
        Walker,
        Walkers,
    )
    from bikemeet.meeting import Meeting, meet
    from bikemeet.outlooks import Outlook, outlook
    from bikemeet.validation import Validation, validate
    from bikemeet_ingest import InputError, OptionError
    from bikemeet_reports import OutputError

__version__: str
__all__ = [
    "Analysis",
    "ChainError",
    "Comparison",
    "DataWarning",
    "FirstMeeting",
    "InputError",
    "Meeting",
    "OptionError",
    "Outlook",
    "OutputError",
    "PrecisionError",
    "PrecisionWarning",
    "Validation",
    "Walker",
    "Walkers",
    "analyze",
    "compare",
    "meet",
    "networks",
    "outlook",
    "paper",
    "validate",
]

_HOMES = {
    "bikemeet.analysis": ("Analysis", "analyze"),
    "bikemeet.city.data_warning": ("DataWarning",),
    "bikemeet.comparison": ("Comparison", "compare"),
    "bikemeet.engine": (
        "ChainError",
        "FirstMeeting",
        "PrecisionError",
        "PrecisionWarning",
        "Walker",
        "Walkers",
    ),
    "bikemeet.meeting": ("Meeting", "meet"),
    "bikemeet.outlooks": ("Outlook", "outlook"),
    "bikemeet.validation": ("Validation", "validate"),
    "bikemeet_ingest": ("InputError", "OptionError"),
    "bikemeet_reports": ("OutputError",),
}


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version("bikemeet")
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(module), name)
        if name in __all__:
            return import_module(f"bikemeet.{name}")
        raise AttributeError(f"module 'bikemeet' has no attribute {name!r}")
