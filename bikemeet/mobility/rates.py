"""How often a bike leaves each station, which turns steps into hours."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bikemeet.city.layovers import stays
from bikemeet.city.period import HOUR_SECONDS, Period
from bikemeet_ingest import TripData

DEFAULT_TRIPS_PER_BIKE = 4.0
MIN_STAYS = 10


@dataclass(frozen=True, eq=False)
class Rates:
    per_hour: NDArray[np.float64]
    """For each station, the departures an hour of one bike that stands there."""
    log_error: NDArray[np.float64]
    source: str
    trips_per_bike: float
    note: str

    def describe(self) -> dict[str, object]:
        return {"source": self.source, "trips_per_bike": self.trips_per_bike, "note": self.note}


def departure_rates(data: TripData, period: Period | None, trips_per_bike: float | None) -> Rates:
    """Use ``trips_per_bike`` a day if it is given, else what bike ids show, else a default."""
    if trips_per_bike is None and period and (measured := _measured(data, period)):
        return measured
    assumed = trips_per_bike or DEFAULT_TRIPS_PER_BIKE
    note = f"Hours assume that every bike makes {assumed:g} trips a day, wherever it stands."
    if trips_per_bike is None:
        note += " No bike ids show the real figure; give it with --trips-per-bike."
    stations = len(data.stations)
    return Rates(np.full(stations, assumed / 24), np.zeros(stations), "assumed", assumed, note)


def _measured(data: TripData, period: Period) -> Rates | None:
    """Return one over the mean stay at each station, or None if too few stays were seen."""
    count, seconds, squares = totals = np.zeros((3, len(data.stations)))
    for batch in stays(data, period):
        length = (batch["until"] - batch["since"]).to_numpy(dtype=float)
        for power, total in enumerate(totals):
            total += np.bincount(batch["station"], length**power, len(total))
    seen = int(count.sum())
    if seen < MIN_STAYS or not seconds.any():
        return None
    per_day = 24 * HOUR_SECONDS * seen / float(seconds.sum())
    # One typical stay more for each station keeps those with few or none within reason.
    totals += totals.sum(axis=1, keepdims=True) / seen
    mean = seconds / count
    log_error = np.sqrt(np.maximum(squares / count - mean**2, 0) / count) / mean
    note = (
        f"Hours rest on {seen:,} stays of a bike at a station, from bike ids: "
        f"{per_day:.1f} trips a day for a standing bike."
    )
    return Rates(HOUR_SECONDS / mean, log_error, "bike_ids", per_day, note)
