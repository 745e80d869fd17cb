"""Call a function in a process of its own, so that a report is made on several cores.

Such a process only ever saves time. It writes no file, and if it fails the caller does the work,
which then succeeds or says what is wrong. This file is also its script, and imports nothing heavy.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType

Collect = Callable[[], bytes]
"""Waits for a function's result, which is empty if the process has failed."""
Begin = Callable[..., Collect]
"""Hands the function its arguments, once."""


def nowhere(*arguments: object) -> Collect:
    """Stand in for a process that was not worth starting, or would not start."""
    return bytes


@contextmanager
def in_a_process(module: Path, function: str) -> Iterator[Begin]:
    """Start to load a module now, for one call later. The process ends with the block."""
    if (process := _start(module, function)) is None:
        yield nowhere
        return
    with process, ThreadPoolExecutor(1) as pool:
        try:
            yield lambda *arguments: pool.submit(_call, process, pickle.dumps(arguments, 5)).result
        finally:
            process.kill()


def _start(module: Path, function: str) -> "subprocess.Popen[bytes] | None":
    # In a program that embeds Python, sys.executable is that program.
    if not Path(sys.executable or "").name.lower().startswith("python"):
        return None
    settings = {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    try:
        return subprocess.Popen(
            [sys.executable, "-P", __file__, module, function],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | settings,
        )
    except OSError:
        return None


def _call(process: "subprocess.Popen[bytes]", arguments: bytes) -> bytes:
    """Write all at once: ``communicate`` would wait its turn in the interpreter for each piece."""
    assert process.stdin
    assert process.stdout
    with suppress(OSError), process.stdin:
        process.stdin.write(arguments)
    result = process.stdout.read()
    return result if process.wait() == 0 else b""


def _serve(path: str, function: str) -> None:
    gc.disable()  # The process is too short-lived for that to pay, or for tidying up.
    module = ModuleType("served")
    SourceFileLoader(module.__name__, path).exec_module(module)
    sys.stdout.buffer.write(getattr(module, function)(*pickle.load(sys.stdin.buffer)))
    sys.stdout.buffer.flush()
    os._exit(0)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
