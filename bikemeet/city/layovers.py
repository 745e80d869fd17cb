"""What bike ids show between one trip of a bike and its next."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.city.period import DAY_SECONDS, Period
from bikemeet_ingest import TripData

UNKNOWN = -1


def _layovers(data: TripData) -> Iterator[pd.DataFrame]:
    """Yield where and when each bike was left, and where and when it was next taken."""
    for trips in data.bike_trips():
        before, after = trips.iloc[:-1].reset_index(), trips.iloc[1:].reset_index()
        yield pd.DataFrame(
            {
                "left_at": before["dest"],
                "since": before["end"],
                "taken_at": after["origin"],
                "until": after["start"],
                "counted": after["counted"],
            }
        )[before["bike"] == after["bike"]]


def count_relocations(data: TripData) -> NDArray[np.int64]:
    """Return each station's removals plus deliveries: bikes taken elsewhere than they were left."""
    work = np.zeros(len(data.stations), dtype=np.int64)
    for layovers in _layovers(data):
        ends = layovers.loc[layovers["left_at"] != layovers["taken_at"], ["left_at", "taken_at"]]
        stations = ends.to_numpy().ravel()
        work += np.bincount(stations[stations != UNKNOWN], minlength=len(work))
    return work


def stays(data: TripData, period: Period) -> Iterator[pd.DataFrame]:
    """Yield station, since and until for each time a bike stood at one station between two trips.

    A stay that spans a gap between files is left out, since the bike was ridden unseen.
    """
    for layovers in _layovers(data):
        first, last = (layovers[end].to_numpy() // DAY_SECONDS for end in ("since", "until"))
        seen = np.searchsorted(period.covered, last) - np.searchsorted(period.covered, first)
        stood = (layovers["left_at"] == layovers["taken_at"]) & (layovers["left_at"] != UNKNOWN)
        whole = (layovers["until"] >= layovers["since"]) & (seen == last - first)
        kept = layovers[stood & whole & layovers["counted"]]
        yield kept[["left_at", "since", "until"]].rename(columns={"left_at": "station"})
