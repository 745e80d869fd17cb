"""Make a report's page in a process that loads the drawing libraries while the trips are read."""

import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bikemeet_reports.processes import Begin, Collect, in_a_process, nowhere
from bikemeet_reports.report import Report
from bikemeet_reports.tiles import Tiles

_waiting: list[Begin] = []
_reports = itertools.count()


@contextmanager
def page_expected() -> Iterator[None]:
    """Prepare for a report that is written at the end of the block, if it is the first.

    A program that writes more of them does better to load the libraries itself, once.
    """
    if next(_reports):
        yield
        return
    with in_a_process(Path(__file__).with_name("report_page.py"), "page_bytes") as begin:
        _waiting.append(begin)
        try:
            yield
        finally:
            _waiting.clear()


def begin_page(report: Report, tiles: Tiles | None) -> Collect:
    """Return a function that gives the page: from that process, or else made when it is called."""
    collect = (_waiting.pop() if _waiting else nowhere)(report, tiles)

    def make_here() -> bytes:
        from bikemeet_reports.page.report_page import page_bytes

        return page_bytes(report, tiles)

    return lambda: collect() or make_here()
