"""What the docks' forecast adds to the replay in a city like New York in summer, beside SciPy.

python -m benchmarks.docks
"""

import tempfile
import time
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
from scipy.linalg import expm

from bikemeet.city.extent import in_system
from bikemeet.city.period import Period
from bikemeet.docks import DockOptions
from bikemeet.rebalancing import forecast_stations, need_alone
from bikemeet_ingest import read_trips

STATIONS, DAYS, TRIPS_A_DAY = 2000, 21, 160_000
SAMPLE = 40


def write_city(path):
    """Commuters ride from the homes in the morning, and back to them in the evening."""
    rng = np.random.default_rng(0)
    trips = DAYS * TRIPS_A_DAY
    busy, homes = rng.gamma(0.8, size=STATIONS) + 0.02, rng.beta(3, 3, STATIONS)
    home, work = (rng.choice(STATIONS, trips, p=p / p.sum()) for p in busy * [homes, 1 - homes])
    evening = rng.random(trips) < 0.5
    hour = np.where(evening, rng.normal(18, 2.5, trips), rng.normal(9.5, 2.5, trips)) % 24
    start = pd.Timestamp("2024-07-01") + pd.to_timedelta(
        np.round(3600 * (24 * rng.integers(DAYS, size=trips) + hour)), unit="s"
    )
    table = {"started_at": start, "ended_at": start + pd.Timedelta(minutes=12)}
    for side, station in (("start", (work, home)), ("end", (home, work))):
        number = np.where(evening, *station)
        table |= {
            f"{side}_station_id": number + 1,
            f"{side}_lat": 40.6 + 0.003 * (number // 40),
            f"{side}_lng": -74 + 0.004 * (number % 40),
        }
    duckdb.from_df(pd.DataFrame(table)).write_parquet(str(path))
    return path


def processor_seconds(job, repeats=2):
    seconds = []
    for _ in range(repeats):
        began = time.process_time()
        result = job()
        seconds.append(time.process_time() - began)
    return min(seconds), result


def hourly_exponentials(forecast):
    """Only the matrices of two kinds of day at two sizes, for a sample of the stations."""
    rates = forecast.hourly[["departures", "arrivals"]].to_numpy().reshape(-1, 24, 2)
    for docks, day in zip(forecast.docks["docks"][:SAMPLE], rates, strict=False):
        for size in (docks, docks, docks + 1, docks + 1):
            for down, up in day:
                moves = up * np.eye(size + 1, k=1) + down * np.eye(size + 1, k=-1)
                expm(moves - np.diag(moves.sum(axis=1)))


def main():
    print("| stations | mean docks | the forecast adds | `scipy.linalg.expm` alone | ratio |")
    print("|--:|--:|--:|--:|--:|")
    with (
        tempfile.TemporaryDirectory() as folder,
        read_trips([write_city(Path(folder) / "trips.parquet")]) as data,
    ):
        replay, _ = processor_seconds(lambda: need_alone(data, Period.of(data)))
        for docks in (None, 35):
            both, forecast = processor_seconds(
                lambda docks=docks: forecast_stations(
                    data, in_system(data), docks=DockOptions(docks)
                )
            )
            peer, _ = processor_seconds(lambda made=forecast: hourly_exponentials(made), 1)
            own, peer = both - replay, peer * STATIONS / SAMPLE
            print(
                f"| {len(forecast.docks):,} | {forecast.docks['docks'].mean():.0f} | {own:.2f} s | "
                f"{peer:.0f} s | {peer / own:.0f} |"
            )


if __name__ == "__main__":
    main()
