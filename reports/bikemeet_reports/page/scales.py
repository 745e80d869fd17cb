"""Values to colours that colour-blind readers can tell apart, each scale with its legend."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import matplotlib
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet_reports.numbers import percent, readable_number

ORANGE, BLUE, PURPLE, GREY, INK = "#e8750f", "#2489ce", "#48236b", "#b4bcc2", "#1d2b36"
_ORANGE_TO_BLUE = ("#a84300", ORANGE, "#f9c58d", "#e4e4e1", "#a9d1ee", BLUE, "#0a4a80")
_EMPTY_TO_FULL = (
    *("#7a2b00", "#c85500", "#f39a3d", "#f9c489", "#fde8cf", "#e4e4e1"),
    *("#d6e9f7", "#a3cfee", "#55a4dc", "#1a72b5", "#08396b"),
)
_OUTAGE_SHARES = (0.02, 0.05, 0.1, 0.2, 0.4)
_BLANK = "#ffffff"
_MANTISSAS = ((1, 1.5, 2, 3, 5, 7), (1, 2, 3, 5), (1, 2, 5), (1, 3), (1,))


class Swatch(NamedTuple):
    colour: str
    label: str


@dataclass(frozen=True)
class Colouring:
    colours: list[str]
    """One for each value."""
    swatches: Sequence[Swatch] = ()
    """Colours that stand for a category."""
    steps: Sequence[Swatch] = ()
    """Colours in order of value, each labelled with the value at which the next begins."""
    unit: str = ""
    """Stands after the steps."""
    lead: str = ""
    """Stands before them."""

    @property
    def is_blank(self) -> bool:
        return set(self.colours) <= {_BLANK}


def categories(values: pd.Series, legend: Mapping[str, Swatch], *, missing: str = "") -> Colouring:
    """Colour by name. The legend lists only what occurs."""
    colours = [legend[value].colour if value in legend else _BLANK for value in values.tolist()]
    swatches = [*legend.values(), Swatch(_BLANK, missing)]
    return Colouring(colours, [each for each in swatches if each.label and each.colour in colours])


def logarithmic(
    values: pd.Series,
    palette: str,
    *,
    unit: str,
    missing: str,
    say: Callable[[float], str] = readable_number,
    typical: pd.Series | None = None,
) -> Colouring:
    """Colour in steps of equal ratio, with a matplotlib palette.

    The steps span the bulk of the values marked ``typical``, so extremes do not flatten the rest.
    """
    usable = (values > 0) & np.isfinite(values)
    if typical is not None and (usable & typical).any():
        usable &= typical
    breaks = round_breaks(*values[usable].quantile([0.03, 0.97])) if usable.any() else []
    shades = matplotlib.colormaps[palette](np.linspace(0.12, 0.92, len(breaks) + 1))
    colours = [matplotlib.colors.to_hex(shade) for shade in shades]
    return stepped(values, breaks, colours, say, unit, missing)


def diverging(
    values: pd.Series,
    *,
    unit: str,
    say: Callable[[float], str],
    missing: str = "Not known",
    smallest: float = 0.1,
) -> Colouring:
    """Colour losses orange and gains blue; less than ``smallest`` never counts as either."""
    sizes = values[np.isfinite(values)].abs()
    large = max(sizes.quantile(0.98) if len(sizes) else 0, 20 * smallest)
    gains = round_breaks(large / 20, large, most=5)[-3:]
    spare = 3 - len(gains)
    colours = _ORANGE_TO_BLUE[spare : len(_ORANGE_TO_BLUE) - spare]
    return stepped(values, [-x for x in gains[::-1]] + gains, colours, say, unit, missing)


def empty_or_full(
    empty: NDArray[np.float64], full: NDArray[np.float64], *, missing: str = ""
) -> Colouring:
    """Colour by the larger of two shares, orange for empty and blue for full.

    The steps are fixed, so that a colour means the same in every hour, layer and city.
    """
    larger = pd.Series(np.where(full > empty, full, -empty))
    breaks = [-share for share in _OUTAGE_SHARES[::-1]] + list(_OUTAGE_SHARES)
    colouring = stepped(larger, breaks, _EMPTY_TO_FULL, lambda x: percent(abs(x)), "Full", missing)
    return replace(colouring, lead="Empty")


def round_breaks(low: float, high: float, *, most: int = 6) -> list[float]:
    """Return round numbers from ``low`` to ``high`` at about equal ratios.

    >>> round_breaks(4, 120, most=5), round_breaks(50, 2e9, most=4)
    ([5.0, 10.0, 20.0, 50.0, 100.0], [100.0, 10000.0, 1000000.0, 100000000.0])
    """
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    for mantissas in _MANTISSAS:
        candidates = (float(f"{mantissa}e{power}") for power in powers for mantissa in mantissas)
        breaks = [value for value in candidates if low <= value <= high]
        if len(breaks) <= most:
            return breaks or [float(f"{low:.1e}")]
    return breaks[:: math.ceil(len(breaks) / most)]


def stepped(
    values: pd.Series,
    breaks: Sequence[float],
    palette: Sequence[str],
    say: Callable[[float], str],
    unit: str,
    missing: str,
) -> Colouring:
    """Colour by the interval between ``breaks``; ``palette`` has one colour more than they."""
    numbers = values.to_numpy(dtype=float, na_value=np.nan)
    colours = np.array(palette)[np.searchsorted(breaks, numbers, side="right")]
    colours[np.isnan(numbers)] = _BLANK
    colours[np.isinf(numbers)] = GREY
    exceptions = [Swatch(GREY, "Never"), Swatch(_BLANK, missing)]
    return Colouring(
        colours.tolist(),
        swatches=[swatch for swatch in exceptions if swatch.colour in colours],
        steps=list(map(Swatch, palette, [*map(say, breaks), ""])) if breaks else [],
        unit=unit,
    )
