"""How often the 90% intervals hold the truth, on trips drawn from a known chain.

python -m benchmarks.intervals
"""

import os
from pathlib import Path

import numpy as np
import pandas as pd

from bikemeet import Walker, Walkers
from bikemeet.mobility.chains import BikeChain
from bikemeet.mobility.encounters import Motion, encounter_table, find_encounters
from bikemeet.mobility.intervals import log_interval
from bikemeet.mobility.rates import even_rates
from bikemeet_ingest import read_trips
from bikemeet_ingest.networks import find_networks


def coverage(transitions, *, trips, samples, start=(), seed=0):
    """Return the share of intervals that cover, for OD-rank and for two and three bikes."""
    rng, size = np.random.default_rng(seed), len(transitions)
    walker = Walker(transitions)
    od_rank = walker.stationary.to_numpy()
    truth = {"od_rank": od_rank}
    for bikes in (2, 3):
        times = Walkers([walker] * bikes).encounter_times(list(start[:bikes]) or None)
        truth[bikes] = times.to_numpy()
    stations = pd.DataFrame({"id": range(size), "name": "", "network": 1, "few_trips": False})
    motion, rates = Motion("sync", None), even_rates(size)
    hits = {name: [] for name in truth}
    for _ in range(samples):
        counts = rng.multinomial(trips, (od_rank[:, None] * transitions).ravel())
        origin, dest = np.divmod(np.flatnonzero(counts), size)
        od = pd.DataFrame({"origin": origin, "dest": dest, "count": counts[counts > 0]})
        chain = BikeChain(find_networks(od, size)[0])
        low, high = log_interval(chain.od_rank, chain.od_rank_log_error)
        hits["od_rank"].extend((low <= od_rank[chain.rows]) & (od_rank[chain.rows] <= high))
        found = find_encounters([chain], counts=[2, 3], motion=motion, rates=rates, starts=[*start])
        table = encounter_table(stations, found, motion, rates)
        for bikes, rows in table.groupby("bikes"):
            true = truth[bikes][rows["id"].astype(int)]
            hits[bikes].extend((rows["low"] <= true) & (true <= rows["high"]))
    return [float(np.mean(covered)) for covered in hits.values()]


def main():
    data = Path(os.environ["BIKEMEET_REAL_DATA"])
    print("| true chain | trips drawn | samples | OD-rank | 2 bikes | 3 bikes |")
    print("|---|--:|--:|--:|--:|--:|")
    for title, folder, trips, samples in (
        ("Jersey City 2024", "citibike/jc-2024", 2_000, 200),
        ("Jersey City 2024", "citibike/jc-2024", 100_000, 200),
        ("Pittsburgh 2016", "pittsburgh", 5_000, 200),
        ("New York, May 2017", "citibike/od-201705", 200_000, 20),
    ):
        with read_trips([data / folder]) as read:
            transitions = find_networks(read.od, len(read.stations))[0].transition_matrix()
        shares = " | ".join(
            f"{share:.1%}" for share in coverage(transitions, trips=trips, samples=samples)
        )
        print(f"| {title}, {len(transitions)} stations | {trips:,} | {samples} | {shares} |")


if __name__ == "__main__":
    main()
