"""Rerun every figure of the docs, each script in a process of its own.

python -m benchmarks [NAME...]
"""

import os
import subprocess
import sys

SCRIPTS = ("engine", "analyze", "docks", "status", "commands", "page", "validation", "intervals")

if not os.environ.get("BIKEMEET_REAL_DATA"):
    sys.exit("Set BIKEMEET_REAL_DATA to the folder of operators' files; see docs/performance.md.")
for script in sys.argv[1:] or SCRIPTS:
    print(f"\n## {script}\n", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{script}"], check=True)
