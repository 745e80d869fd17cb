"""What goes wrong on the way in. Each message names the file, the cause and the remedy."""

import errno
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class InputError(ValueError):
    """The input cannot be used. The message names the file, the cause and the remedy.

    Examples
    --------
    >>> from bikemeet_ingest import add_to_store
    >>> try:
    ...     add_to_store(["june.csv"], "store")
    ... except InputError as error:
    ...     print(error)
    june.csv: no such file or folder. Check the path.
    """


class OptionError(InputError):
    """An option's value makes no sense, whatever the input.

    Examples
    --------
    >>> from bikemeet_ingest import ReadOptions
    >>> try:
    ...     ReadOptions(encoding="morse")
    ... except OptionError as error:
    ...     print(error)
    --encoding morse: no such encoding. Give a name such as cp1250 or shift_jis.
    """


@contextmanager
def os_errors_explained(*, store: Path | None = None) -> Iterator[None]:
    """Turn a file that cannot be opened, or a full disk, into an ``InputError``.

    A failed write does not say where it was going: to ``store`` or, without one, to scratch.
    """
    try:
        yield
    except OSError as error:
        cause = str(error.strerror or error)
        if error.errno not in NO_ROOM:
            where = f"{error.filename or store}: " if error.filename or store else ""
            raise InputError(
                f"{where}{cause}. Check the path and its permissions and try again."
            ) from error
        if store is None:
            raise no_room_for_scratch(cause) from error
        raise InputError(
            f"{store}: the store's disk is full: {cause}. Free some disk space and try again."
        ) from error


def no_room_for_scratch(cause: str) -> InputError:
    return InputError(
        f"{tempfile.gettempdir()}: the temporary folder is full: {cause}.\n"
        "Free some space there, or set TMPDIR to a folder on a larger disk."
    )
