"""Rank the stations from each month, and score that by the relocations of the next."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from bikemeet.city.extent import in_system
from bikemeet.city.inputs import Progress
from bikemeet.city.layovers import count_relocations
from bikemeet.city.period import Period
from bikemeet.mobility.chains import BikeChain, find_chains
from bikemeet.rebalancing import need_alone
from bikemeet.rebalancing.activity import MIN_DEPARTURES
from bikemeet.validation.meetings import count_meetings, no_meetings
from bikemeet.validation.scoring import STATION_SHARES, TOP_SHARE, rank_correlation, work_caught
from bikemeet.validation.spans import Span, calendar_months, halves
from bikemeet_ingest import TripData

RANKINGS = {
    "need": "bikemeet's rank, by need",
    "encounter": "The paper's: shortest encounter time",
    "trips": "Departures plus arrivals",
    "net_flow": "Size of the net flow",
    "relocations": "Last month's relocations (needs bike ids)",
}
MIN_STATIONS = 5
_MONTH_COLUMNS = ["month", "ranking", "score", "top_fifth_share", "stations"]
_CAPTURE_COLUMNS = ["ranking", "station_share", "work_share"]


class RankingScores(NamedTuple):
    """The tables and the summary's entries, as ``Validation`` describes them."""

    scores: pd.DataFrame
    months: pd.DataFrame
    capture: pd.DataFrame
    summary: dict[str, Any]


def score_rankings(
    data: TripData, period: Period, progress: Progress, warnings: list[str]
) -> RankingScores | None:
    """Score five rankings on trips with bike ids; None if there are too few."""
    pairs, meetings = _run_trials(data, calendar_months(period), progress)
    if not pairs:
        pairs, meetings = _run_trials(data, halves(period), progress)
        if not pairs:
            return None
        warnings.append(
            "No two months in a row have bike ids, so each month's first half is scored by its "
            "second."
        )
    return _score(pairs, meetings)


def no_rankings() -> RankingScores:
    return RankingScores(
        pd.DataFrame(columns=["ranking", "label", "score", "top_fifth_share"]),
        pd.DataFrame(columns=_MONTH_COLUMNS),
        pd.DataFrame(columns=_CAPTURE_COLUMNS),
        {"pairs": 0, "need_per_day": None, "relocations_per_day": None, "meetings": None},
    )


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
        need=need_alone(month, period),
        encounter=encounter,
        trips=stations["departures"] + stations["arrivals"],
        net_flow=(stations["arrivals"] - stations["departures"]).abs(),
        relocations=count_relocations(month),
        days=len(period.days),
    )
    return table[in_system(month) & (table["departures"] >= MIN_DEPARTURES)].set_index("id")


def _pair(ranked: pd.DataFrame, outcome: pd.DataFrame) -> pd.DataFrame | None:
    work = pd.DataFrame(
        {"work": outcome["relocations"], "work_per_day": outcome["relocations"] / outcome["days"]}
    )
    paired = ranked.join(work, how="inner")
    return paired if len(paired) >= MIN_STATIONS and paired["work"].nunique() > 1 else None


def _score(pairs: dict[str, pd.DataFrame], meetings: pd.DataFrame) -> RankingScores:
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
    months = pd.DataFrame(rows, columns=_MONTH_COLUMNS)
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
    }
    return RankingScores(
        scores,
        months.sort_values("month", kind="stable", ignore_index=True),
        capture[_CAPTURE_COLUMNS],
        summary,
    )
