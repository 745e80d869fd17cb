"""The table of each station's figures before and after."""

import numpy as np
import pandas as pd

from bikemeet.comparison.sides import Side

_MEASURES = ("departures", "od_rank", "mean_time", "need_per_day", "rank")
_DOCK_MEASURES = ("docks", "turned_away_per_day", "empty_hours_per_day", "full_hours_per_day")
_WHOLE_NUMBERS = ("rank", "docks")
_NOTHING_WHEN_ABSENT = ("departures", "need_per_day", "docks", "turned_away_per_day")


def measures(side: Side, bikes: int | None, *, per_day: bool) -> pd.DataFrame:
    """Return one report's figures, by station id."""
    stations = side.stations.set_index("id")[["name", "lat", "lon", "departures", "od_rank"]]
    if per_day:
        period = side.summary["period"]
        stations["departures"] *= period["timed_share"] / period["days"]
    times = side.encounters[side.encounters["bikes"] == bikes].set_index("id")["mean_time"]
    need = side.rebalancing.set_index("id")[["need_per_day", "rank", "direction"]]
    docks = side.stations[["id"]] if side.docks is None else side.docks
    docks = docks.set_index("id").reindex(columns=list(_DOCK_MEASURES))
    return stations.join(times).join(need).join(docks)


def change_table(was: pd.DataFrame, now: pd.DataFrame) -> pd.DataFrame:
    ids = was.index.union(now.index)
    status = np.select([~ids.isin(was.index), ~ids.isin(now.index)], ["opened", "closed"], "both")
    was, now = was.reindex(ids), now.reindex(ids)
    changes = now[["name", "lat", "lon"]].fillna(was).assign(status=status)

    def add(measure: str) -> None:
        kind = pd.Int64Dtype() if measure in _WHOLE_NUMBERS else np.dtype(float)
        first, second = was[measure].astype(kind), now[measure].astype(kind)
        if measure in _NOTHING_WHEN_ABSENT:
            first = first.mask((status == "opened") & first.notna().any(), 0)
            second = second.mask((status == "closed") & second.notna().any(), 0)
        changes[f"{measure}_before"], changes[f"{measure}_after"] = first, second
        changes[f"{measure}_change"] = second - first

    for measure in _MEASURES:
        add(measure)
    changes["direction_before"], changes["direction_after"] = was["direction"], now["direction"]
    for measure in _DOCK_MEASURES:
        add(measure)
    return changes.reset_index().sort_values(
        "need_per_day_change", key=lambda change: -change.abs(), kind="stable", ignore_index=True
    )
