"""Whole commands, from start to exit, beside one eigendecomposition of 2,000 nodes.

python -m benchmarks.commands
"""

import os
from pathlib import Path

import numpy as np

from benchmarks.timing import run_command, timed


def main():
    citibike = Path(os.environ["BIKEMEET_REAL_DATA"], "citibike")
    peer, _ = timed(lambda: np.linalg.eig(np.random.default_rng(0).random((2000, 2000))))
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
