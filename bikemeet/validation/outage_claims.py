"""Hold the first screen's two claims against later days: the hours named, and the riders lost."""

import numpy as np
from numpy.typing import NDArray

from bikemeet.city.period import Period, to_date
from bikemeet.docks.hours import likely
from bikemeet.docks.measured import measure
from bikemeet.rebalancing import Forecast
from bikemeet.validation.outage_days import Days
from bikemeet.validation.scoring import rank_correlation
from bikemeet_ingest import TripData

Floats = NDArray[np.float64]


def share_in_named_hours(chances: Floats, real: Floats) -> float | None:
    """Return how often stations really were out in the hours that the forecast names."""
    named = np.array([likely(station) for station in chances]) & ~np.isnan(real)
    return float(real[named].mean()) if named.any() else None


def riders_lost(
    data: TripData, later: Days, earlier: TripData, forecast: Forecast, kept: NDArray[np.bool_]
) -> dict[str, float] | None:
    """Set ``turned_away_per_day`` beside the losses that status shows, for each 100 departures.

    None if the later days have no trips, which the measured losses rest on.
    """
    period = Period.of(earlier)
    if forecast.docks is None or not (period and np.isin(later, data.calendar["day"]).all()):
        return None
    part = data.between(to_date(later[0]), to_date(later[-1]))
    measured = measure(part, Period.of(part))
    if measured is None or measured.outages is None:
        return None
    lost = measured.outages.set_index("id")[["lost_departures_per_day", "lost_returns_per_day"]]
    said = earlier.stations.join(forecast.docks["turned_away_per_day"])[kept].set_index("id")
    both = said.assign(
        lost=lost.sum(axis="columns", skipna=False),
        later=part.stations.set_index("id")["departures"],
    ).dropna(subset=["turned_away_per_day", "lost", "later"])
    if not both["later"].sum():
        return None
    total = both[["turned_away_per_day", "departures", "lost", "later"]].sum()
    return {
        "forecast": float(
            100 * total["turned_away_per_day"] * len(period.days) / total["departures"]
        ),
        "measured": float(100 * total["lost"] * len(later) / total["later"]),
        "correlation": rank_correlation(both["turned_away_per_day"], both["lost"]),
        "trips_correlation": rank_correlation(both["departures"] + both["arrivals"], both["lost"]),
    }
