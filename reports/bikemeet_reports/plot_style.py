"""One look for the plots of a report, whatever the user's own matplotlib settings."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib.style


@contextmanager
def plot_style() -> Iterator[None]:
    with matplotlib.style.context(["default", Path(__file__).with_name("plots.mplstyle")]):
        yield
