"""Draw a report's page in a second process, which loads its libraries while the first starts up.

That process only ever saves time. It writes no file, and if it fails the page is drawn here, which
then succeeds or says what is wrong. This file is also its script.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def page_drawn_aside() -> Iterator[None]:
    """Give the page of the one report that is written in this block to that process."""
    if (process := _start() if _is_worth_starting() else None) is None:
        yield
        return

    def begin(*arguments: object) -> Callable[[], bytes]:
        return pool.submit(_exchange, process, pickle.dumps(arguments, protocol=5)).result

    with process, ThreadPoolExecutor(1) as pool:
        try:
            from bikemeet_reports.writing import page_begun_by

            with page_begun_by(begin):
                yield
        finally:
            process.kill()


def _is_worth_starting() -> bool:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # In a program that embeds Python, sys.executable is that program.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    is_starting_up = "pandas" not in sys.modules
    return cores != 1 and is_python and is_starting_up


def _start() -> "subprocess.Popen[bytes] | None":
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


def _exchange(process: "subprocess.Popen[bytes]", arguments: bytes) -> bytes:
    """Write all at once: ``communicate`` would wait its turn in the interpreter for each piece."""
    assert process.stdin
    assert process.stdout
    with suppress(OSError), process.stdin:
        process.stdin.write(arguments)
    page = process.stdout.read()
    return page if process.wait() == 0 else b""


def _draw() -> None:
    gc.disable()  # The process is too short-lived for that to pay, or for tidying up.
    answer, sys.stdout = sys.stdout.buffer, sys.stderr  # A library's print is no part of the page.
    from bikemeet_reports.page.rendering import load_templates
    from bikemeet_reports.page.report_page import page_bytes

    load_templates()
    answer.write(page_bytes(*pickle.load(sys.stdin.buffer)))
    answer.flush()
    os._exit(0)


if __name__ == "__main__":
    _draw()
