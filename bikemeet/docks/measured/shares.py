"""Count the samples in which each station was empty or full, a day at a time."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from bikemeet.city.geography import WALK_KM, positions
from bikemeet.city.period import to_date
from bikemeet.docks.measured.sampling import samples
from bikemeet_ingest import TripData

Floats = NDArray[np.float64]

SAMPLE_MINUTES = 5
SAMPLES_AN_HOUR = 60 // SAMPLE_MINUTES
_MOST_DOCKS = 2_000


@dataclass(frozen=True, eq=False)
class Counts:
    """Samples by side (bikes, docks), station, day and hour.

    ``known`` have a level, ``out`` a level of 0, and ``all_out`` no known level above 0 within a
    short walk either. The rest are by station: the longest run of ``out`` on one side, in samples,
    the median of bikes plus free docks, and the measured stations within a short walk.
    """

    known: NDArray[np.uint8]
    out: NDArray[np.uint8]
    all_out: NDArray[np.uint8]
    longest: NDArray[np.int64]
    size: Floats
    neighbours: Floats


def count_samples(data: TripData, days: NDArray[np.int64], hours: NDArray[np.bool_]) -> Counts:
    """Sample these days. Only the chosen ``hours`` count toward the longest outage."""
    stations = len(data.stations)
    places = positions(data.stations)
    near = _within_a_walk(places)
    known, out, all_out = np.zeros((3, 2, stations, len(days), 24), np.uint8)
    longest, running = np.zeros((2, 2, stations), np.int64)
    sizes = np.zeros((stations, _MOST_DOCKS + 1), np.int64)
    chosen = np.repeat(hours, SAMPLES_AN_HOUR)
    for column, day in enumerate(days):
        _, bikes, docks = samples(data, to_date(day), to_date(day), SAMPLE_MINUTES)
        if column and day != days[column - 1] + 1:
            running[:] = 0
        for side, level in enumerate((bikes, docks)):
            is_out, has_help = level == 0, near @ (level > 0)
            for total, flags in ((known, level >= 0), (out, is_out), (all_out, is_out & ~has_help)):
                total[side, :, column] = flags.reshape(stations, 24, -1).sum(axis=2, dtype=np.uint8)
            runs = _runs(is_out & chosen, running[side])
            longest[side], running[side] = np.maximum(longest[side], runs.max(axis=1)), runs[:, -1]
        cells = (
            np.minimum(bikes + docks, _MOST_DOCKS) + sizes.shape[1] * np.arange(stations)[:, None]
        )
        np.add.at(sizes.ravel(), cells[docks >= 0], 1)
    neighbours = near @ known[0].any(axis=(1, 2)).astype(float)
    neighbours[np.isnan(places[:, 0])] = np.nan
    return Counts(known, out, all_out, longest.max(axis=0), _median(sizes), neighbours)


def share(part: NDArray[np.generic], whole: NDArray[np.generic]) -> Floats:
    """Divide, giving NaN where the whole is nothing."""
    return np.asarray(np.divide(part, whole, out=np.full(whole.shape, np.nan), where=whole != 0))


def _within_a_walk(places: Floats) -> "csr_array[np.bool_]":
    placed = np.flatnonzero(pd.notna(places[:, 0]))
    pairs = placed[KDTree(places[placed]).query_pairs(WALK_KM, output_type="ndarray")]
    ends = np.concatenate([pairs, pairs[:, ::-1]]).T
    return csr_array((np.ones(ends.shape[1], bool), (ends[0], ends[1])), (len(places),) * 2)


def _runs(flags: NDArray[np.bool_], before: NDArray[np.int64]) -> NDArray[np.int32]:
    """Return how long each flag has been up, going on from the runs ``before``.

    >>> _runs(np.array([[True, False, True, True]]), np.array([5])).tolist()
    [[6, 0, 1, 2]]
    """
    position = np.arange(flags.shape[1], dtype=np.int32)
    last_down = np.where(flags, (-1 - before[:, None]).astype(np.int32), position)
    return np.asarray(position - np.maximum.accumulate(last_down, axis=1))


def _median(histograms: NDArray[np.int64]) -> Floats:
    total = histograms.sum(axis=1, keepdims=True)
    middle = (2 * histograms.cumsum(axis=1) >= total).argmax(axis=1)
    return np.where(total[:, 0] > 0, middle, np.nan)
