"""How the benchmarks time a function and a whole command."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress

import psutil


def timed(job, repeats=1):
    """Return the best time in seconds, and the result."""
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        result = job()
        seconds.append(time.perf_counter() - began)
    return min(seconds), result


def run_command(*arguments):
    """Return the seconds that a bikemeet command takes, and its processes' peak gigabytes."""
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "bikemeet", *arguments, "--out", out, "--quiet"]
        started, peak = time.perf_counter(), 0
        process = psutil.Popen(command, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children()]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.05)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        return time.perf_counter() - started, peak / 1e9
