"""Draw a report's page in a second process, which loads its libraries while the first starts up.

That process only ever saves time. It writes no file, and if it fails the page is drawn here, which
then succeeds or says what is wrong. This file is also its script.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

Process = subprocess.Popen[bytes]


@contextmanager
def running() -> Iterator[Process | None]:
    """Run that process for as long as this block, where it can help."""
    if (process := _start() if _is_worth_starting() else None) is None:
        yield None
        return
    with process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def page_drawn_aside(process: Process | None) -> Iterator[None]:
    """Give it the page of the one report that is written in this block."""
    if process is None:
        yield
        return
    from bikemeet_reports.writing import page_drawn_by

    with ThreadPoolExecutor(1) as pool, page_drawn_by(_Drawer(process, pool)):
        try:
            yield
        finally:
            process.kill()  # The thread may be waiting for it.


class _Drawer:
    """Talks to the process from a thread, which does one thing after another."""

    def __init__(self, process: Process, thread: ThreadPoolExecutor) -> None:
        self._process, self._thread = process, thread

    def send(self, message: object) -> None:
        self._thread.submit(self._write, pickle.dumps(message, protocol=5))

    def page(self) -> bytes:
        assert self._process.stdout
        try:
            return bytes(self._thread.submit(pickle.load, self._process.stdout).result())
        except (EOFError, pickle.UnpicklingError):
            return b""

    def _write(self, message: bytes) -> None:
        """The pipe's own buffer is not used, so nothing is left to flush if the process dies."""
        assert self._process.stdin
        with open(self._process.stdin.fileno(), "wb", closefd=False) as pipe:
            pipe.write(message)


def _is_worth_starting() -> bool:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # In a program that embeds Python, sys.executable is that program.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    is_starting_up = "pandas" not in sys.modules
    return cores != 1 and is_python and is_starting_up


def _start() -> Process | None:
    settings = {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    try:
        return subprocess.Popen(
            [sys.executable, "-P", __file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | settings,
        )
    except OSError:
        return None


def _draw() -> None:
    gc.disable()  # The process is too short-lived for that to pay, or for tidying up.
    answer, sys.stdout = sys.stdout.buffer, sys.stderr  # A library's print is no part of the page.
    from bikemeet_reports.page.rendering import load_templates
    from bikemeet_reports.page.report_page import page_from_messages

    load_templates()
    pickle.dump(page_from_messages(lambda: pickle.load(sys.stdin.buffer)), answer)
    answer.flush()
    os._exit(0)


if __name__ == "__main__":
    _draw()
