"""Compute figures by their number, and write them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Unpack

from bikemeet.city.inputs import Paths, Progress, TripOptions, listed, silently
from bikemeet.paper import many_walkers, two_walkers
from bikemeet.paper.bikes import bike_network
from bikemeet_ingest import OptionError
from bikemeet_reports.figures import PaperFigure, figure_files, write_figure
from bikemeet_reports.publishing import check_folder

_SYNTHETIC = range(2, 8)
_OF_BIKES = 8


def figure(
    number: int,
    *,
    small: bool = False,
    trips: Paths | None = None,
    start: Iterable[str] | None = None,
    progress: Progress = silently,
    **options: Unpack[TripOptions],
) -> PaperFigure:
    """Compute one of the figures 2 to 8; its ``table`` holds the plotted values.

    ``small`` shrinks the three large experiments to a few hundred nodes. Figure 8 is made from
    ``trips``, read with the options of ``analyze``, for bikes that leave the stations ``start``.
    """
    _check_number(number, trips)

    def report(stage: str) -> None:
        progress(f"Figure {number}: {stage}")

    match number:
        case 2:
            return two_walkers.tree_and_small_world()
        case 3:
            return two_walkers.levy_flights(201 if small else 2001, report)
        case 4:
            return two_walkers.combs(10 if small else 26, report)
        case 5:
            return two_walkers.degree_bias(300 if small else 5000, report)
        case 6:
            return many_walkers.scaled_times()
        case 7:
            return many_walkers.asynchrony()
    return bike_network(listed(trips), listed(start), report, options)


def reproduce(
    numbers: Iterable[int] = (),
    out: str | Path = "bikemeet-paper",
    *,
    small: bool = False,
    trips: Paths | None = None,
    start: Iterable[str] | None = None,
    progress: Progress = silently,
    **options: Unpack[TripOptions],
) -> list[Path]:
    """Write figures as PNG and CSV, each as soon as it is done, and return the pictures' paths.

    The default is figures 2 to 7, and 8 if there are ``trips``.
    """
    chosen = set(numbers) or {*_SYNTHETIC, *([_OF_BIKES] if trips else [])}
    for number in chosen:
        _check_number(number, trips)
    any_option = any(value is not None for value in options.values())
    if _OF_BIKES not in chosen and (trips or start or any_option):
        raise OptionError("trips and their options are for figure 8. Give --trips, and ask for it.")
    check_folder(Path(out), [name for number in chosen for name in figure_files(number)])
    pictures = []
    # Trips that cannot be read should be refused before minutes are spent on the other figures.
    for number in sorted(chosen, key=lambda number: (number != _OF_BIKES, number)):
        progress(f"Figure {number}")
        result = figure(number, small=small, trips=trips, start=start, progress=progress, **options)
        pictures.append(write_figure(result, Path(out)))
    return sorted(pictures)


def _check_number(number: int, trips: Paths | None) -> None:
    if number == _OF_BIKES and not trips:
        raise OptionError("figure 8 is made from bike trips. Name them with --trips.")
    if number not in (*_SYNTHETIC, _OF_BIKES):
        raise OptionError(f"there is no computed figure {number}. Choose from 2 to 8.")
