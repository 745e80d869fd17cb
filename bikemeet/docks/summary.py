"""The entry ``docks`` of the summary: totals, advice, and how far to trust them."""

from typing import Any

import numpy as np
import pandas as pd

from bikemeet.docks.demand import WEEKDAY, WEEKEND
from bikemeet.docks.forecast import DockForecast
from bikemeet.docks.hours import LIKELY
from bikemeet.docks.model import mean_over
from bikemeet.docks.sizes import typical_docks
from bikemeet.docks.targets import NEGLIGIBLE_RIDERS
from bikemeet.docks.track_record import forecast_record
from bikemeet_ingest import Filters

LISTED = 10
FEWEST_TO_SPARE = 3
_WHO = ["id", "name", "docks", "docks_source"]
_SOURCES = {
    "real": "from a station table",
    "status": "seen in the status",
    "given": "given by --docks",
    "estimated": "estimated",
    "what-if": "changed to ask what if",
}


def describe_docks(
    forecast: DockForecast, before: DockForecast, filters: Filters
) -> dict[str, Any]:
    """Take the forecast, and the same with no what-if or closure."""
    model, typical = forecast.model, typical_docks(before.model.stations)
    table, lost = forecast.table[model.working], forecast.turned_away[model.working].sum(axis=0)
    from_targets, from_half = (
        float(mean_over(model.demand.chosen_days, riders)[model.working].sum().round(2))
        for riders in (model.targets["turned_away"], model.targets["turned_away_from_half"])
    )
    sources = {str(name): int(n) for name, n in table["docks_source"].value_counts().items()}
    counted, uses_status = (
        sources.get("real", 0) + sources.get("status", 0),
        forecast.evidence.from_status,
    )
    worst = [int(hours.argmax()) if hours.max() > 1e-3 else None for hours in lost.T]
    return {
        "stations": len(table),
        "empty_hours_per_day": float(table["empty_hours_per_day"].sum() / max(len(table), 1)),
        "full_hours_per_day": float(table["full_hours_per_day"].sum() / max(len(table), 1)),
        "turned_away_per_day": float(table["turned_away_per_day"].sum()),
        "turned_away_empty_per_day": float(lost[:, 0].sum().round(4)),
        "turned_away_full_per_day": float(lost[:, 1].sum().round(4)),
        "turned_away_from_targets": from_targets,
        "turned_away_from_half_full": from_half,
        "target_bikes_weekday": int(table["target_weekday"].sum()),
        "target_bikes_weekend": int(table["target_weekend"].sum()),
        "worst_empty_hour": worst[0],
        "worst_full_hour": worst[1],
        "filtered": hides_trips(filters),
        "likely_chance": LIKELY,
        "sources": sources,
        "typical_docks": typical,
        "uses_status": uses_status,
        "what_ifs": _what_ifs(table, before.table) if "what-if" in sources else [],
        "need_more": _best(table, "gain_per_dock", NEGLIGIBLE_RIDERS),
        "could_spare": _best(table, "spare_docks", FEWEST_TO_SPARE),
        "track_record": forecast_record(
            with_sizes=counted > len(table) / 2, with_status=uses_status
        ),
        "note": " ".join([sizes_note(sources, typical), *_cautions(forecast, filters)]).strip(),
    }


def hides_trips(filters: Filters) -> bool:
    return any((filters.hours, filters.days, filters.rider, filters.bike_type))


def sizes_note(sources: dict[str, int], typical: int) -> str:
    if "zone" in sources:
        return "Zones have no docks, so they are never full, and their stock of bikes is a guess."
    counts = [f"{sources[name]:,} {words}" for name, words in _SOURCES.items() if name in sources]
    note = f"Dock counts: {', '.join(counts)}." if counts else ""
    if "estimated" in sources:
        note += (
            f" An estimate is {typical} docks, or more for a busy station; give the real counts "
            "with --stations before acting on one station's figures."
        )
    return note


def _best(table: pd.DataFrame, column: str, least: float) -> list[Any]:
    worthy = table[table[column].astype(float) >= least]
    first = worthy.sort_values(column, ascending=False, kind="stable").head(LISTED)
    return first[[*_WHO, column]].to_dict("records")


def _what_ifs(table: pd.DataFrame, before: pd.DataFrame) -> list[Any]:
    columns = ["id", "docks", "docks_source", "turned_away_per_day"]
    both = table[table["docks_source"] == "what-if"].merge(
        before[columns], on="id", suffixes=("", "_before")
    )
    both = both.assign(
        turned_away_before=both["turned_away_per_day_before"],
        turned_away_after=both["turned_away_per_day"],
    )
    kept = ["id", "name", "docks_before", "docks_source_before", "docks"]
    return both[[*kept, "turned_away_before", "turned_away_after"]].to_dict("records")


def _cautions(forecast: DockForecast, filters: Filters) -> list[str]:
    days = np.max(forecast.model.demand.days, axis=0)
    cautions = []
    if hides_trips(filters):
        cautions.append(
            "A dock feels every trip, so chances and targets rest on all of them; the filters "
            "choose which hours, days and riders are added up."
        )
    if not days[WEEKEND]:
        cautions.append("The trips cover no weekend, so its targets are those of weekdays.")
    if not days[WEEKDAY]:
        cautions.append("The trips cover no weekday, so its targets are those of weekends.")
    if days.sum() < 5:
        cautions.append("Fewer than five days of trips give only a rough forecast.")
    return cautions
