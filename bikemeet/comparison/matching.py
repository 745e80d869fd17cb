"""Finding each station of one report in another."""

import numpy as np
import pandas as pd

from bikemeet.city.geography import positions

SAME_DOCK_KM = 0.25


def ids_now(old: pd.DataFrame, new: pd.DataFrame) -> pd.Index:
    """Return each old station's id in the new report, which may have renumbered or reused ids.

    Two entries are one station if they share an id or a name and are not far apart. One that
    shares both is the same station even if it moved.
    """
    there, here = positions(old), positions(new)
    pairs = [_sharing(old, new, keys) for keys in (["id", "name"], ["name"], ["id"], ["any_id"])]
    candidates = pairs[0] + [
        (was, now)
        for rest in pairs[1:]
        for was, now in rest
        if not np.linalg.norm(there[was] - here[now]) > SAME_DOCK_KM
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
