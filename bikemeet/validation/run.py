"""Rank the stations from each month, and score that by the relocations of the next."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any, Unpack

import numpy as np
import pandas as pd

from bikemeet.city.inputs import Paths, Progress, TripOptions, open_trips, silently
from bikemeet.city.layovers import count_relocations
from bikemeet.city.period import Period
from bikemeet.mobility.chains import BikeChain, find_chains
from bikemeet.rebalancing import forecast_need
from bikemeet.rebalancing.activity import MIN_DEPARTURES
from bikemeet.validation.meetings import count_meetings, no_meetings
from bikemeet.validation.scoring import STATION_SHARES, TOP_SHARE, rank_correlation, work_caught
from bikemeet.validation.spans import Span, calendar_months, halves
from bikemeet_ingest import InputError, OptionError, TripData
from bikemeet_reports import write_validation

RANKINGS = {
    "need": "bikemeet's rank, by need",
    "encounter": "The paper's: shortest encounter time",
    "trips": "Departures plus arrivals",
    "net_flow": "Size of the net flow",
    "relocations": "Last month's relocations (needs bike ids)",
}
MIN_STATIONS = 5
_FILTERS_THAT_HIDE_TRIPS = ("hours", "days", "rider", "bike_type")


@dataclass(frozen=True, eq=False)
class Validation:
    scores: pd.DataFrame
    """ranking, label, score and top_fifth_share: the means over ``months``."""
    months: pd.DataFrame
    """The same for each month that stations were ranked from."""
    capture: pd.DataFrame
    """For each ranking, the share of the work found at its first ``station_share`` of stations."""
    summary: dict[str, Any]

    def write(self, out: str | Path = "bikemeet-validation") -> Path:
        """Write the scores and a plot into the folder ``out``, and return the path of the plot."""
        return write_validation(self.scores, self.months, self.capture, out)


def validate(
    paths: Paths, *, progress: Progress = silently, **options: Unpack[TripOptions]
) -> Validation:
    """Score five rankings on trips with bike ids. Keywords are as for ``analyze``.

    The score is Spearman's correlation with the next month's removals plus deliveries, over the
    stations with at least 5 departures in both months. Without two months in a row, each month's
    first half is scored by its second.
    """
    if any(options.get(name) for name in _FILTERS_THAT_HIDE_TRIPS):
        raise OptionError("relocations need every trip of a bike. Filter by dates only.")
    with open_trips(paths, options, progress) as data:
        period = Period.of(data)
        where = _describe(data)
        if not (period and data.has_bike_ids):
            raise InputError(
                f"{where}: no trips with both bike ids and times, which reveal relocations.\n"
                "Give files that have them (Citi Bike's until January 2021), or name the column "
                "with --column bike_id=HEADER."
            )
        months, warnings = calendar_months(period), list(data.warnings)
        pairs, meetings = _run_trials(data, months, progress)
        if not pairs:
            warnings.append(
                "No two months in a row have bike ids, so each month's first half is scored by "
                "its second."
            )
            pairs, meetings = _run_trials(data, halves(period), progress)
    if not pairs:
        raise InputError(
            f"{where}: too few trips with bike ids to score a ranking.\n"
            f"Give two months in a row in which {MIN_STATIONS} or more stations are used and bikes "
            "were moved."
        )
    return _score(pairs, meetings, warnings)


def _describe(data: TripData) -> str:
    files = [source["file"] for source in data.inputs if source["kind"] in ("trips", "od")]
    return str(files[0]) + (f" and {len(files) - 1} more" if len(files) > 1 else "")


def _run_trials(
    data: TripData, spans: list[Span], progress: Progress
) -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    """Return the rankings of each span beside the work of the next, and the meetings of all."""
    measured, meetings = [], [no_meetings()]
    for span in spans:
        progress(f"Ranking {span.label}")
        part = data.between(span.first, span.last)
        period, chains = Period.of(part), find_chains(part)
        assert period, "a span is made of days that have trips"
        measured.append((span, _priorities(part, period, chains)))
        meetings += [count_meetings(part, period, chain) for chain in chains]
    pairs = {
        span.label: paired
        for (span, ranked), (following, outcome) in pairwise(measured)
        if following.follows_on and (paired := _pair(ranked, outcome)) is not None
    }
    return pairs, pd.concat(meetings)


def _priorities(month: TripData, period: Period, chains: list[BikeChain]) -> pd.DataFrame:
    """Return a column for each ranking, in which a greater value means more work."""
    stations = month.stations
    encounter = np.zeros(len(stations))
    for chain in chains:
        # Bikes meet sooner in a small network; its share of the trips puts all on one scale.
        times = chain.bikes(2, "sync", None).encounter_times().to_numpy()
        encounter[chain.rows] = chain.network.trips**2 / times
    table = stations.assign(
        need=forecast_need(month, period).need["need_per_day"],
        encounter=encounter,
        trips=stations["departures"] + stations["arrivals"],
        net_flow=(stations["arrivals"] - stations["departures"]).abs(),
        relocations=count_relocations(month),
        days=len(period.days),
    )
    return table[table["departures"] >= MIN_DEPARTURES].set_index("id")


def _pair(ranked: pd.DataFrame, outcome: pd.DataFrame) -> pd.DataFrame | None:
    work = pd.DataFrame(
        {"work": outcome["relocations"], "work_per_day": outcome["relocations"] / outcome["days"]}
    )
    paired = ranked.join(work, how="inner")
    return paired if len(paired) >= MIN_STATIONS and paired["work"].nunique() > 1 else None


def _score(
    pairs: dict[str, pd.DataFrame], meetings: pd.DataFrame, warnings: list[str]
) -> Validation:
    rows, curves = [], {}
    for ranking, column in {**{name: name for name in RANKINGS}, "perfect": "work"}.items():
        caught = [work_caught(pair[column], pair["work"]) for pair in pairs.values()]
        curves[ranking] = np.mean(caught, axis=0)
        rows += [
            (
                month,
                ranking,
                rank_correlation(pair[column], pair["work"]),
                np.interp(TOP_SHARE, STATION_SHARES, curve),
                len(pair),
            )
            for (month, pair), curve in zip(pairs.items(), caught, strict=True)
            if ranking in RANKINGS
        ]
    months = pd.DataFrame(
        rows, columns=["month", "ranking", "score", "top_fifth_share", "stations"]
    )
    scores = (
        months.groupby("ranking", sort=False)[["score", "top_fifth_share"]].mean().reset_index()
    )
    scores.insert(1, "label", scores["ranking"].map(RANKINGS))
    capture = pd.DataFrame(curves).assign(station_share=STATION_SHARES)
    capture = capture.melt("station_share", var_name="ranking", value_name="work_share")
    totals = pd.concat(pairs.values())[["need", "work_per_day"]].sum() / len(pairs)
    by_station = meetings.groupby(level=0).sum()
    summary = {
        "pairs": len(pairs),
        "need_per_day": float(totals["need"]),
        "relocations_per_day": float(totals["work_per_day"]),
        "meetings": {
            "predicted": float(by_station["predicted"].sum()),
            "observed": float(by_station["observed"].sum()),
            "correlation": rank_correlation(by_station["predicted"], by_station["observed"]),
        },
        "warnings": warnings,
    }
    return Validation(
        scores,
        months.sort_values("month", kind="stable", ignore_index=True),
        capture[["ranking", "station_share", "work_share"]],
        summary,
    )
