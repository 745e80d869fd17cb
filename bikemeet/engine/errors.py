"""What the engine refuses, and what it warns of."""


class ChainError(ValueError):
    """A matrix, rate or node cannot be used. The base of all the engine's errors.

    Examples
    --------
    >>> from bikemeet import Walker
    >>> try:
    ...     Walker([[0.5, 0.5]])
    ... except ChainError as error:
    ...     print(error)
    a transition matrix must be square and not empty; got shape (1, 2)
    """


class PrecisionError(ChainError):
    """The question is sound, but double precision cannot answer it reliably.

    Examples
    --------
    >>> from bikemeet import Walkers
    >>> try:
    ...     Walkers([[[1.0, 1e-20], [1, 0]]] * 20).first_passage_time(0, 1)
    ... except PrecisionError as error:
    ...     print(error)
    this takes beyond 1e308 moves, more than a float can count
    """


class PrecisionWarning(RuntimeWarning):
    """Some nodes' answers cannot be computed reliably, and are NaN; the others are sound.

    Examples
    --------
    >>> import warnings
    >>> from bikemeet import Walkers
    >>> with warnings.catch_warnings(action="ignore", category=PrecisionWarning):
    ...     Walkers([[[1.0, 1e-20], [1, 0]]] * 20).encounter_times().tolist()
    [1.0, nan]
    """
