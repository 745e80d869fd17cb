"""NumPy is kept from AVX-512 only on the processors where that slows it down."""

import os
import subprocess
import sys

import pytest

from bikemeet.cli import tuning

KEEP, DROP = "NPY_ENABLE_CPU_FEATURES", "NPY_DISABLE_CPU_FEATURES"
ZEN_4 = ("AuthenticAMD", 25, "avx2 avx512f avx512dq")

TUNED = """
import pathlib, sys
from bikemeet.cli import tuning
tuning._PROCESSORS = pathlib.Path(sys.argv[1])
tuning.tune_process()
from numpy.lib.introspect import opt_func_info
print(*{use["current"] for uses in opt_func_info().values() for use in uses.values()})
"""


def described(folder, vendor, family, flags):
    path = folder / "cpuinfo"
    path.write_bytes(f"vendor_id\t: {vendor}\ncpu family\t: {family}\nflags\t: {flags}\n".encode())
    return path


@pytest.mark.parametrize(
    ("processor", "settings", "is_changed"),
    [
        (ZEN_4, {}, True),
        (ZEN_4, {KEEP: "X86_V4"}, False),
        (ZEN_4, {DROP: "AVX512_ICL"}, False),  # NumPy would not load with both.
        (("AuthenticAMD", 25, "avx2"), {}, False),
        (("AuthenticAMD", 26, "avx2 avx512f"), {}, False),
        (("GenuineIntel", 6, "avx2 avx512f"), {}, False),
        (None, {}, False),
    ],
)
def test_only_zen_4_is_changed_and_a_users_choice_stands(
    tmp_path, monkeypatch, processor, settings, is_changed
):
    path = described(tmp_path, *processor) if processor else tmp_path / "absent"
    with monkeypatch.context() as patch:
        patch.setattr(tuning, "_PROCESSORS", path)
        patch.setattr(os, "environ", environment := dict(settings))
        tuning._avoid_slow_sorting()
    assert (environment != settings) == is_changed


def test_numpy_takes_the_setting_without_a_warning(tmp_path):
    command = [sys.executable, "-W", "error", "-c", TUNED, described(tmp_path, *ZEN_4)]
    unset = {name: value for name, value in os.environ.items() if name not in (KEEP, DROP)}
    done = subprocess.run(command, capture_output=True, text=True, env=unset, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.split()
    assert "AVX512" not in done.stdout
    assert "X86_V4" not in done.stdout
