"""What changed between two reports: of two periods, or with and without a closure."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist

from bikemeet.city.geography import positions
from bikemeet_reports import Report, SavedReport, read_report, write_comparison

SAME_DOCK_KM = 0.25
_MEASURES = ("departures", "od_rank", "mean_time", "need_per_day", "rank")
_Side = Report | SavedReport


@dataclass(frozen=True, eq=False)
class Comparison:
    changes: pd.DataFrame
    """A row for each station of either report, the greatest change in need first."""
    summary: dict[str, Any]

    def write(
        self, out: str | Path = "bikemeet-comparison", *, tiles: str = "light", force: bool = False
    ) -> Path:
        """Write changes.csv and a map into the folder ``out``, and return the path of the page."""
        return write_comparison(self.changes, self.summary, out, tiles=tiles, force=force)


def compare(before: str | Path | Report, after: str | Path | Report) -> Comparison:
    """Compare two report folders, or two results of ``analyze``."""
    old, new = (side if isinstance(side, Report) else read_report(side) for side in (before, after))
    per_day = bool(old.summary["period"] and new.summary["period"])
    bikes, mode, unit = min(
        _encounter_kinds(old) & _encounter_kinds(new), default=(None, None, None)
    )
    was, now = (_measures(side, bikes, per_day=per_day) for side in (old, new))
    was.index = _ids_now(old.stations, new.stations)
    warnings = []
    if bikes is None:
        warnings.append(
            "The reports share no bike count and mode, so encounter times are left out."
        )
    if old.summary["rebalancing"]["unit"] != new.summary["rebalancing"]["unit"]:
        was["need_per_day"] = np.nan
        warnings.append("Only one report has need by the day; rerun the other with --table-days.")
    if was.index.intersection(now.index).empty:
        warnings.append("The reports have no station in common. Are they of one city?")
    changes = _changes(was, now)
    summary = {
        "before": "before" if isinstance(before, Report) else Path(before).resolve().name,
        "after": "after" if isinstance(after, Report) else Path(after).resolve().name,
        "departures_unit": "per day" if per_day else "total",
        "bikes": bikes,
        "mode": mode,
        "unit": unit,
        "trips_before": old.summary["trips"],
        "trips_after": new.summary["trips"],
        "opened": int((changes["status"] == "opened").sum()),
        "closed": int((changes["status"] == "closed").sum()),
        "warnings": warnings,
    }
    return Comparison(changes, summary)


def _encounter_kinds(side: _Side) -> set[tuple[Any, ...]]:
    kinds = side.encounters[["bikes", "mode", "unit"]].drop_duplicates()
    return set(kinds.itertuples(index=False, name=None))


def _measures(side: _Side, bikes: int | None, *, per_day: bool) -> pd.DataFrame:
    stations = side.stations.set_index("id")[["name", "lat", "lon", "departures", "od_rank"]]
    if per_day:
        period = side.summary["period"]
        stations["departures"] *= period["timed_share"] / period["days"]
    times = side.encounters[side.encounters["bikes"] == bikes].set_index("id")["mean_time"]
    need = side.rebalancing.set_index("id")[["need_per_day", "rank", "direction"]]
    return stations.join(times).join(need)


def _ids_now(old: pd.DataFrame, new: pd.DataFrame) -> pd.Index:
    """Return each old station's id in the new report, which may have renumbered or reused ids.

    Two entries are one station if they share an id or a name and are not far apart. One that
    shares both is the same station even if it moved.
    """
    km = cdist(positions(old), positions(new))
    pairs = [_sharing(old, new, keys) for keys in (["id", "name"], ["name"], ["id"], ["any_id"])]
    candidates = pairs[0] + [
        pair for rest in pairs[1:] for pair in rest if not km[pair] > SAME_DOCK_KM
    ]
    matches: dict[int, int] = {}
    taken: set[int] = set()
    for was, now in candidates:
        if was not in matches and now not in taken:
            matches[was] = now
            taken.add(now)
    ids = new["id"].tolist()
    in_use = set(ids)
    return pd.Index(
        [
            ids[matches[row]] if row in matches else f"{id_} (before)" if id_ in in_use else id_
            for row, id_ in enumerate(old["id"])
        ],
        name="id",
    )


def _sharing(old: pd.DataFrame, new: pd.DataFrame, keys: list[str]) -> list[tuple[int, int]]:
    def labels(stations: pd.DataFrame) -> pd.DataFrame:
        every_id = (stations["id"] + "; " + stations["merged_ids"].fillna("")).str.split("; ")
        table = stations.assign(any_id=every_id, row=range(len(stations))).explode("any_id")
        return table.loc[table["any_id"] != "", [*keys, "row"]].drop_duplicates()

    shared = labels(old).merge(labels(new), on=keys)
    return list(zip(shared["row_x"], shared["row_y"], strict=True))


def _changes(was: pd.DataFrame, now: pd.DataFrame) -> pd.DataFrame:
    ids = was.index.union(now.index)
    status = np.select([~ids.isin(was.index), ~ids.isin(now.index)], ["opened", "closed"], "both")
    was, now = was.reindex(ids), now.reindex(ids)
    changes = now[["name", "lat", "lon"]].fillna(was).assign(status=status)
    for measure in _MEASURES:
        first, second = (
            side[measure].astype("Int64" if measure == "rank" else float) for side in (was, now)
        )
        if measure in ("departures", "need_per_day"):
            # A station that is not there has no trips and needs no trucks.
            first, second = first.mask(status == "opened", 0), second.mask(status == "closed", 0)
        changes[f"{measure}_before"], changes[f"{measure}_after"] = first, second
        changes[f"{measure}_change"] = second - first
    changes["direction_before"], changes["direction_after"] = was["direction"], now["direction"]
    return changes.reset_index().sort_values(
        "need_per_day_change", key=lambda change: -change.abs(), kind="stable", ignore_index=True
    )
