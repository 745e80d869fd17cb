"""What every command prints with: results on standard output, the rest on standard error."""

import json
import math
import re
import sys
import webbrowser
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from rich import box
from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn, TimeRemainingColumn
from rich.table import Table
from rich.text import Text

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_PIPE_WIDTH = 200


def _console(*, stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    return Console(stderr=stderr, width=None if stream.isatty() else _PIPE_WIDTH)


def _plain(text: str, style: str = "") -> Text:
    """Keep users' text from acting as markup or as an escape sequence."""
    return Text(_CONTROL_CHARACTERS.sub(" ", text), style=style)


def say(text: str = "", *, style: str = "") -> None:
    """Print a line of the result."""
    _console().print(_plain(text, style), soft_wrap=True)


def warn(*warnings: str) -> None:
    for text in warnings:
        _console(stderr=True).print(_plain(f"Warning: {text}", "yellow"), soft_wrap=True)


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
        table.add_row(*map(_plain, row))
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


@contextmanager
def progress(*, quiet: bool = False) -> Iterator[Callable[[str], None]]:
    """Yield a function that announces a stage: a spinner on a terminal, a line elsewhere."""
    console = _console(stderr=True)
    if quiet:
        yield lambda stage: None
    elif console.is_terminal:
        with console.status("Starting") as status:
            yield lambda stage: status.update(_plain(stage))
    else:
        yield lambda stage: console.print(_plain(stage), soft_wrap=True)


@contextmanager
def download_progress(*, quiet: bool = False) -> Iterator[Callable[[str, int, int], None]]:
    """Yield a function that takes a file's name, its bytes so far and its size."""
    console = _console(stderr=True)
    columns = TextColumn("{task.description}", markup=False), BarColumn(), DownloadColumn()
    hidden = quiet or not console.is_terminal
    with Progress(*columns, TimeRemainingColumn(), console=console, disable=hidden) as bars:
        tasks = {}

        def advance(name: str, done: int, size: int) -> None:
            if name not in tasks:
                tasks[name] = bars.add_task(name, total=size)
                if hidden and not quiet:
                    console.print(_plain(f"Downloading {name}"), soft_wrap=True)
            bars.update(tasks[name], completed=done)

        yield advance


def open_in_browser(page: Path) -> None:
    if not webbrowser.open(page.resolve().as_uri()):
        warn(f"No browser could be started. Open {page} by hand.")
