"""Compute figures by their number, and write them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Unpack, get_args

from bikemeet.city.inputs import Paths, Progress, TripOptions, listed, silently
from bikemeet.paper import many_walkers, two_walkers
from bikemeet.paper.bikes import bike_network
from bikemeet_ingest import OptionError
from bikemeet_reports.figures import Format, PaperFigure, figure_files, write_figure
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
    """Compute one of the figures 2 to 8, without drawing it.

    Parameters
    ----------
    number
        Its number in the paper.
    small
        Shrink figures 3 to 5 to a few hundred nodes: seconds instead of minutes.
    trips
        For figure 8: trip files, folders or a store.
    start
        For figure 8: one station for all three bikes, or one for each; by default, in the south.
    progress
        Called with the name of each stage.
    **options
        For figure 8: how to read and filter the trips, as in ``analyze``.

    Returns
    -------
    PaperFigure
        Its ``table`` holds the plotted values.

    Raises
    ------
    OptionError
        If there is no such figure, or figure 8 has no trips.
    InputError
        If the trips cannot be read, or link no stations.

    Examples
    --------
    >>> figure(6).table.query("panel == 'c' and distance == 0")["scaled_time"].round(6).tolist()
    [1.0, 1.0, 1.0, 1.0, 1.0]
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
    format: Format = "png",
    force: bool = False,
    progress: Progress = silently,
    **options: Unpack[TripOptions],
) -> list[Path]:
    """Write each figure as a picture and a CSV, as soon as it is done.

    Parameters
    ----------
    numbers
        The figures; by default 2 to 7, and 8 if there are ``trips``.
    out
        The folder, which is made if need be.
    small
        Shrink figures 3 to 5 to a few hundred nodes: seconds instead of minutes.
    trips
        For figure 8: trip files, folders or a store.
    start
        For figure 8: one station for all three bikes, or one for each; by default, in the south.
    format
        "png" at 300 dots an inch, "pdf" or "svg". Each is 7 inches wide, with 8-point type.
    force
        Set aside a file in the way that was edited or is not bikemeet's.
    progress
        Called with the name of each stage.
    **options
        For figure 8: how to read and filter the trips, as in ``analyze``.

    Returns
    -------
    list of pathlib.Path
        The pictures.

    Raises
    ------
    OptionError
        If there is no such figure or format, or figure 8 and its options do not come together.
    InputError
        If the trips cannot be read, or link no stations.
    OutputError
        If ``out`` cannot be written or, without ``force``, has a user's file in the way.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as out:
    ...     [picture.name for picture in reproduce([7], out, format="svg")]
    ['figure7.svg']
    """
    if format not in get_args(Format):
        raise OptionError(f"there is no format {format!r}. Choose png, pdf or svg.")
    chosen = set(numbers) or {*_SYNTHETIC, *([_OF_BIKES] if trips else [])}
    for number in chosen:
        _check_number(number, trips)
    any_option = any(value is not None for value in options.values())
    if _OF_BIKES not in chosen and (trips or start or any_option):
        raise OptionError("trips and their options are for figure 8. Give --trips, and ask for it.")
    names = [name for number in chosen for name in figure_files(number, format)]
    check_folder(Path(out), names, force=force)
    pictures = []
    # Trips that cannot be read should be refused before minutes are spent on the other figures.
    for number in sorted(chosen, key=lambda number: (number != _OF_BIKES, number)):
        progress(f"Figure {number}")
        result = figure(number, small=small, trips=trips, start=start, progress=progress, **options)
        pictures.append(write_figure(result, Path(out), format=format, force=force))
    return sorted(pictures)


def _check_number(number: int, trips: Paths | None) -> None:
    if number == _OF_BIKES and not trips:
        raise OptionError("figure 8 is made from bike trips. Name them with --trips.")
    if number not in (*_SYNTHETIC, _OF_BIKES):
        raise OptionError(f"there is no computed figure {number}. Choose from 2 to 8.")
