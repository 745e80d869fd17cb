"""What only a real process shows: start-up, signals, pipes and locales."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import typer

import bikemeet
from bikemeet.cli import app
from support.cli import run

BIKEMEET = [sys.executable, "-m", "bikemeet"]
SAMPLE = Path(__file__).parents[2] / "data"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and pipes")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [(["--help"], "analyze"), (["--version"], bikemeet.__version__), (["walk", "-h"], "Example")],
)
def test_help_and_version_load_no_numeric_library(arguments, expected):
    command = [sys.executable, "-X", "importtime", "-m", "bikemeet", *arguments]
    done = subprocess.run(
        command, capture_output=True, encoding="utf-8", errors="replace", check=True
    )
    assert expected in done.stdout
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "pandas", "duckdb"}


@pytest.mark.parametrize("command", typer.main.get_command(app).commands)
def test_every_help_text_has_an_example(command):
    assert f"  bikemeet {command}" in run(command, "--help").stdout


def test_the_shell_can_complete_options(monkeypatch):
    monkeypatch.setenv("_BIKEMEET_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", "bikemeet analyze --bou")
    monkeypatch.setenv("COMP_CWORD", "2")
    assert run().stdout.split() == ["--boundaries"]


@pytest.mark.skipif(
    not f"{sys.prefix}{SAMPLE}".isascii(),
    reason="needs an install path without accents: Python cannot start from one in an ASCII locale",
)
def test_accents_and_spaces_work_where_the_locale_is_not_utf8(tmp_path):
    folder = tmp_path / "vélos d'été [2024]"
    shutil.copytree(SAMPLE, folder)
    for file in folder.glob("*.csv"):
        file.write_bytes(file.read_bytes().replace(b" St &", " Straße 東 &".encode()))
    legacy = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [*BIKEMEET, "analyze", folder, "--out", folder / "résultats"]
    done = subprocess.run(command, capture_output=True, env=os.environ | legacy, check=False)
    assert done.returncode == 0, done.stderr
    assert "Straße 東" in (folder / "résultats" / "stations.csv").read_text(encoding="utf-8")


@posix_only
def test_a_closed_pipe_ends_quietly_with_the_report_written(tmp_path):
    command = [*BIKEMEET, "analyze", SAMPLE, "--out", tmp_path, "--quiet"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert (tmp_path / "report.html").exists()


@posix_only
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("stage", [b"Reading", b"Writing"])
def test_an_interrupt_leaves_no_traceback_report_or_scratch(tmp_path, stop, stage):
    (scratch := tmp_path / "scratch").mkdir()
    with subprocess.Popen(
        [*BIKEMEET, "analyze", SAMPLE, "--out", tmp_path / "out"],
        stderr=subprocess.PIPE,
        env=os.environ | {"TMPDIR": str(scratch)},
        # A shell makes its background jobs deaf to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert any(line.startswith(stage) for line in process.stderr)
        process.send_signal(stop)
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == 128 + stop
    assert not list(scratch.iterdir())
    assert not list(tmp_path.glob("out/[!.]*"))
