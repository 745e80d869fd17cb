"""What goes wrong with a graph."""

from bikemeet.engine import ChainError


class NetworkError(ChainError):
    """A graph cannot be built, read or walked on.

    Examples
    --------
    >>> from bikemeet import networks
    >>> networks.comb(5)
    Traceback (most recent call last):
    bikemeet.networks.errors.NetworkError: a comb's length must be even, not 5. Try 6.
    """
