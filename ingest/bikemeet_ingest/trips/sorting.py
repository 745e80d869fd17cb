"""Sort rows as single integers, which takes a third of the time that DuckDB needs to group them."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import NDArray

from bikemeet_ingest.database import Database

# So few rows stay in the processor's cache while they are worked on.
BATCH_ROWS = 600_000
# Each fetch is a pass over all trips, so it brings several batches.
FETCH_ROWS = 24_000_000
_VECTORS_AT_ONCE = 128

Integers = NDArray[np.int64]


def sorted_keys(database: Database, query: str, sizes: Integers, shift: int) -> Iterator[Integers]:
    """Yield the query's column ``key`` in order, in batches of whole stations.

    A key has a station's number above its lowest ``shift`` bits. The query gives those from
    ``$first`` to ``$last``, and no station has more keys than its entry in ``sizes``.
    """
    for first, stop in _ranges(sizes, FETCH_ROWS):
        keys = fetch_sorted(database, query, sizes[first:stop].sum(), first=first, last=stop - 1)
        offsets = keys.searchsorted(np.arange(first, stop + 1, dtype=np.uint64) << shift)
        for low, high in _ranges(np.diff(offsets), BATCH_ROWS):
            yield keys[offsets[low] : offsets[high]].view(np.int64)


def takes_one_fetch(keys: int) -> bool:
    return keys <= FETCH_ROWS


def fetch_sorted(
    database: Database, query: str, expected: int, **parameters: object
) -> NDArray[np.uint64]:
    """Return the query's column ``key``, which is never negative.

    Room is made for the ``expected`` rows at once. Fetched whole, they would be copied many times.
    """
    result, room, filled = database.run(query, **parameters), np.empty(expected, np.uint64), 0
    while count := len(chunk := result.fetch_df_chunk(_VECTORS_AT_ONCE)):
        if filled + count > len(room):
            room = np.resize(room, 2 * (filled + count))
        room[filled : filled + count] = chunk["key"].to_numpy()
        filled += count
    keys = room[:filled]
    if len(keys) < BATCH_ROWS:
        keys.sort()
        return keys
    keys.partition(half := len(keys) // 2)
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(np.ndarray.sort, (keys[:half], keys[half:])))
    return keys


def _ranges(sizes: Integers, most: int) -> Iterator[tuple[int, int]]:
    """Cut into runs whose sizes add up to at most ``most``, or that hold one larger size."""
    first, total = 0, 0
    for index, size in enumerate(sizes.tolist()):
        if total and total + size > most:
            yield first, index
            first, total = index, 0
        total += size
    if total:
        yield first, len(sizes)
