import errno
import platform
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import duckdb
import nbclient
import nbformat
import pytest

from bikemeet_ingest import InputError, database
from bikemeet_ingest.database import open_database
from bikemeet_ingest.scratch import scratch_folder

HOLDER = """
from bikemeet_ingest.scratch import scratch_folder
with scratch_folder() as folder:
    (folder / "trips").touch()
    print(folder / "trips", flush=True)
    input()
"""


@pytest.fixture(autouse=True)
def _own_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


def run_once():
    with scratch_folder():
        pass


def test_a_folder_is_swept_only_by_its_machine_and_once_its_process_is_dead(tmp_path, monkeypatch):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLDER], text=True, **pipes) as holder:
        file = tmp_path / holder.stdout.readline().strip()
        run_once()
        assert file.is_file()
        holder.kill()
    with monkeypatch.context() as patch:
        patch.setattr(platform, "node", lambda: "another machine")
        run_once()
    assert file.is_file()
    run_once()
    assert not list(tmp_path.iterdir())


def test_a_second_reading_in_one_process_leaves_the_first_alone():
    with scratch_folder() as first:
        run_once()
        assert first.is_dir()


@pytest.mark.parametrize("name", ["bikemeet-report", "bikemeet-scratch-notes"])
def test_a_users_folder_of_a_like_name_is_not_touched(tmp_path, name):
    (tmp_path / name / "work").mkdir(parents=True)
    run_once()
    assert sorted(tmp_path.rglob("*")) == [tmp_path / name, tmp_path / name / "work"]


def test_a_temporary_folder_too_full_to_start_in_is_named(tmp_path, monkeypatch):
    def full(**_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(tempfile, "mkdtemp", full)
    with pytest.raises(InputError, match=r"temporary folder is full.*\n.*TMPDIR") as refusal:
        run_once()
    assert str(refusal.value).startswith(f"{tmp_path}: ")


@pytest.mark.parametrize(
    ("failure", "told"),
    [
        (duckdb.IOException("Could not write file: No space left on device"), "folder is full"),
        (duckdb.OutOfMemoryException("set by the 'max_temp_directory_size'"), "folder is full"),
        (duckdb.OutOfMemoryException("failed to allocate"), "Close other programs"),
        (duckdb.IOException("Cannot open file: Permission denied"), "can be read"),
    ],
)
def test_only_a_lack_of_disk_is_blamed_on_the_temporary_folder(failure, told):
    with pytest.raises(InputError, match=told), open_database():
        raise failure


def test_a_notebook_opens_a_database_that_draws_no_bar_of_its_own():
    cell = nbformat.v4.new_code_cell(
        "from bikemeet_ingest.database import open_database\n"
        "with open_database() as database:\n"
        "    print(database.run('SELECT 6 * 7').fetchall())"
    )
    notebook = nbclient.execute(nbformat.v4.new_notebook(cells=[cell]))
    assert "".join(output["text"] for output in notebook.cells[0].outputs) == "[(42,)]\n"


def test_another_thread_sees_how_far_a_query_is(monkeypatch):
    monkeypatch.setattr(database, "_LONG_QUERY_SECONDS", 0)
    with open_database() as opened, ThreadPoolExecutor(1) as pool:
        query = pool.submit(opened.run, "SELECT sum(hash(range)) FROM range(2_000_000_000)")
        while not (share := opened.share_done()) and not query.done():
            pass
        opened.connection.interrupt()
    assert 0 < share < 1
    assert opened.share_done() == 0


def test_a_run_sees_nothing_of_the_one_before_or_beside_it():
    tables = "SELECT count(*) FROM duckdb_tables() WHERE table_name = 'mine'"
    with database.open_database() as before:
        before.run("CREATE TABLE mine AS SELECT 1; SET VARIABLE kept = 1")
    with database.open_database() as first, database.open_database() as second:
        assert first.run(f"SELECT ({tables}), getvariable('kept')").fetchall() == [(0, None)]
        first.run("CREATE TABLE mine AS SELECT 1")
        assert second.run(tables).fetchall() == [(0,)]
        [(spill,)] = first.run("SELECT current_setting('temp_directory')").fetchall()
        assert spill == str(first.scratch_file().with_name("spill"))
