"""The engine beside one eigendecomposition, the paper's own sum and a product-chain solver.

python -m benchmarks.engine [--repeats N]

Each time is the best of the repeats, and runs from the plain matrix to the finished result.
"""

import argparse
import os
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
from deeptime.markov.tools.analysis import mfpt
from scipy.sparse.csgraph import connected_components

from benchmarks.timing import timed
from bikemeet import Walkers
from bikemeet_ingest import read_trips
from bikemeet_ingest.networks import find_networks


def trip_counts(folder):
    with read_trips([Path(os.environ["BIKEMEET_REAL_DATA"], "citibike", folder)]) as trips:
        return find_networks(trips.od, len(trips.stations))[0].counts.toarray()


def busiest(counts, stations=None):
    """Return W of the busiest stations, less any that the others do not link both ways."""
    kept = np.sort(np.argsort(-counts.sum(axis=1), kind="stable")[:stations])
    counts = counts[np.ix_(kept, kept)]
    _, group = connected_components(counts, connection="strong")
    linked = group == np.bincount(group).argmax()
    counts = counts[np.ix_(linked, linked)]
    return counts / counts.sum(axis=1, keepdims=True)


def peak_megabytes(job):
    """Return the most memory that the job's arrays held at once."""
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def decompose(matrix):
    values, right = np.linalg.eig(matrix)
    return values, right, np.linalg.inv(right)


def encounters(matrix, count, mode="sync", rates=None, start=None):
    """Return the mean times at all stations, having also computed their spread."""
    walkers = Walkers([matrix] * count, mode, rates=None if rates is None else [rates] * count)
    walkers.encounter_sd(start)
    return walkers.encounter_times(start).to_numpy()


def medians(matrix, count, mode="sync", rates=None, start=None):
    walkers = Walkers([matrix] * count, mode, rates=None if rates is None else [rates] * count)
    return walkers.encounter_quantile(0.5, start)


def papers_sum(matrix):
    """Return three walkers' times from stationary starts: N^3 terms a station, on BLAS."""
    values, right, left = decompose(matrix)
    weights, one = right * left.T, np.argmax(values.real)
    total = 0
    for mode, value in enumerate(values):
        decay = 1 - value * np.outer(values, values)
        if mode == one:
            decay[one, one] = np.inf
        total += weights[:, mode] * ((weights @ (1 / decay)) * weights).sum(axis=1)
    return 1 + total.real / weights[:, one].real ** 3


def product_chain(matrix):
    """Return two walkers' times from the first two stations: a solve for each target."""
    joint, size = np.kron(matrix, matrix), len(matrix)
    return np.array([mfpt(joint, station * (size + 1))[1] for station in range(size)])


def print_table(title, headers, rows):
    print(f"\n{title}\n\n| {' | '.join(headers)} |\n|---|{'--:|' * (len(headers) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def beside_one_decomposition(matrix, repeats):
    peer, _ = timed(partial(decompose, matrix), repeats)
    yield "numpy `eig` + `inv`", f"{peer:.2f}", "1", "", "", ""
    rates = np.random.default_rng(0).permutation(np.geomspace(1, 1000, len(matrix)))
    cases = {
        "sync, R = 3": (3, "sync", None, None),
        "sync, R = 10": (10, "sync", None, None),
        "sync, R = 3, given starts": (3, "sync", None, range(3)),
        "async, R = 3": (3, "async", None, None),
        "async, R = 3, given starts": (3, "async", None, range(3)),
        "continuous, R = 3, one rate": (3, "continuous", 1, None),
        "continuous, R = 3, rates 1 to 1,000": (3, "continuous", rates, None),
    }
    jobs = {
        name: (partial(encounters, matrix, *case), partial(medians, matrix, *case))
        for name, case in cases.items()
    }
    jobs["first meeting anywhere, sync, R = 2"] = (
        lambda: Walkers([matrix] * 2).first_meeting([0, 1]),
        lambda: Walkers([matrix] * 2).first_meeting_quantile([0, 1], 0.5),
    )
    for name, (mean, median) in jobs.items():
        (seconds, _), (for_median, _) = timed(mean, repeats), timed(median, repeats)
        cells = f"{seconds:.2f}", f"{seconds / peer:.2f}", f"{peak_megabytes(mean):.0f}"
        yield name, *cells, f"{for_median:.2f}", f"{for_median / seconds:.2f}"


def beside_other_methods(counts, repeats):
    for name, method, stations, ours in (
        ("the paper's sum, R = 3", papers_sum, 421, partial(encounters, count=3)),
        ("deeptime's `mfpt`, R = 2", product_chain, 60, partial(encounters, count=2, start=[0, 1])),
    ):
        matrix = busiest(counts, stations)
        theirs, expected = timed(partial(method, matrix))
        seconds, times = timed(partial(ours, matrix), repeats)
        cells = f"{theirs:.1f}", f"{seconds:.3f}", f"{theirs / seconds:,.0f}"
        yield name, str(len(matrix)), *cells, f"{abs(times / expected - 1).max():.0e}"


def growth(counts, walker_counts, repeats):
    for stations in (250, 500, 1000, None):
        matrix = busiest(counts, stations)
        for mode in ("sync", "async"):
            jobs = (partial(encounters, matrix, n, mode, start=range(n)) for n in walker_counts)
            yield f"{len(matrix):,}, {mode}", *(f"{timed(job, repeats)[0]:.2f}" for job in jobs)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=2)
    repeats = parser.parse_args().repeats
    february, walker_counts = trip_counts("od-202502"), (2, 3, 5, 10, 20)
    print_table(
        f"Mean and spread at all {len(february):,} stations of New York, February 2025:",
        ["job", "seconds", "ratio", "peak MB of arrays", "medians, seconds", "over means"],
        beside_one_decomposition(busiest(february), repeats),
    )
    print_table(
        "Other methods, on the busiest stations of New York, May 2017:",
        [
            "method",
            "stations",
            "its seconds",
            "ours",
            "times faster",
            "largest relative difference",
        ],
        beside_other_methods(trip_counts("od-201705"), repeats),
    )
    print_table(
        "Seconds by stations and walkers, each walker from a station of its own:",
        ["stations, mode", *(f"R = {count}" for count in walker_counts)],
        growth(february, walker_counts, repeats),
    )


if __name__ == "__main__":
    main()
