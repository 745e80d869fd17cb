"""How soon real pairs of bikes meet, beside what the model of independent walkers predicts."""

from contextlib import suppress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.city.layovers import whereabouts
from bikemeet.city.period import DAY_SECONDS, Period
from bikemeet.engine import ChainError
from bikemeet.mobility.chains import BikeChain
from bikemeet.mobility.rates import departure_rates
from bikemeet_ingest import TripData
from bikemeet_ingest.networks import find_networks

Integers = NDArray[np.int64]

SPANS = {"a day": 1, "a week": 7, "four weeks": 28}
MOMENTS, PAIRS_AT_A_MOMENT = 200, 30
FEWEST_PAIRS = 100
_COLUMNS = {"within": str, "days": int, "pairs": int, "predicted": float, "observed": float}


def pair_shares(data: TripData, period: Period) -> pd.DataFrame:
    """Return the share of pairs of bikes that meet within each span, in the busiest network.

    A pair is two bikes that stand at different stations at a random moment, and it meets when both
    stand at one. The prediction is continuous mode's, at the rates of the same trips, for bikes
    that start apart in equilibrium. A span that the files are too short for has no row.
    """
    rates, rows = departure_rates(data, period, None), []
    if rates.source == "measured" and (
        networks := find_networks(_tracked_od(data), len(data.stations))
    ):
        seen = pd.concat(whereabouts(data, period))
        history = _History(seen[seen["station"].isin(networks[0].rows)])
        bikes = BikeChain(networks[0]).bikes(2, "continuous", rates)
        tracked = np.isin(_month(period.covered), _month(seen["until"].to_numpy() // DAY_SECONDS))
        # Bikes that are nearly always at one station have no prediction.
        with suppress(ChainError):
            for within, days in SPANS.items():
                met = history.meet(_moments(period.covered[tracked], days), days * DAY_SECONDS)
                if len(met) >= FEWEST_PAIRS:
                    predicted = bikes.first_meeting_cdf(None, 24 * days)
                    rows.append((within, days, len(met), predicted, met.mean()))
    return pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS)


def _tracked_od(data: TripData) -> pd.DataFrame:
    """Count the trips that have bike ids: the others may be of another year's stations."""
    ends = ["origin", "dest"]
    placed = (
        trips[trips["counted"] & (trips[ends] >= 0).all(axis=1)] for trips in data.bike_trips()
    )
    counts = pd.concat(trips.value_counts(ends) for trips in placed)
    return counts.groupby(level=ends).sum().reset_index()


def _month(days: Integers) -> Integers:
    return days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)


def _moments(covered: Integers, days: int) -> Integers:
    """Return random moments that the files follow for that many days, and one more.

    A stay shows only once the bike leaves again, so those of the last day are mostly unseen.
    """
    followed = covered[np.isin(covered + days + 1, covered)]
    unbroken = np.searchsorted(covered, followed + days + 1) - np.searchsorted(covered, followed)
    if not len(first_days := followed[unbroken == days + 1]):
        return np.zeros(0, dtype=np.int64)
    random = np.random.default_rng(days)
    seconds = random.integers(DAY_SECONDS, size=MOMENTS)
    return np.asarray(random.choice(first_days, MOMENTS) * DAY_SECONDS + seconds)


class _History:
    """Stays, sorted so that those of one bike, or of one bike at one station, are found at once."""

    def __init__(self, stays: pd.DataFrame) -> None:
        stays = stays[stays["until"] > stays["since"]]
        stays = stays.assign(bike=pd.factorize(stays["bike"], sort=True)[0])
        self._origin = int(stays["since"].to_numpy().min(initial=2**62))
        self._length = int(stays["until"].to_numpy().max(initial=self._origin)) - self._origin + 2
        self._bike, self._station, self._since, self._until = (
            stays.sort_values(["bike", "until"])[["bike", "station", "since", "until"]]
            .to_numpy(dtype=np.int64)
            .T.copy()
        )
        self._stations = int(self._station.max(initial=0)) + 1
        self._by_bike = self._key(self._bike, self._until)
        by_place = self._key(self._bike * self._stations + self._station, self._until)
        self._order = np.argsort(by_place)
        self._by_place = by_place[self._order]

    def meet(self, moments: Integers, seconds: int) -> NDArray[np.bool_]:
        """Say of some pairs that stood apart at the moments whether they met within that time."""
        random = np.random.default_rng(0)
        met = [np.zeros(0, dtype=bool)]
        for moment in moments.tolist():
            if len(standing := np.flatnonzero((self._since <= moment) & (moment < self._until))):
                one, other = random.choice(standing, (2, PAIRS_AT_A_MOMENT))
                apart = self._station[one] != self._station[other]
                met.append(self._meet(one[apart], other[apart], moment + seconds))
        return np.concatenate(met)

    def _meet(self, one: Integers, other: Integers, end: int) -> NDArray[np.bool_]:
        """Match each stay of one bike, from the given one on, with the other's next stay there."""
        bikes = self._bike[one]
        last = np.searchsorted(self._by_bike, self._key(bikes, np.full(len(one), end)))
        counts = np.minimum(last + 1, np.searchsorted(self._bike, bikes, "right")) - one
        pair = np.repeat(np.arange(len(one)), counts)
        own = one[pair] + np.arange(len(pair)) - np.repeat(counts.cumsum() - counts, counts)
        partner, station = self._bike[other][pair], self._station[own]
        # Both stood apart until the later of their first stays began, and so did not meet before.
        since = np.maximum(self._since[own], self._since[other][pair])
        found = np.searchsorted(
            self._by_place, self._key(partner * self._stations + station, since), "right"
        )
        theirs = self._order[np.minimum(found, len(self._order) - 1)]
        there = (self._bike[theirs] == partner) & (self._station[theirs] == station)
        together = np.maximum(since, self._since[theirs])
        meets = there & (together < np.minimum(self._until[own], self._until[theirs]))
        return np.bincount(pair[meets & (together <= end)], minlength=len(one)) > 0

    def _key(self, groups: Integers, times: Integers) -> Integers:
        return groups * self._length + np.minimum(times - self._origin, self._length - 1)
