"""What every command prints with: results on standard output, the rest on standard error."""

import json
import math
import re
import sys
import time
import warnings
import webbrowser
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rich import box
from rich.console import Console, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.spinner import Spinner
from rich.table import Table
from rich.text import Text

# Control characters but the line end, and those that reorder or break the text around them.
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_PIPE_WIDTH = 200
_SECONDS_BETWEEN_LINES = 10
_SECONDS_TO_JUDGE_PACE = 1


def _console(*, stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    return Console(stderr=stderr, width=None if stream.isatty() else _PIPE_WIDTH)


def _plain(text: str, style: str = "") -> Text:
    """Keep users' text from acting as markup or as an escape sequence."""
    return Text(_CONTROL_CHARACTERS.sub(" ", text), style=style)


def say(text: str = "", *, style: str = "") -> None:
    """Print a line of the result."""
    _console().print(_plain(text, style), soft_wrap=True)


def warn(*texts: str) -> None:
    for text in texts:
        _console(stderr=True).print(_plain(f"Warning: {text}", "yellow"), soft_wrap=True)


@contextmanager
def warnings_shown() -> Iterator[None]:
    """Tell of files set aside as of our other warnings, and last, where it will be seen."""
    news: list[str] = []
    with warnings.catch_warnings():
        show_other = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *where: Any) -> None:
            # By name, since importing the class would load the numeric stack.
            if category.__name__ == "SetAsideWarning":
                news.append(str(message))
            else:
                show_other(message, category, *where)

        warnings.showwarning = show  # type: ignore[assignment]
        warnings.filterwarnings("always", message=".* was in the way")
        try:
            yield
        finally:
            warn(*news)


def complain(text: str) -> None:
    _console(stderr=True).print(_plain(f"Error: {text}", "red"), soft_wrap=True)


def show_table(
    title: str, headers: Sequence[str], rows: Iterable[Sequence[str]], *, left: Collection[str] = ()
) -> None:
    """Print a table whose columns are right-aligned, except those named in ``left``."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for header in headers:
        table.add_column(_plain(header), justify="left" if header in left else "right")
    for row in rows:
        table.add_row(*(_plain(cell.replace("\n", " ")) for cell in row))
    say()
    say(title, style="bold")
    _console().print(table)


def show_json(result: object) -> None:
    """Print strict JSON, in which an infinite or missing number is null."""
    sys.stdout.write(json.dumps(_finite(result), indent=2, default=str) + "\n")


def _finite(value: object) -> object:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


class _Meter:
    """The latest stage and, if that has ``done``, ``total`` and ``unit``, how far it is.

    Stages that follow one another with the same total and unit are one job, with one pace.
    """

    def __init__(self) -> None:
        self.stage = "Starting"
        self._total, self._unit = 0.0, ""
        self._began = self._done_at_first = self._done = 0.0
        self._gained_at = 0.0
        self._spinner = Spinner("dots", style="status.spinner")

    def announce(self, stage: str) -> None:
        done, total = getattr(stage, "done", 0), getattr(stage, "total", 0)
        unit = getattr(stage, "unit", "")
        is_new_job = (total, unit) != (self._total, self._unit) or (
            not done and stage != self.stage
        )
        if done != self._done:
            self._gained_at = time.monotonic()
        self.stage, self._total, self._unit, self._done = stage, total, unit, done
        if is_new_job:
            self._began, self._done_at_first = time.monotonic(), done

    def how_far(self) -> str:
        if not self._total:
            return ""
        # One step may take several queries, each of which starts again from nothing.
        done = min(max(self._done, getattr(self.stage, "done", 0)), self._total)
        if done > self._done:
            self._done, self._gained_at = done, time.monotonic()
        if self._unit == "bytes":
            text = f"{done / 1e6:,.1f} of {self._total / 1e6:,.1f} MB"
        elif self._unit:
            text = f"{int(done):,} of {self._total:,.0f} {self._unit}"
        else:
            text = f"{done / self._total:.0%}"
        if (left := self._seconds_left()) <= 0:
            return text
        return f"{text}, about {f'{left} s' if left < 90 else f'{left / 60:.0f} min'} left"

    def _seconds_left(self) -> int:
        """Count down from the pace at the last gain: a long step is no sign of a slower one."""
        spent, gained = self._gained_at - self._began, self._done - self._done_at_first
        if spent < _SECONDS_TO_JUDGE_PACE or gained <= 0:
            return 0
        end = self._gained_at + spent * (self._total - self._done) / gained
        return math.ceil(end - time.monotonic())

    def __rich__(self) -> RenderableType:
        line, name = Table.grid(padding=(0, 1)), _plain(self.stage)
        name.no_wrap = True
        cells: list[RenderableType] = [self._spinner, name]
        if far := self.how_far():
            cells += [ProgressBar(self._total, self._done, width=10), Text(far)]
        for cell in cells:  # In a narrow window only the name is cut.
            line.add_column(no_wrap=cell is not name)
        line.add_row(*cells)
        return line


@contextmanager
def progress(*, quiet: bool = False) -> Iterator[Callable[[str], None]]:
    """Yield a function that announces a stage: a moving line on a terminal, lines elsewhere."""
    console, meter, printed_at = _console(stderr=True), _Meter(), 0.0

    def print_line(stage: str) -> None:
        nonlocal printed_at
        is_repeat = stage == meter.stage
        meter.announce(stage)
        if not is_repeat or time.monotonic() - printed_at >= _SECONDS_BETWEEN_LINES:
            far = meter.how_far() if getattr(stage, "done", 0) else ""
            console.print(_plain(f"{stage} ({far})" if far else stage), soft_wrap=True)
            printed_at = time.monotonic()

    if quiet:
        yield lambda stage: None
    elif console.is_terminal:
        with Live(meter, console=console, transient=True, refresh_per_second=8):
            yield meter.announce
    else:
        yield print_line


def open_in_browser(page: Path) -> None:
    if not webbrowser.open(page.resolve().as_uri()):
        warn(f"No browser could be started. Open {page} by hand.")
