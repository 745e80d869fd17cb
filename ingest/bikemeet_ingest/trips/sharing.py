"""Hand the trip ends of closed stations to open ones, in whole trips and evenly over time."""

import itertools
import math
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.trips.sorting import Integers

Shares = Mapping[int, Mapping[int, float]]

_numbers = itertools.count()


def check_shares(shares: Shares) -> None:
    for weights in shares.values():
        if shares.keys() & weights.keys():
            raise ValueError("trips cannot be sent to a station that is itself closed")
        values = weights.values()
        if not (any(values) and all(0 <= weight < math.inf for weight in values)):
            raise ValueError("a closed station needs open ones with positive shares")


def share_trips(database: Database, table: str, shares: Shares) -> str:
    """Create a view like the table of trips, with the ends moved; return its name."""
    view = f"shared_{next(_numbers)}"
    database.load(f"{view}_closed", pd.DataFrame({"station": list(shares)}, dtype=np.int32))
    database.run(sql("closed_trips", trips=table, view=view))
    query = f"SELECT number, origin, dest, selected, trips::BIGINT AS trips FROM {view}_before"
    rows = database.run(query).df()
    for closed, weights in sorted(shares.items()):
        rows = _shared(rows.sort_values(["number", "origin", "dest"]), closed, weights)
    database.load(f"{view}_after", rows.drop(columns="selected"))
    database.run(sql("shared_trips", trips=table, view=view))
    return view


def _shared(rows: pd.DataFrame, closed: int, weights: Mapping[int, float]) -> pd.DataFrame:
    leaves, arrives = rows["origin"] == closed, rows["dest"] == closed
    counted = rows["selected"] & (rows["origin"] >= 0) & (rows["dest"] >= 0)
    pieces = []
    # Each kind of trip is dealt on its own, so that the shares hold under the filters too.
    for (from_closed, to_closed, _), group in rows.groupby([leaves, arrives, counted]):
        ends = ["origin"] * bool(from_closed) + ["dest"] * bool(to_closed)
        if not ends:
            pieces.append(group)
            continue
        for station, trips in _dealt(group["trips"].to_numpy(), weights):
            pieces.append(group.assign(trips=trips, **dict.fromkeys(ends, station))[trips > 0])
    return pd.concat(pieces or [rows], ignore_index=True)


def _dealt(trips: Integers, weights: Mapping[int, float]) -> Iterator[tuple[int, Integers]]:
    """Yield each station's part of each row, so that its running total follows its share.

    Each station in turn takes its rounded share of the running total that the others left.

    >>> [part.tolist() for _, part in _dealt(np.array([1, 1, 1, 9]), {7: 2, 8: 1})]
    [[1, 0, 1, 6], [0, 1, 0, 3]]
    """
    stations = sorted((s for s in weights if weights[s]), key=lambda s: (-weights[s], s))
    left = trips.cumsum()
    for rank, station in enumerate(stations):
        share = weights[station] / sum(weights[other] for other in stations[rank:])
        taken = np.floor(left * share + 0.5).astype(np.int64)
        left = left - taken
        yield station, np.diff(taken, prepend=0)
