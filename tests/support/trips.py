"""Small trip files whose every row a test chooses."""

from datetime import datetime, timedelta

import numpy as np
import pandas as pd

MONDAY = datetime(2024, 4, 1)
COLUMNS = ["origin", "dest", "start", "end", "bike"]


def trip(origin, dest, day=0, hour=12.0, bike=None):
    """A ride of one minute between stations numbered from 0."""
    start = MONDAY + timedelta(days=int(day), seconds=round(3600 * hour))
    return origin, dest, start, start + timedelta(minutes=1), bike


def write_trips(path, trips, *, prefix="S"):
    """Write trips between stations S0, S1, ..., which lie due north of each other, 0.01° apart."""
    table = pd.DataFrame(trips, columns=COLUMNS)
    columns = {"started_at": table["start"], "ended_at": table["end"]}
    for side, station in (("start", table["origin"]), ("end", table["dest"])):
        columns |= {
            f"{side}_station_id": prefix + station.astype(str),
            f"{side}_station_name": "Stop " + station.astype(str),
            f"{side}_lat": 45 + 0.01 * station,
            f"{side}_lng": 7.0,
        }
    if table["bike"].notna().any():
        columns["bike_id"] = table["bike"]
    pd.DataFrame(columns).to_csv(path, index=False)
    return path


def trips_of(counts, *, days=14, first_day=0, seed=0):
    """Return as many trips between each pair as ``counts`` says, at random times."""
    rng = np.random.default_rng(seed)
    return [
        trip(origin, dest, first_day + rng.integers(days), rng.uniform(6, 22))
        for (origin, dest), count in np.ndenumerate(counts)
        for _ in range(count)
    ]


def wandering_bikes(transitions, rates, *, bikes, days, seed=0):
    """Simulate bikes that leave each station at its hourly rate, and that no truck touches."""
    rng = np.random.default_rng(seed)
    trips = []
    for bike in range(bikes):
        station, hour = bike % len(transitions), 0
        while (hour := hour + rng.exponential(1 / rates[station])) < 24 * days:
            dest = rng.choice(len(transitions), p=transitions[station])
            trips.append(trip(station, dest, hour=hour, bike=bike + 1))
            station, hour = dest, hour + 1 / 60
    return trips
