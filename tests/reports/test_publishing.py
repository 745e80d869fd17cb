import errno
import itertools
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from bikemeet_reports import OutputError, publish, publishing, swap
from bikemeet_reports.errors import SetAsideWarning

OLD = {"a.csv": "old a", "same.csv": "same", "stale.csv": "old stale"}
NEW = {"a.csv": "new a", "b.csv": "new b", "same.csv": "same"}


def put(out, files, force=False):
    with publish(out, supersedes=["stale.csv"], force=force) as staging:
        for name, text in files.items():
            (staging / name).write_text(text, encoding="utf-8")


def visible(out):
    return {path.name: path.read_text(encoding="utf-8") for path in out.glob("[!.]*")}


def fail_on_rename(monkeypatch, number, error, times=1):
    calls, rename = itertools.count(1), Path.replace

    def replace(self, target):
        if number <= next(calls) < number + times:
            raise error
        return rename(self, target)

    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(swap, "_PAUSES_SECONDS", (0, 0, 0))


def test_new_files_replace_old_ones_and_superseded_ones_go(tmp_path):
    out = tmp_path / "new földer" / "out"
    put(out, OLD)
    put(out, NEW)
    assert visible(out) == NEW
    assert not [path for path in out.iterdir() if path.is_dir()]


def test_files_of_another_command_and_of_the_user_stay(tmp_path):
    (tmp_path / "stale.csv").write_text("mine", encoding="utf-8")
    put(tmp_path, {"figure.csv": "first"})
    put(tmp_path, NEW)
    put(tmp_path, {"figure.csv": "second"})
    assert visible(tmp_path) == NEW | {"figure.csv": "second", "stale.csv": "mine"}


@pytest.mark.parametrize(("name", "cause"), [("b.csv", "not bikemeet's"), ("a.csv", "changed")])
def test_a_file_that_the_user_made_or_edited_is_not_overwritten(tmp_path, name, cause):
    put(tmp_path, OLD)
    (tmp_path / name).write_text("mine", encoding="utf-8")
    with pytest.raises(OutputError, match=f"{name}.*{cause}"):
        put(tmp_path, NEW)
    assert visible(tmp_path) == OLD | {name: "mine"}


def test_force_keeps_each_edition_under_the_name_that_the_refusal_offered(tmp_path):
    put(tmp_path, OLD)
    for text, kept in [("first", "a.kept.csv"), ("second", "a.kept-2.csv")]:
        (tmp_path / "a.csv").write_text(text, encoding="utf-8")
        with pytest.raises(OutputError, match=f"--force to keep it as {kept}"):
            publishing.check_folder(tmp_path, NEW)
        publishing.check_folder(tmp_path, NEW, force=True)
        with pytest.warns(SetAsideWarning, match=kept):
            put(tmp_path, NEW, force=True)
    put(tmp_path, NEW, force=True)
    assert visible(tmp_path) == NEW | {"a.kept.csv": "first", "a.kept-2.csv": "second"}


def test_force_sets_aside_a_folder_and_a_link_without_following_it(tmp_path):
    (tmp_path / "a.csv").mkdir()
    (tmp_path / "a.csv" / "inside").touch()
    (tmp_path / "b.csv").symlink_to("nowhere")
    with pytest.warns(SetAsideWarning):
        put(tmp_path, NEW, force=True)
    assert (tmp_path / "a.kept.csv" / "inside").exists()
    assert (tmp_path / "b.kept.csv").readlink() == Path("nowhere")
    assert (tmp_path / "b.csv").read_text(encoding="utf-8") == NEW["b.csv"]


def test_an_edited_file_is_not_removed_as_stale(tmp_path):
    put(tmp_path, OLD)
    (tmp_path / "stale.csv").write_text("mine", encoding="utf-8")
    put(tmp_path, NEW)
    assert visible(tmp_path) == NEW | {"stale.csv": "mine"}


def test_a_folder_in_the_place_of_a_file_is_refused(tmp_path):
    (tmp_path / "a.csv").mkdir()
    with pytest.raises(OutputError, match=r"a\.csv"):
        put(tmp_path, NEW)


