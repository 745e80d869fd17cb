"""How often a bike leaves each station, which turns steps into hours and days."""

from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from bikemeet.city.layovers import stays
from bikemeet.city.period import HOUR_SECONDS, Period
from bikemeet_ingest import TripData

DEFAULT_TRIPS_PER_BIKE = 4.0
MIN_STAYS = 10
MONTH_DAYS = 30


@dataclass(frozen=True, eq=False)
class Rates:
    per_hour: NDArray[np.float64]
    """For each station, the departures an hour of one bike that stands there."""
    log_error: NDArray[np.float64]
    source: Literal["measured", "given", "assumed"]
    trips_per_bike: float
    stays: int = 0
    """How many stays of a bike at a station a measured pace rests on."""
    some_trips: bool = False
    """Whether it counts only the trips of chosen hours, days or riders."""

    def at(self, rows: NDArray[np.intp]) -> Self:
        return replace(self, per_hour=self.per_hour[rows], log_error=self.log_error[rows])

    def describe(self) -> dict[str, object]:
        """Return the summary's ``rates``, on which the hours of continuous mode rest."""
        source = "bike_ids" if self.source == "measured" else "assumed"
        return {
            "source": source,
            "trips_per_bike": self.trips_per_bike,
            "note": self._note("Hours"),
        }

    def pace(self) -> dict[str, object]:
        """Return the summary's ``pace``, on which days and monthly chances rest in any mode."""
        trips = f"{self._trips()} a bike a day"
        phrases = {
            "measured": f"at the {trips} that bike ids show",
            "given": f"at the given {trips}",
            "assumed": f"at an assumed {trips}",
        }
        return {
            "trips_per_bike": self.trips_per_bike,
            "source": self.source,
            "month_days": MONTH_DAYS,
            "phrase": phrases[self.source],
            "note": self._note("Days"),
        }

    def _trips(self) -> str:
        number = format(self.trips_per_bike, ".2g" if self.source == "measured" else "g")
        return f"{float(number):g} {'chosen ' * self.some_trips}trip{'s' * (number != '1')}"

    def _note(self, times: str) -> str:
        if self.source == "measured":
            return (
                f"{times} rest on {self.stays:,} stays of a bike at a station, from bike ids: "
                f"{self._trips()} a day for a standing bike."
            )
        note = f"{times} assume that every bike makes {self._trips()} a day, wherever it stands."
        if self.source == "assumed":
            note += " No bike ids show the real figure; give it with --trips-per-bike."
        return note


def departure_rates(data: TripData, period: Period | None, trips_per_bike: float | None) -> Rates:
    """Use ``trips_per_bike`` a day if it is given, else what bike ids show, else a default."""
    measurable = trips_per_bike is None and data.has_bike_ids
    if measurable and period and (measured := _measured(data, period)):
        return measured
    return even_rates(len(data.stations), trips_per_bike)


def even_rates(stations: int, trips_per_bike: float | None = None) -> Rates:
    """Return the rates of bikes that leave every station alike."""
    pace = float(trips_per_bike or DEFAULT_TRIPS_PER_BIKE)
    source: Literal["given", "assumed"] = "given" if trips_per_bike else "assumed"
    return Rates(np.full(stations, pace / 24), np.zeros(stations), source, pace)


def _measured(data: TripData, period: Period) -> Rates | None:
    """Return each station's departures for an hour of standing, or None if too few were seen.

    Where only some hours, days or riders are chosen, a bike waits for such a trip all the time
    that it stands, so the stays that end otherwise add their length and no departure.
    """
    filters = data.filters
    some_trips = bool(filters.hours or filters.days or filters.rider)
    count, seconds, squares, departures = totals = np.zeros((4, len(data.stations)))
    for batch in stays(data, period, uncounted=some_trips):
        if some_trips and filters.bike_type:
            batch = batch[batch["bike"].isin(batch.loc[batch["counted"], "bike"])]
        length = (batch["until"] - batch["since"]).to_numpy(dtype=float)
        for total, values in zip(totals, (None, length, length**2, batch["counted"]), strict=True):
            total += np.bincount(batch["station"], values, len(total))
    seen, left = int(count.sum()), int(departures.sum())
    if left < MIN_STAYS or not seconds.any():
        return None
    per_day = 24 * HOUR_SECONDS * left / float(seconds.sum())
    # One typical departure more for each station keeps those with few or none within reason.
    totals += totals.sum(axis=1, keepdims=True) / left
    spread = np.maximum(squares * count / seconds**2 - 1, 0)
    log_error = np.sqrt((spread - 1) / count + 1 / departures)
    per_hour = HOUR_SECONDS * departures / seconds
    return Rates(per_hour, log_error, "measured", per_day, seen, some_trips)
