"""What a map layer is made of: dots at stations, arrows between them and shaded districts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet_reports.numbers import amount
from bikemeet_reports.page.scales import GREY, Colouring, empty_or_full


class Sample(NamedTuple):
    """A size shown in the legend, as a share of the largest mark."""

    size: float
    label: str


@dataclass(frozen=True)
class Marks:
    kind: Literal["dots", "arrows", "areas"]
    data: dict[str, Any]
    """What the script of this kind draws."""
    colouring: Colouring
    samples: Sequence[Sample] = ()
    size_unit: str = ""


@dataclass(frozen=True)
class Layer:
    """One choice of the map. It is left out when its first marks have nothing to show."""

    key: str
    """Its name in the page's address."""
    tab: str
    title: str
    about: str
    marks: Sequence[Marks]
    tooltip: Sequence[str] = ()
    """Columns of the fields shown when the pointer is on a station."""
    flagged: Sequence[str] = ()
    """Ids of the stations marked as starts."""
    curves: str | None = None
    """For a layer with hours: the panel's list of the figures behind its colours."""

    @property
    def shows_anything(self) -> bool:
        return not self.marks[0].colouring.is_blank


def dots(
    colouring: Colouring,
    sizes: pd.Series,
    unit: str = "",
    say: Callable[[float], str] = amount,
    *,
    scale: float = 1,
) -> Marks:
    """A dot for each station, its area in proportion to ``sizes``. A unit gets a size legend."""
    magnitudes = sizes.astype(float).abs().replace(np.inf, np.nan).fillna(0)
    radii, samples = _scaled(magnitudes, say, power=0.5)
    # The script makes room for the large dots, and lets a lone giant grow beyond that.
    large = float(np.quantile([radius for radius in radii if radius] or [1], 0.9))
    data = {"colours": colouring.colours, "sizes": radii, "large": large, "scale": scale}
    return Marks("dots", data, colouring, samples if unit else (), unit)


def plain_dots(trips: pd.Series) -> Marks:
    """Small grey dots, as a background to arrows or districts."""
    return dots(Colouring([GREY] * len(trips)), trips, scale=0.2)


def with_hours(marks: Marks, shares: NDArray[np.float64]) -> Marks:
    """Add a colour for each hour, from the shares of empty and full as [station, 2, hour].

    Each station gets a string of 24 letters that pick from a palette, which keeps the page small.
    """
    colours = empty_or_full(shares[:, 0].ravel(), shares[:, 1].ravel()).colours
    codes, palette = pd.factorize(np.array(colours, dtype=object))
    letters = (codes + ord("a")).astype(np.uint8).view("S24").astype(str)
    return replace(marks, data=marks.data | {"palette": list(palette), "hours": letters.tolist()})


def drawable(pairs: pd.DataFrame, stations: pd.DataFrame) -> NDArray[np.bool_]:
    """Mark the pairs of two different stations that both have a place."""
    placed = stations[["lat", "lon"]].notna().all(axis=1).to_numpy()
    origins, dests = pairs["origin"].to_numpy(), pairs["dest"].to_numpy()
    return np.asarray(placed[origins] & placed[dests] & (origins != dests))


def arrows(
    pairs: pd.DataFrame, column: str, colour: str, unit: str, texts: Sequence[str] = ()
) -> Marks:
    """An arrow from each ``origin`` row to its ``dest``, its width in proportion to ``column``."""
    widths, samples = _scaled(pairs[column], amount, power=1)
    data = {
        "origins": pairs["origin"].tolist(),
        "dests": pairs["dest"].tolist(),
        "sizes": widths,
        "texts": texts or [f"{amount(value)} {unit}" for value in pairs[column]],
        "colour": colour,
    }
    return Marks("arrows", data, Colouring([colour] * len(pairs)), samples, unit)


def areas(colouring: Colouring, sizes: pd.Series, texts: Sequence[str]) -> Marks:
    """A shade and a tooltip for each district; those of the greatest ``sizes`` are named first."""
    data = {"colours": colouring.colours, "sizes": sizes.fillna(0).tolist(), "texts": list(texts)}
    return Marks("areas", data, colouring)


def _scaled(
    values: pd.Series, say: Callable[[float], str], *, power: float
) -> tuple[list[float], list[Sample]]:
    largest = float(values.max()) if len(values) else 0
    if largest <= 0:
        return [0] * len(values), []
    top = float(f"{largest:.0e}")
    marked = {say(value): value for value in (float(f"{top / 5:.0e}"), top) if say(value) != "0"}
    # The unit that follows is a plural.
    samples = [
        Sample((value / largest) ** power, "1.0" if label == "1" else label)
        for label, value in marked.items()
    ]
    return ((values / largest) ** power).round(3).tolist(), samples
