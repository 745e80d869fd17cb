"""What the engine refuses."""


class ChainError(ValueError):
    """A matrix, rate or node cannot be used. The base of all the engine's errors."""


class PrecisionError(ChainError):
    """The question is sound, but double precision cannot answer it reliably."""
