"""What goes wrong on the way in. Each message names the file, the cause and the remedy."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """The input cannot be used."""


class OptionError(InputError):
    """An option's value makes no sense, whatever the input."""


@contextmanager
def os_errors_explained() -> Iterator[None]:
    """Turn a file that cannot be opened, or a full disk, into an ``InputError``."""
    try:
        yield
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        full = error.errno in (errno.ENOSPC, errno.EFBIG)
        remedy = "Free some disk space" if full else "Check the path and its permissions"
        raise InputError(f"{where}{error.strerror or error}. {remedy} and try again.") from error
