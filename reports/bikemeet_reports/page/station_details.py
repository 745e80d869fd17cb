"""The figures, sentences, curves and lists of a report's stations. No drawing library loads."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet_reports.json_files import compact_json
from bikemeet_reports.numbers import amount, counted, percent
from bikemeet_reports.page.fields import field_contents
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.page.station_fields import station_fields
from bikemeet_reports.page.wording import DOCK_SOURCES, hour_ranges, with_unit

_DESTINATIONS = 6
_STATUS_NOTES = {
    "new": "It opened during the period.",
    "closed": "It went out of use during the period.",
}
_OUTSIDE = (
    "It is outside the system: these files see it only through stray trips,"
    " so it has flows but no forecast."
)
_EMPTY_TARGET = " Starting empty leaves all the room for the bikes that riders will bring."
_FULL_TARGET = " Starting full leaves the most bikes for the riders who will come."
_WORDED = (
    *("empty_hours", "full_hours", "bring_per_day", "remove_per_day", "direction", "few_trips"),
    *("target_weekday", "target_weekend", "docks_in_forecast", "docks_source", "status"),
    *("network", "lat", "in_system"),
)


def station_details(sources: Sources) -> str:
    """Return as JSON the lists of the table and the panel. Curves end with the system."""
    rows = sources.everywhere.reindex(columns=_WORDED).to_dict("records")
    trips = sources.by_hour("departures", "arrivals")
    lists = {
        "fields": field_contents(sources.everywhere, station_fields(sources)),
        "advice": [list(_advice(row, sources.need_unit)) for row in rows if row["in_system"]],
        "cautions": [" ".join(_cautions(row)) for row in rows],
        "fewTrips": sources.stations["few_trips"].astype(int).tolist(),
        "hours": None if trips is None else np.nan_to_num(trips).round(2).tolist(),
        "chances": _in_per_cent(sources.chances),
        "seen": _in_per_cent(sources.seen),
        "destinations": _destinations(sources.od, sources.everywhere),
    }
    return compact_json(lists)


def _advice(station: dict[Any, Any], unit: str) -> Iterator[str]:
    spells = [
        f"{state} from {hour_ranges(hours)}"
        for state in ("empty", "full")
        if (hours := station[f"{state}_hours"])
    ]
    if spells:
        yield f"It is most likely to be {', and '.join(spells)}."
    if pd.notna(docks := station["docks_in_forecast"]) and pd.notna(station["target_weekday"]):
        weekend = station["target_weekend"]
        yield (
            f"Target at 05:00: {counted(station['target_weekday'], 'bike')} on weekdays"
            f"{f' and {amount(weekend)} on weekends' if pd.notna(weekend) else ''},"
            f" in {counted(docks, 'dock')} ({DOCK_SOURCES[station['docks_source']]})."
            + {0: _EMPTY_TARGET, docks: _FULL_TARGET}.get(station["target_weekday"], "")
        )
    if station["direction"] != "none":
        bring, remove = (amount(station[f"{way}_per_day"]) for way in ("bring", "remove"))
        yield f"Trucks: bring {bring} and remove {with_unit(remove, unit)}."


def _cautions(station: dict[Any, Any]) -> Iterator[str]:
    if not station["in_system"]:
        yield _OUTSIDE
        return
    if station["few_trips"]:
        yield "It has few trips, so its figures are rough."
    if station["status"] in _STATUS_NOTES:
        yield _STATUS_NOTES[station["status"]]
    if pd.isna(station["network"]):
        yield "It is in no network, so it has no meeting time."
    if pd.isna(station["lat"]):
        yield "Its place is not known."


def _in_per_cent(shares: NDArray[np.float64] | None) -> list[Any] | None:
    """Return each station's two curves as whole numbers, with -1 for an unknown hour."""
    if shares is None:
        return None
    curves = np.nan_to_num(100 * shares, nan=-1).round().astype(int)
    return [curve.tolist() if curve.max() >= 0 else None for curve in curves]


def _destinations(od: pd.DataFrame, stations: pd.DataFrame) -> list[list[tuple[int, int, str]]]:
    """Return each station's busiest destinations as row, trips and share of its departures."""
    origins, counts = od["origin"].to_numpy(), od["count"].to_numpy()
    # The pairs come grouped by origin, which makes this sort quick.
    order = np.argsort(origins * (counts.max(initial=0) + 1) - counts, stable=True)
    ranked, is_top = origins[order], np.ones(len(order), dtype=bool)
    is_top[_DESTINATIONS:] = ranked[_DESTINATIONS:] != ranked[:-_DESTINATIONS]
    busiest = od.take(order[is_top])
    departures = stations["departures"].tolist()
    lists: list[list[tuple[int, int, str]]] = [[] for _ in departures]
    for origin, dest, count in busiest.to_numpy().tolist():
        lists[origin].append((dest, count, percent(count / departures[origin])))
    return lists
