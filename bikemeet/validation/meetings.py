"""The rate of meetings that continuous time predicts, beside the one that bike ids show."""

import numpy as np
import pandas as pd

from bikemeet.city.layovers import stays
from bikemeet.city.period import HOUR_SECONDS, Period
from bikemeet.mobility.chains import BikeChain
from bikemeet.mobility.rates import departure_rates
from bikemeet_ingest import TripData


def no_meetings() -> pd.DataFrame:
    return pd.DataFrame(columns=["predicted", "observed"], dtype=float)


def count_meetings(data: TripData, period: Period, chain: BikeChain) -> pd.DataFrame:
    """Return the ``predicted`` and ``observed`` meetings at each station of a network.

    A bike that docks meets each bike standing there. With a share p of a bike's time spent at a
    station and a departure rate q, a pair of independent bikes meets there 2 p^2 q times an hour.
    Both figures cover only the stays whose start and end were seen, so not bikes that trucks took.
    """
    rates = departure_rates(data, period, None)
    if rates.source != "measured":
        return no_meetings()
    seen = pd.concat(stays(data, period))
    seen = seen[seen["station"].isin(chain.rows) & (seen["until"] > seen["since"])]
    # Stations are laid end to end in time, so that one sweep serves all.
    offset = seen["station"].to_numpy(dtype=np.int64) << 36
    since, until = (np.sort(offset + seen[end].to_numpy()) for end in ("since", "until"))
    standing = np.arange(len(since)) - np.searchsorted(until, since, "right")
    observed = np.bincount(since >> 36, standing, len(data.stations))

    hours = 24 * len(period.covered)
    fleet = (until - since).sum() / HOUR_SECONDS / hours
    per_hour = rates.per_hour[chain.rows]
    share = chain.od_rank / per_hour / (chain.od_rank / per_hour).sum()
    predicted = fleet * max(fleet - 1, 0) * share**2 * per_hour * hours
    ids = data.stations["id"].iloc[chain.rows]
    return pd.DataFrame({"predicted": predicted, "observed": observed[chain.rows]}, ids)
