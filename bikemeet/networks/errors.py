"""What goes wrong with a graph."""

from bikemeet.engine import ChainError


class NetworkError(ChainError):
    """A graph cannot be built, read or walked on."""
