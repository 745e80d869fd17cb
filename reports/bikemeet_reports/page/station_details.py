"""What the table and the panel of a report say about each station."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from bikemeet_reports.joins import bike_counts
from bikemeet_reports.numbers import amount, percent, readable_number, signed
from bikemeet_reports.page.fields import Field, Span
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.page.wording import hour_ranges
from bikemeet_reports.report import Report

_INTERVAL = "90% interval: {} to {}"
_DESTINATIONS = 6
_STATUS_NOTES = {
    "new": "It opened during the period.",
    "closed": "It went out of use during the period.",
}


def station_fields(report: Report) -> list[Field]:
    need_span = Span(_INTERVAL, "need_low", "need_high", amount)
    od_rank_span = Span(_INTERVAL, "od_rank_low", "od_rank_high", percent)
    return [
        Field("rank", "Rank by need"),
        Field("need_per_day", "Need", unit=report.summary["rebalancing"]["unit"], span=need_span),
        Field("direction", "Action", str.capitalize),
        *_encounter_fields(report),
        Field("encounter_rank", "Rank by meeting time", in_table=False),
        Field("od_rank", "OD-rank", percent, span=od_rank_span),
        Field("departures", "Departures"),
        Field("arrivals", "Arrivals"),
        Field("net_flow", "Net flow", signed),
        Field("docks", "Docks", in_table=False),
        Field("network", "Network", in_table=len(report.summary["networks"]) > 1),
        Field("district", "District", str),
        Field("merged_ids", "Other ids", str, in_table=False),
    ]


def station_details(sources: Sources) -> dict[str, Any]:
    """Return the panel's lists, each with an entry for every station."""
    rows = sources.stations.to_dict("records")
    return {
        "advice": [" ".join(_advice(row)) for row in rows],
        "cautions": [" ".join(_cautions(row)) for row in rows],
        "fewTrips": sources.stations["few_trips"].astype(int).tolist(),
        "hours": _hours(sources.report.hourly, sources.stations),
        "destinations": _destinations(sources.od, sources.stations),
    }


def _encounter_fields(report: Report) -> Iterator[Field]:
    for bikes in bike_counts(report):
        column, unit = f"mean_time_{bikes}", report.encounters["unit"].iloc[0]
        span = Span(_INTERVAL, f"{column}_low", f"{column}_high", readable_number)
        yield Field(column, f"{bikes} bikes meet in", readable_number, unit, span)


def _advice(station: dict[Any, Any]) -> Iterator[str]:
    for state, verb in (("empty", "Bring"), ("full", "Remove")):
        if hours := station[f"{state}_hours"]:
            bikes = amount(station[f"{verb.lower()}_per_day"])
            yield f"{verb} about {bikes} a day: it tends to run {state} from {hour_ranges(hours)}."


def _cautions(station: dict[Any, Any]) -> Iterator[str]:
    if station["few_trips"]:
        yield "It has few trips, so its figures are rough."
    if station["status"] in _STATUS_NOTES:
        yield _STATUS_NOTES[station["status"]]
    if pd.isna(station["network"]):
        yield "It is in no network, so it has no meeting time."
    if pd.isna(station["lat"]):
        yield "Its place is not known."


def _hours(hourly: pd.DataFrame, stations: pd.DataFrame) -> list[Any] | None:
    """Return each station's 24 mean departures and 24 mean arrivals."""
    if hourly.empty:
        return None
    day = np.zeros((len(stations), 2, 24))
    rows = pd.Index(stations["id"]).get_indexer(pd.Index(hourly["id"]))
    day[rows, :, hourly["hour"].to_numpy()] = hourly[["departures", "arrivals"]].to_numpy()
    return list(day.round(2).tolist())


def _destinations(od: pd.DataFrame, stations: pd.DataFrame) -> list[list[tuple[int, int, str]]]:
    """Return each station's busiest destinations as row, trips and share of its departures."""
    pairs = od[["origin", "dest", "count"]]
    busiest = pairs.take(np.argsort(-pairs["count"].to_numpy(), stable=True)).groupby("origin")
    departures = stations["departures"].tolist()
    lists: list[list[tuple[int, int, str]]] = [[] for _ in departures]
    for origin, dest, count in busiest.head(_DESTINATIONS).to_numpy().tolist():
        lists[origin].append((dest, count, percent(count / departures[origin])))
    return lists
