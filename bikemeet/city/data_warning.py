"""Our one class of warning, apart from the numeric stack so that the command line can name it."""


class DataWarning(UserWarning):
    """Something about the data that a reader of the results should know.

    Each is also kept in the result's ``summary["warnings"]``.

    Examples
    --------
    >>> import warnings, bikemeet
    >>> with warnings.catch_warnings(action="error", category=bikemeet.DataWarning):
    ...     bikemeet.analyze("data", table_days=7)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    bikemeet.city.data_warning.DataWarning: ...
    """
