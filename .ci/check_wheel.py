"""Build the sdist, a wheel from it, and use that wheel in a clean environment of each Python named.

python .ci/check_wheel.py [PYTHON...]
"""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

PROJECT = Path(__file__).resolve().parents[1]
PACKAGES = {"bikemeet", "bikemeet_ingest", "bikemeet_reports"}


def run(*command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    if done.returncode:
        sys.exit(f"{command} failed:\n{(done.stdout + done.stderr).decode(errors='replace')}")


def check_contents(wheel):
    with ZipFile(wheel) as archive:
        names = archive.namelist()
    shipped = {name.split("/")[0] for name in names if ".dist-info/" not in name}
    typed = {name.removesuffix("/py.typed") for name in names if name.endswith("/py.typed")}
    if not shipped == typed == PACKAGES:
        sys.exit(f"{wheel.name} ships {sorted(shipped)}, with py.typed in {sorted(typed)}")


def environment_with(package, python, folder):
    """Make one in the folder, and return where its scripts are."""
    scripts = Path(folder, "env", "Scripts" if os.name == "nt" else "bin")
    run(python, "-m", "venv", "env", folder=folder)
    pins = PROJECT / "constraints.txt"
    run(scripts / "pip", "install", "--no-compile", "-c", pins, package, folder=folder)
    return scripts


def check_install(python, wheel):
    with TemporaryDirectory() as folder:
        scripts = environment_with(wheel, python, folder)
        for arguments in (
            ["demo", "--trips", "20000"],
            ["analyze", PROJECT / "data"],
            ["walk", "ring:9", "--walker", "normal", "--walker", "levy:1"],
        ):
            run(scripts / "bikemeet", *arguments, folder=folder)
        for report in ("bikemeet-demo", "bikemeet-report"):
            if not Path(folder, report, "report.html").is_file():
                sys.exit(f"{python}: no page was written to {report}")
    return f"{wheel.name} works on {python}"


def main(pythons):
    with TemporaryDirectory() as dist, ThreadPoolExecutor() as pool:
        scripts = environment_with("build", sys.executable, dist)
        run(scripts / "python", "-m", "build", "--outdir", dist, folder=PROJECT)
        (wheel,) = Path(dist).glob("*.whl")
        check_contents(wheel)
        print(*pool.map(check_install, pythons, [wheel] * len(pythons)), sep="\n")


if __name__ == "__main__":
    main(sys.argv[1:] or [sys.executable])