def test_with_a_damaged_ledger_nothing_is_overwritten(tmp_path):
    put(tmp_path, OLD)
    (tmp_path / ".bikemeet-files.json").write_text("[1", encoding="utf-8")
    with pytest.raises(OutputError, match="not bikemeet's"):
        put(tmp_path, NEW)
    assert visible(tmp_path) == OLD


@pytest.mark.parametrize("below", ["", "deeper"])
def test_a_file_is_no_output_folder(tmp_path, below):
    (tmp_path / "file").touch()
    with pytest.raises(OutputError, match="not a folder"):
        put(tmp_path / "file" / below, NEW)


def test_a_read_only_folder_is_refused_before_any_work(tmp_path, monkeypatch):
    def denied(**_):  # File modes do not bind root, as whom tests often run.
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(tempfile, "TemporaryFile", denied)
    with pytest.raises(OutputError, match=r"Permission denied.*\n.*permissions"):
        publishing.check_folder(tmp_path / "out")


def test_a_failed_first_run_leaves_no_folder(tmp_path):
    with pytest.raises(OutputError, match="No space"), publish(tmp_path / "a" / "b"):
        raise OSError(errno.ENOSPC, "No space left on device")
    assert list(tmp_path.iterdir()) == []


def test_a_second_writer_is_turned_away_and_harms_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(publishing, "_PATIENCE_SECONDS", 0)
    with publish(tmp_path) as staging:
        (staging / "a.csv").write_text("first", encoding="utf-8")
        with pytest.raises(OutputError, match="another bikemeet"):
            put(tmp_path, NEW)
    assert visible(tmp_path) == {"a.csv": "first"}


RENAMES = range(1, 10)
IN_USE = PermissionError(errno.EACCES, "In use")


@pytest.mark.parametrize("number", RENAMES)
@pytest.mark.parametrize(("error", "times"), [(KeyboardInterrupt(), 1), (IN_USE, 4)])
def test_a_failure_at_any_rename_leaves_the_old_files(tmp_path, monkeypatch, number, error, times):
    put(tmp_path, OLD)
    (tmp_path / "a.csv").write_text("mine", encoding="utf-8")
    fail_on_rename(monkeypatch, number, error, times)
    with pytest.raises((KeyboardInterrupt, OutputError)):
        put(tmp_path, NEW, force=True)
    assert visible(tmp_path) == OLD | {"a.csv": "mine"}
    with pytest.warns(SetAsideWarning):
        put(tmp_path, NEW, force=True)
    assert visible(tmp_path) == NEW | {"a.kept.csv": "mine"}


@pytest.mark.parametrize("number", RENAMES)
def test_a_rename_that_is_refused_for_a_moment_is_tried_again(tmp_path, monkeypatch, number):
    put(tmp_path, OLD)
    fail_on_rename(monkeypatch, number, IN_USE, times=3)
    put(tmp_path, NEW)
    assert visible(tmp_path) == NEW


@pytest.mark.filterwarnings("ignore:.*was in the way")
def test_a_kill_at_any_rename_is_undone_even_if_the_undoing_is_killed(tmp_path, monkeypatch):
    """A copy of the folder taken just before a rename is what a kill there would leave."""
    wrecks, rename = [], Path.replace

    def replace(self, target):
        wrecks.append(shutil.copytree(current, tmp_path / f"wreck{len(wrecks)}"))
        return rename(self, target)

    current = tmp_path / "out"
    put(current, OLD)
    (current / "a.csv").write_text("mine", encoding="utf-8")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", replace)
        put(current, NEW, force=True)
        assert len(wrecks) == len(RENAMES)
        current = wrecks[-1]
        publishing.recover(current)
    for wreck in wrecks:
        publishing.recover(wreck)
        assert visible(wreck) == OLD | {"a.csv": "mine"}
        put(wreck, NEW, force=True)
        assert visible(wreck) == NEW | {"a.kept.csv": "mine"}


def test_a_process_that_dies_while_writing_blocks_nothing(tmp_path):
    put(tmp_path, OLD)
    script = (
        "import os, pathlib, sys; from bikemeet_reports import publish\n"
        "with publish(pathlib.Path(sys.argv[1])) as staging:\n"
        "    (staging / 'half.csv').write_bytes(b'half'); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", script, os.fspath(tmp_path)]).returncode == 9
    assert visible(tmp_path) == OLD
    put(tmp_path, NEW)
    assert visible(tmp_path) == NEW
