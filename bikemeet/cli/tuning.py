"""Settings that suit a process which runs one command. The Python API leaves its host's alone."""

import atexit
import ctypes
import gc
import os
import re
import sys
import warnings
from contextlib import suppress
from pathlib import Path

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # as in glibc's malloc.h
_REUSED_BYTES = 100_000_000
_PROCESSORS = Path("/proc/cpuinfo")
_ZEN_4 = re.compile(rb"AuthenticAMD\ncpu family\s*: 25\n.*\bavx512f\b", re.DOTALL)
# As NumPy names them before 2.4, and since. It passes over those that it does not know.
_UP_TO_AVX2 = "SSSE3 SSE41 POPCNT SSE42 AVX F16C FMA3 AVX2 X86_V3"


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
    _avoid_slow_sorting()


def _avoid_slow_sorting() -> None:
    """On AMD's Zen 4, NumPy sorts seven times as slowly with AVX-512 as with AVX2.

    Features are listed to keep, since a NumPy built for that very processor refuses to drop any.
    """
    if os.environ.keys() & {"NPY_ENABLE_CPU_FEATURES", "NPY_DISABLE_CPU_FEATURES"}:
        return
    with suppress(OSError), _PROCESSORS.open("rb") as processors:
        if _ZEN_4.search(processors.read(4096)):
            os.environ["NPY_ENABLE_CPU_FEATURES"] = _UP_TO_AVX2
            warnings.filterwarnings("ignore", ".*NPY_ENABLE_CPU_FEATURES", ImportWarning)
