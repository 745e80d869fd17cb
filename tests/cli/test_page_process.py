"""The page is the same whatever becomes of the process that draws it."""

import re
import sys
from contextlib import contextmanager

import pytest

from bikemeet.cli import page_process
from bikemeet_reports import write_report, writing
from support.cli import run
from support.reports import AWKWARD_NAMES, small_report
from support.trip_files import rides, write


@contextmanager
def drawn_aside():
    with page_process.running() as process, page_process.page_drawn_aside(process):
        yield


def page_in(folder):
    page = write_report(small_report(AWKWARD_NAMES), folder).read_text(encoding="utf-8")
    return re.sub(r"_[0-9a-f]{32}", "", page)  # Folium's random names


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    return page_in(tmp_path_factory.mktemp("here"))


@pytest.fixture
def started(monkeypatch):
    processes, start = [], page_process._start
    monkeypatch.setattr(page_process, "_is_worth_starting", lambda: True)
    monkeypatch.setattr(page_process, "_start", lambda: processes.append(start()) or processes[0])
    return processes


def test_the_process_draws_the_page(expected, started, tmp_path, monkeypatch):
    monkeypatch.setattr(writing, "_page_here", None)
    with drawn_aside():
        assert page_in(tmp_path) == expected


def test_the_page_is_drawn_here_if_the_process_dies(expected, started, tmp_path):
    with drawn_aside():
        started[0].kill()
        assert page_in(tmp_path) == expected


def test_the_page_is_drawn_here_if_the_process_stops_halfway(
    expected, started, tmp_path, monkeypatch
):
    details = writing.station_details
    monkeypatch.setattr(writing, "station_details", lambda x: started[0].kill() or details(x))
    with drawn_aside():
        assert page_in(tmp_path) == expected


def test_the_page_is_drawn_here_if_none_starts(expected, started, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    with drawn_aside():
        assert (started, page_in(tmp_path)) == ([None], expected)


def test_an_error_ends_the_process(started):
    with pytest.raises(KeyboardInterrupt), drawn_aside():
        raise KeyboardInterrupt
    assert started[0].poll() is not None


@pytest.mark.parametrize(("command", "count"), [("analyze", 1), ("demo", 1), ("walk", 0)])
def test_it_starts_for_a_report_alone_and_ends_with_a_wrong_option(started, command, count):
    assert run(command, "--no-such-option").status == 2
    assert [process.poll() is not None for process in started] == [True] * count


def test_the_command_hands_it_the_page(started, tmp_path, monkeypatch):
    monkeypatch.setattr(writing, "_page_here", None)
    trips = write(tmp_path / "trips.csv", rides(20))
    assert run("analyze", trips, "--out", tmp_path / "report").status == 0
    assert "Quay" in (tmp_path / "report" / "report.html").read_text(encoding="utf-8")


def test_a_program_that_has_loaded_its_libraries_starts_none():
    assert not page_process._is_worth_starting()
