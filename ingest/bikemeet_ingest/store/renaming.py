"""Give a finished file its name, though another program may have it open for a moment."""

import errno
from pathlib import Path

# Virus scanners and sync tools look at each new file, and Windows refuses to move it meanwhile.
PATIENCE_SECONDS = 3.0
_IN_USE = (errno.EACCES, errno.EPERM, errno.EBUSY)


def rename(source: Path, target: Path) -> None:
    import tenacity  # slow to load, and only a writer needs it

    tenacity.Retrying(
        retry=tenacity.retry_if_exception(lambda error: getattr(error, "errno", None) in _IN_USE),
        stop=tenacity.stop_after_delay(PATIENCE_SECONDS),
        wait=tenacity.wait_exponential(0.02, max=0.5),
        reraise=True,
    )(source.replace, target)
