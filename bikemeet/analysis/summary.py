"""The parts of summary.json that say what was read, and how well the paper's laws hold."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

import bikemeet
from bikemeet.city.filter_text import as_typed
from bikemeet.city.geography import DistanceDecay
from bikemeet.city.period import Period
from bikemeet_ingest import Filters, TripData
from bikemeet_ingest.sample import is_generated


def describe_input(
    data: TripData, period: Period | None, in_system: "pd.Series[bool]"
) -> dict[str, Any]:
    merged = data.stations[data.stations["merged_ids"].map(len) > 0]
    return {
        "version": bikemeet.__version__,
        "generated": any(is_generated(source["file"]) for source in data.inputs),
        "rows_read": data.rows_read,
        "trips": data.trips,
        "dropped": data.dropped,
        "stations": len(data.stations),
        "stations_in_system": int(in_system.sum()),
        "zones": data.zones,
        "timezone": data.timezone,
        "period": period and period.describe(),
        "inputs": data.inputs,
        "not_public": data.not_public,
        "merged": [
            {"id": station["id"], "name": station["name"], "ids": list(station["merged_ids"])}
            for station in merged.to_dict("records")
        ],
    }


def describe_options(given: Mapping[str, object], filters: Filters) -> dict[str, Any]:
    """Return the options that were set; filters read as they would be typed."""
    typed = {
        name: text for name, text in as_typed(filters).items() if not isinstance(given[name], str)
    }
    options = {name: _as_json(value) for name, value in {**given, **typed}.items()}
    return {name: value for name, value in options.items() if value not in (None, [])}


def _as_json(value: object) -> Any:
    if isinstance(value, pd.DataFrame | pd.Series):
        return type(value).__name__
    if isinstance(value, Mapping):
        return {name: _as_json(item) for name, item in value.items()}
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_as_json(item) for item in value]
    return value


def describe_fits(
    stations: pd.DataFrame, encounters: pd.DataFrame, decay: DistanceDecay
) -> dict[str, Any]:
    """Measure, on network 1, OD-rank against departures and log time against log OD-rank."""
    first = stations[stations["network"] == 1].set_index("id")
    varied = len(first) > 2 and all(_varies(first[name]) for name in ("od_rank", "departures"))
    finite = encounters[(encounters["network"] == 1) & np.isfinite(encounters["mean_time"])]
    slopes = {}
    for bikes, times in finite.groupby("bikes"):
        od_rank = first.loc[times["id"], "od_rank"]
        if len(times) > 2 and _varies(od_rank):
            slopes[str(bikes)] = float(
                np.polyfit(np.log(od_rank), np.log(times["mean_time"]), 1)[0]
            )
    return {
        "od_rank_correlation": float(first["od_rank"].corr(first["departures"]))
        if varied
        else None,
        "encounter_slopes": slopes,
        "distance_exponent": decay.exponent,
        "distance_from_km": decay.from_km,
        "distance_to_km": decay.to_km,
    }


def _varies(values: pd.Series) -> bool:
    return bool(values.max() > 1.001 * values.min())
