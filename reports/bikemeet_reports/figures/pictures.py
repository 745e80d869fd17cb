"""A picture of a page's width, saved as PNG, PDF or SVG."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, TypeAlias

import matplotlib.style
from matplotlib.figure import Figure

from bikemeet_reports.plot_style import plot_style

Format: TypeAlias = Literal["png", "pdf", "svg"]

WIDTH_INCHES = 7.0

# Without a date, the same figure is the same bytes.
_UNDATED = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}


@contextmanager
def picture(path: Path, *, formulas: bool = False) -> Iterator[Figure]:
    """Yield a figure to draw on. Only one without users' text may ask for ``formulas``."""
    sizes = Path(__file__).with_name("print.mplstyle")
    with plot_style(), matplotlib.style.context(sizes), warnings.catch_warnings():
        if formulas:
            matplotlib.rcParams["text.parse_math"] = True
        # A label in a script that the font lacks is drawn as boxes; the CSV has it whole.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(figsize=(WIDTH_INCHES, WIDTH_INCHES), layout="constrained")
        yield figure
        figure.savefig(path, metadata=_UNDATED.get(path.suffix))


def printable(text: object, longest: int) -> str:
    """Cut a name short, and blank what a font or an SVG file cannot hold.

    >>> printable("a\\x1b[0m" + "b" * 9, 8)
    'a [0mbb…'
    """
    plain = "".join(letter if letter.isprintable() else " " for letter in str(text))
    return plain if len(plain) <= longest else plain[: longest - 1] + "…"
