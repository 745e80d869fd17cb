"""What goes wrong on the way out. Each message names the path, the cause and the remedy."""


class OutputError(ValueError):
    """A report cannot be written where it was asked for, or cannot be read back.

    Examples
    --------
    >>> from bikemeet_reports import check_destination
    >>> try:
    ...     check_destination("README.md")
    ... except OutputError as error:
    ...     print(error)
    README.md: this is not a folder. Choose another --out.
    """


class SetAsideWarning(UserWarning):
    """With ``force``, a user's file was renamed to make way. The message has its new name.

    Examples
    --------
    >>> import pathlib, tempfile, warnings
    >>> from bikemeet_reports import publish
    >>> with tempfile.TemporaryDirectory() as out, warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", SetAsideWarning)
    ...     _ = pathlib.Path(out, "notes.txt").write_text("yours")
    ...     with publish(pathlib.Path(out), force=True) as staging:
    ...         _ = (staging / "notes.txt").write_text("ours")
    >>> "notes.kept.txt" in str(caught[0].message)
    True
    """
