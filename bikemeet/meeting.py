"""When and where bikes that start at given stations meet."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Unpack
from warnings import catch_warnings

import numpy as np
import pandas as pd

from bikemeet.city.inputs import Paths, Progress, TripOptions, listed, open_trips, silently, warn
from bikemeet.city.lookup import find_station
from bikemeet.city.period import Period
from bikemeet.city.ranking import ranks
from bikemeet.engine import Mode, PrecisionError, PrecisionWarning
from bikemeet.engine.inputs import MAX_WALKERS
from bikemeet.mobility.chains import chain_holding, find_chains
from bikemeet.mobility.encounters import Motion
from bikemeet.mobility.rates import departure_rates
from bikemeet.mobility.wording import meeting_sentences
from bikemeet_ingest import OptionError

QUANTILES = (0.5, 0.9)


@dataclass(frozen=True, eq=False, repr=False)
class Meeting:
    """When bikes first stand at one station together, and where.

    Times are in ``summary["unit"]``, and inf if the bikes never meet.

    Attributes
    ----------
    mean_time
        Until the first meeting, anywhere.
    stations
        Likeliest first: ``id``, ``name``, the ``probability`` that the first meeting is there, and
        the ``mean_time``, ``sd_time``, ``median_time``, ``p90_time``, ``mean_days`` and
        ``month_chance`` of a meeting there, first or not.
    summary
        ``starts``, ``mode``, ``unit``, ``rates``, ``pace``, ``warnings``, and ``at``: the row of
        the station asked for.
    median_time, p90_time
        The times by which half, and nine in ten, of first meetings have happened.
    mean_days, median_days, p90_days
        The same in days, at the trips a bike a day of ``summary["pace"]``.
    month_chance
        The chance of a meeting within 30 days, at that pace.

    Examples
    --------
    >>> import bikemeet
    >>> meeting = bikemeet.meet("data", start=["GC0001", "GC0020"], trips_per_bike=5)
    >>> meeting
    <Meeting of 2 bikes after 15.1 steps on average>
    >>> round(meeting.mean_days)
    3
    """

    mean_time: float
    stations: pd.DataFrame
    summary: dict[str, Any]
    median_time: float = math.nan
    p90_time: float = math.nan
    mean_days: float = math.nan
    median_days: float = math.nan
    p90_days: float = math.nan
    month_chance: float = math.nan

    def __repr__(self) -> str:
        bikes, unit = len(self.summary["starts"]), self.summary["unit"]
        if math.isinf(self.mean_time):
            return f"<Meeting of {bikes} bikes that never happens>"
        return f"<Meeting of {bikes} bikes after {self.mean_time:.3g} {unit} on average>"

    def _repr_html_(self) -> str:
        from bikemeet_reports import result_html

        sentences = [*meeting_sentences(figures(self)), *self.summary["warnings"]]
        shown = self.stations[["name", "probability", "mean_time", "median_time", "mean_days"]]
        return result_html("Meeting", sentences, None if math.isinf(self.mean_time) else shown)


def figures(meeting: Meeting) -> dict[str, Any]:
    """Return all but the stations, as one dictionary."""
    numbers = {name: value for name, value in vars(meeting).items() if isinstance(value, float)}
    return {**numbers, **meeting.summary}


def meet(
    paths: Paths,
    *,
    start: Iterable[str],
    at: str | None = None,
    mode: Mode = "sync",
    trips_per_bike: float | None = None,
    progress: Progress = silently,
    **options: Unpack[TripOptions],
) -> Meeting:
    """Follow a bike from each of some stations until they all stand at one.

    Parameters
    ----------
    paths
        Trip files, zips, folders of them, stores or DataFrames.
    start
        A station's id or name for each of 2 to 20 bikes.
    at
        A station whose row is to be in the summary.
    mode
        In ``"sync"`` mode a step is a trip of every bike, and in ``"async"`` mode of one. In
        ``"continuous"`` mode each bike keeps its own time, in hours.
    trips_per_bike
        The trips of one bike in a day. By default what bike ids show, or else 4.
    progress
        Is told of each stage as it starts.
    **options
        How to read the files and which trips to count, as for ``analyze``.

    Returns
    -------
    A ``Meeting``. What its summary warns of is also issued as a ``DataWarning``.

    Raises
    ------
    InputError
        If the files cannot be used, or the stations are unknown or not of one network.

    Examples
    --------
    >>> meeting = meet("data", start=["GC0001", "GC0020"])
    >>> round(meeting.mean_time), meeting.median_time, meeting.p90_time
    (15, 11.0, 34.0)
    """
    motion, starts = Motion(mode, trips_per_bike), listed(start)
    if not 2 <= len(starts) <= MAX_WALKERS:
        raise OptionError(
            f"give --start once for each of 2 to {MAX_WALKERS} bikes; got {len(starts)}."
        )
    with open_trips(paths, options, progress) as data:
        rows = [find_station(data.stations, name, "--start") for name in starts]
        goal = [find_station(data.stations, name, "--at") for name in listed(at)]
        chain = chain_holding(find_chains(data), rows + goal, data.stations["name"])
        rates = departure_rates(data, Period.of(data), trips_per_bike)
    bikes, warnings = chain.bikes(len(rows), mode, rates), list(data.warnings)
    day, month = motion.in_a_day(len(rows), rates), motion.in_a_month(len(rows), rates)

    progress("Computing the meeting at each station")
    names, mean_times = data.stations[["id", "name"]], bikes.encounter_times(rows)
    medians, lates = (_or_blank(warnings, bikes.encounter_quantile, q, rows) for q in QUANTILES)
    month_chances = _or_blank(warnings, bikes.encounter_cdf, month, rows)
    progress("Computing the first meeting")
    first = bikes.first_meeting(rows)
    median, late = (_or_blank(warnings, bikes.first_meeting_quantile, rows, q) for q in QUANTILES)
    month_chance = _or_blank(warnings, bikes.first_meeting_cdf, rows, month)

    stations = names.iloc[chain.rows].assign(
        probability=first.where,
        mean_time=mean_times,
        sd_time=bikes.encounter_sd(rows),
        median_time=medians,
        p90_time=lates,
        mean_days=mean_times / day,
        month_chance=month_chances,
    )
    summary = {
        "starts": names.iloc[rows].to_dict("records"),
        "at": stations.loc[goal].to_dict("records")[0] if goal else None,
        "mode": mode,
        "unit": motion.unit,
        "rates": rates.describe() if mode == "continuous" else None,
        "warnings": list(dict.fromkeys(warnings)),
        "pace": rates.pace(),
    }
    warn(warnings)
    likeliest = stations.iloc[ranks(-first.where.to_numpy()).argsort()].reset_index(drop=True)
    return Meeting(
        first.mean_time,
        likeliest,
        summary,
        median_time=median,
        p90_time=late,
        mean_days=first.mean_time / day,
        median_days=median / day,
        p90_days=late / day,
        month_chance=month_chance,
    )


def _or_blank(warnings: list[str], ask: Callable[..., Any], *arguments: object) -> Any:
    """A distribution that the engine cannot give must not take the means with it."""
    try:
        with catch_warnings(action="ignore", category=PrecisionWarning):
            answer = ask(*arguments)
    except PrecisionError:
        answer = math.nan
    if np.isnan(answer).any():
        warnings.append(
            "Some medians, percentiles or monthly chances are blank: the network is too large "
            "for them, or keeps bikes in a rhythm for too long."
        )
    return answer
