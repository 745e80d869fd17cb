"""The command: hold the forecasts against whatever the files can show of what happened."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

from bikemeet.city.inputs import Paths, Progress, TripOptions, open_trips, silently, warn
from bikemeet.city.period import Period
from bikemeet.validation.outage_days import choose_days
from bikemeet.validation.outages import OutageScores, score_outages
from bikemeet.validation.pairs import pair_shares
from bikemeet.validation.relocations import MIN_STATIONS, no_rankings, score_rankings
from bikemeet_ingest import Filters, InputError, OptionError, TripData
from bikemeet_reports.validation_files import validation_html, write_validation

_FILTERS_THAT_HIDE_TRIPS = ("hours", "days", "rider", "bike_type")


@dataclass(frozen=True, eq=False)
class Validation:
    """How well the forecasts did. ``validate`` makes one; docs/validation.md has the methods.

    Attributes
    ----------
    scores
        For each ranking of stations: ``ranking``, ``label``, and the means over ``months`` of its
        ``score`` and ``top_fifth_share``. Like the next two, it has no rows without bike ids.
    months
        The same for each month that stations were ranked from.
    capture
        For each ranking, the share of the work found at its first ``station_share`` of stations.
    summary
        The totals of need and relocations, ``meetings`` and ``pair_meetings``; under ``outages``
        the days, stations and real shares of that test and the Brier ratios of the ``outlook``, or
        None; and the ``warnings``.
    outages
        For each forecast of empty and full: ``forecast``, ``label``, ``empty_lift``,
        ``full_lift``, and its mean chances, ``empty_mean`` and ``full_mean``. None without status.
    calibration
        For each forecast and kind of ``outage``, groups of station-hours from the lowest forecast
        to the highest, with their ``forecast_share`` and ``real_share``. None without status.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore"):
    ...     validate("data").scores["ranking"].tolist()
    ['need', 'encounter', 'trips', 'net_flow', 'relocations']
    """

    scores: pd.DataFrame
    months: pd.DataFrame
    capture: pd.DataFrame
    summary: dict[str, Any]
    outages: pd.DataFrame | None = None
    calibration: pd.DataFrame | None = field(default=None, repr=False)

    def write(self, out: str | Path = "bikemeet-validation", *, force: bool = False) -> Path:
        """Write the scores and a plot into a folder.

        Parameters
        ----------
        out
            The folder, which is made if need be.
        force
            Set aside files there that were edited or are not bikemeet's, rather than refuse.

        Returns
        -------
        pathlib.Path
            The plot.

        Raises
        ------
        OutputError
            If the folder cannot be written, or such a file is in the way.

        Examples
        --------
        >>> import tempfile, warnings
        >>> with tempfile.TemporaryDirectory() as out, warnings.catch_warnings(action="ignore"):
        ...     validate("data").write(out).name
        'validation.png'
        """
        tables = self.scores, self.months, self.capture
        return write_validation(
            *tables, out, outages=self.outages, calibration=self.calibration, force=force
        )

    def _repr_html_(self) -> str:
        return validation_html(self.scores, self.outages, self.summary)


def validate(
    paths: Paths,
    *,
    split: str | date | None = None,
    progress: Progress = silently,
    **options: Unpack[TripOptions],
) -> Validation:
    """Score the forecasts on a city's own files.

    With station status, the forecast of empty and full is made from earlier days and scored on
    later ones. With bike ids, five rankings of the stations are made from each month and scored by
    the relocations of the next. Either is enough.

    Parameters
    ----------
    paths
        Trips and perhaps their status: files, folders, stores or DataFrames.
    split
        The first day whose status is scored. By default the days with trips and status are halved.
    progress
        Called with the name of each stage.
    **options
        ``status``, ``from_date``, ``to_date`` and the others that choose and read files, as for
        ``analyze``. Filters that hide some of a day's trips are refused.

    Returns
    -------
    Validation

    Raises
    ------
    InputError
        If the files have neither bike ids nor status of their stations and days, or too little.

    Warns
    -----
    DataWarning
        For each of ``summary["warnings"]``.

    Examples
    --------
    >>> import tempfile
    >>> from bikemeet_ingest.sample import write_city
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = write_city(folder, stations=9, trips=2000, days=8, layout="new", status=True)
    ...     lifts = validate(folder).outages.set_index("forecast")["empty_lift"]
    >>> bool(lifts["chain"] > lifts["guess"] == 1)
    True
    """
    if any(options.get(name) is not None for name in _FILTERS_THAT_HIDE_TRIPS):
        raise OptionError("relocations and docks need every trip. Filter by dates only.")
    first_scored = _day(split)
    with open_trips(paths, options, progress) as data:
        period, warnings = Period.of(data), list(data.warnings)
        if not (period and (data.has_bike_ids or data.status)):
            raise _nothing_to_score(data)
        if first_scored and not data.status:
            raise OptionError("--split divides the days of station status. Give --status too.")
        is_wanted = options.get("status") is not None or split or not data.has_bike_ids
        try:
            outages = _try_outages(data, period, first_scored, progress)
        except InputError as error:
            if is_wanted:
                raise
            outages = None
            warnings.append(" ".join(str(error).splitlines()))
        rankings = score_rankings(data, period, progress, warnings) if data.has_bike_ids else None
        if not (rankings or outages):
            raise InputError(
                f"{_describe(data)}: too few trips with bike ids to score a ranking.\n"
                f"Give two months in a row in which {MIN_STATIONS} or more stations are used and "
                "bikes were moved."
            )
        pairs = pair_shares(data, period).to_dict("records")
    scores, months, capture, summary = rankings or no_rankings()
    summary |= {
        "warnings": list(dict.fromkeys(warnings)),
        "pair_meetings": pairs,
        "outages": outages.summary if outages else None,
    }
    warn(summary["warnings"])
    return Validation(scores, months, capture, summary, *(outages[:2] if outages else ()))


def _try_outages(
    data: TripData, period: Period, split: date | None, progress: Progress
) -> OutageScores | None:
    if (status := data.status) is None:
        return None
    status.check_is_usable()
    progress("Scoring the forecast of empty and full")
    return score_outages(data, choose_days(status, period, data.filters, split), status.name)


def _day(split: str | date | None) -> date | None:
    try:
        return Filters.parse(from_date=split).from_date
    except OptionError:
        raise OptionError(f"--split {split}: not a date. Write it as 2024-06-01.") from None


def _nothing_to_score(data: TripData) -> InputError:
    return InputError(
        f"{_describe(data)}: no trips with both bike ids and times, which reveal relocations, "
        "and none with times and station status, which shows outages.\n"
        "Give an archive of status with --status, or files with bike ids (Citi Bike's until "
        "January 2021), or name their column with --column bike_id=HEADER."
    )


def _describe(data: TripData) -> str:
    files = [source["file"] for source in data.inputs if source["kind"] in ("trips", "od")]
    return str(files[0]) + (f" and {len(files) - 1} more" if len(files) > 1 else "")
