"""Whole commands, from start to exit, beside one eigendecomposition of 2,000 nodes.

python -m benchmarks.commands
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil


def run_command(*arguments):
    """Return the seconds that a bikemeet command takes, and its peak resident gigabytes."""
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "bikemeet", *arguments, "--out", out, "--quiet"]
        started, peak = time.perf_counter(), 0
        process = psutil.Popen(command, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, process.memory_info().rss)
            time.sleep(0.02)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        return time.perf_counter() - started, peak / 1e9


def main():
    citibike = Path(os.environ["BIKEMEET_REAL_DATA"], "citibike")
    started = time.perf_counter()
    np.linalg.eig(np.random.default_rng(0).random((2000, 2000)))
    peer = time.perf_counter() - started
    print("| command | seconds | ratio | peak GB |\n|---|--:|--:|--:|")
    print(f"| numpy `eig`, 2,000 nodes | {peer:.1f} | 1 | |")
    for title, *arguments in (
        ("`demo`", "demo"),
        ("`analyze`, three months of Jersey City", "analyze", citibike / "jc-2024"),
        ("`analyze`, an OD table of 2,095 stations", "analyze", citibike / "od-202502"),
        ("`paper`, figures 2 to 8", "paper", "--trips", citibike / "od-201705"),
    ):
        seconds, gigabytes = run_command(*arguments)
        print(f"| {title} | {seconds:.1f} | {seconds / peer:.2f} | {gigabytes:.2f} |", flush=True)


if __name__ == "__main__":
    main()
