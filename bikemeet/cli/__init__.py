"""The command line: ``main`` sets the process up, and ``commands`` lists what it can run."""

import io
import signal
import sys
from contextlib import nullcontext
from importlib import import_module

from bikemeet.cli import page_process
from bikemeet.cli.tuning import tune_process

_WRITE_A_REPORT = (["analyze"], ["demo"])


def main() -> None:
    """Run a command. Exit with 0 if done, 1 if the input cannot be used, 2 for wrong usage."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Unwinding removes scratch files, which a plain kill would leave behind.
    for name in ("SIGTERM", "SIGHUP"):
        if (stop := getattr(signal, name, None)) and signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, lambda number, _: sys.exit(128 + number))
    tune_process()
    with page_process.running() if sys.argv[1:2] in _WRITE_A_REPORT else nullcontext() as process:
        # Loading and parsing the options takes a third of a second, which that process can use.
        from bikemeet.cli.commands import run

        run(process)


def __getattr__(name: str) -> object:
    if name != "app":
        raise AttributeError(f"module 'bikemeet.cli' has no attribute {name!r}")
    return import_module("bikemeet.cli.commands").app
