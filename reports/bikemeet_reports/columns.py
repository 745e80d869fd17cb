"""What the columns of a report mean."""

import tomllib
from importlib.resources import files

_MEANINGS: dict[str, dict[str, str]] = tomllib.loads(
    files(__package__).joinpath("columns.toml").read_text(encoding="utf-8")
)


def meaning(table: str, column: str) -> str:
    """Explain a column in a sentence; one that a caller added gets an empty one.

    >>> meaning("stations", "net_flow")
    'Arrivals minus departures.'
    """
    return _MEANINGS[table].get(column) or _MEANINGS["any"].get(column, "")
