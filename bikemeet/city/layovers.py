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
                "bike": before["bike"],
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


def whereabouts(data: TripData, period: Period) -> Iterator[pd.DataFrame]:
    """Yield bike, station, since and until for each bike's place between two trips.

    When a truck took a bike is unknown, so it counts as where it was left until it is ridden again.
    A wait that spans a gap between files is left out, since the bike was ridden unseen.
    """
    for layovers in _layovers(data):
        first, last = (layovers[end].to_numpy() // DAY_SECONDS for end in ("since", "until"))
        seen = np.searchsorted(period.covered, last) - np.searchsorted(period.covered, first)
        whole = (layovers["until"] >= layovers["since"]) & (seen == last - first)
        kept = layovers[whole & (layovers["left_at"] != UNKNOWN)]
        yield kept.rename(columns={"left_at": "station"})


def stays(data: TripData, period: Period, *, uncounted: bool = False) -> Iterator[pd.DataFrame]:
    """Yield those of the ``whereabouts`` in which the bike stood at one station throughout.

    A stay that ends in a trip which is not ``counted`` is left out, unless ``uncounted`` is true.
    """
    for waits in whereabouts(data, period):
        yield waits[(waits["station"] == waits["taken_at"]) & (waits["counted"] | uncounted)]
