"""The summary's account of closures: who takes the trips, and what that does to their docks."""

from typing import Any

import pandas as pd

from bikemeet.city.closures import Closure
from bikemeet.city.period import Period
from bikemeet.rebalancing import Forecast

_EFFECTS = ("turned_away", "empty_hours", "full_hours")


def describe_closure(
    closure: Closure, stations: pd.DataFrame, period: Period | None, forecast: Forecast
) -> dict[str, Any]:
    """Take the stations as they were before any closure."""
    entry = closure.describe(stations)
    departures = int(stations["departures"].iloc[closure.row])
    entry["departures_per_day"] = period and departures * period.timed_share / len(period.days)
    for taker in entry["shared"]:
        for effect in _EFFECTS:
            for when, docks in (("before", forecast.docks_before), ("after", forecast.docks)):
                taker[f"{effect}_{when}"] = _figure(docks, taker["id"], f"{effect}_per_day")
    return entry


def _figure(docks: pd.DataFrame | None, id_: str, column: str) -> float | None:
    known = [] if docks is None else docks.loc[docks["id"] == id_, column].dropna().tolist()
    return float(known[0]) if known else None
