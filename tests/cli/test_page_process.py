"""The page is the same whatever becomes of the process that draws it."""

import re
import sys

import pytest

from bikemeet.cli import page_process
from bikemeet_reports import write_report, writing
from support.reports import AWKWARD_NAMES, small_report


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
    with page_process.page_drawn_aside():
        assert page_in(tmp_path) == expected


def test_the_page_is_drawn_here_if_the_process_dies(expected, started, tmp_path):
    with page_process.page_drawn_aside():
        started[0].kill()
        assert page_in(tmp_path) == expected


def test_the_page_is_drawn_here_if_the_process_stops_halfway(
    expected, started, tmp_path, monkeypatch
):
    details = writing.station_details
    monkeypatch.setattr(writing, "station_details", lambda x: started[0].kill() or details(x))
    with page_process.page_drawn_aside():
        assert page_in(tmp_path) == expected


def test_the_page_is_drawn_here_if_none_starts(expected, started, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    with page_process.page_drawn_aside():
        assert (started, page_in(tmp_path)) == ([None], expected)


def test_an_error_ends_the_process(started):
    with pytest.raises(KeyboardInterrupt), page_process.page_drawn_aside():
        raise KeyboardInterrupt
    assert started[0].poll() is not None


def test_a_program_that_has_loaded_its_libraries_starts_none():
    assert not page_process._is_worth_starting()
