"""Settings that suit a process which runs one command. The Python API leaves its host's alone."""

import atexit
import ctypes
import gc
import os
import sys

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # as in glibc's malloc.h
_REUSED_BYTES = 100_000_000


def tune_process() -> None:
    # Imports and tables make many lasting objects; looking for cycles in them is wasted time.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    # Idle BLAS threads would spin on the core that the docks' forecast needs.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "16")
    # Where pandas finds pyarrow, that would keep a heap of its own.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    # glibc hands each large array back to the system, which must clear it again for the next.
    mallopt = getattr(ctypes.CDLL(None), "mallopt", None) if sys.platform == "linux" else None
    if mallopt and mallopt(_M_MMAP_THRESHOLD, _REUSED_BYTES):
        mallopt(_M_TRIM_THRESHOLD, 3 * _REUSED_BYTES)
