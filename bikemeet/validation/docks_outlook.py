"""Hold the outlook against what an archive of status shows three hours later."""

from datetime import date, timedelta

import numpy as np

from bikemeet.city.extent import in_system
from bikemeet.city.period import HOUR_SECONDS, Period
from bikemeet.docks.ahead import chances_ahead, riders_ahead
from bikemeet.docks.demand import count_demand
from bikemeet.docks.measured import measure, samples
from bikemeet.docks.model import Model
from bikemeet.docks.sizes import known_sizes
from bikemeet_ingest import TripData

WITHIN = 3
STARTS = np.arange(5, 21)
"""The hours of each day from which an outlook is made."""
MIN_DEPARTURES = 30


def backtest_outlook(earlier: TripData, first: date, last: date) -> dict[str, float | None]:
    """Score outlooks made from the trips of ``earlier``, on the days from first to last.

    Returns the Brier score of the chances of empty and of full, each over that of two rules:
    ``unchanged`` (the station stays as it is) and ``usual`` (its share for the hour, in the earlier
    days). Below 1 the outlook is better; None where the rule never erred or nothing was seen.
    """
    period = Period.of(earlier)
    measured = measure(earlier, period)
    errors = np.zeros((3, 2))
    if period and measured:
        known = known_sizes(earlier, in_system(earlier), measured, None)
        rates = Model.of(earlier, count_demand(earlier, period), known).rates
        usual = np.stack([measured.empty_seen, measured.full_seen])
        busy = (earlier.stations["departures"] >= MIN_DEPARTURES).to_numpy()
        for day in (first + timedelta(days) for days in range((last - first).days + 1)):
            times, bikes, free = samples(earlier, day, day, minutes=HOUR_SECONDS // 60)
            levels = np.stack([bikes, free]).astype(np.int64)
            now, later = levels[..., STARTS], levels[..., STARTS + WITHIN]
            share = usual[..., STARTS + WITHIN]
            seen = ((now >= 0) & (later >= 0) & ~np.isnan(share)).all(axis=0) & busy[:, None]
            riders = np.array([riders_ahead(rates, time, WITHIN) for time in times[STARTS]])
            steps = list(riders.transpose(1, 2, 0, 3)[:, seen])
            chances = np.array(chances_ahead(steps, *now[:, seen]))
            forecasts = np.array([chances, now[:, seen] == 0, share[:, seen]])
            errors += ((forecasts - (later[:, seen] == 0)) ** 2).sum(axis=-1)
    return {
        f"{way}_over_{rule}": float(own / other) if other else None
        for rule, others in (("unchanged", errors[1]), ("usual", errors[2]))
        for way, own, other in zip(("empty", "full"), errors[0], others, strict=True)
    }
