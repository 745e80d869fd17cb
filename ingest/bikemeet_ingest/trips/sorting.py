"""Sort rows as single integers, which takes a third of the time that DuckDB needs to group them."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from bikemeet_ingest.database import Database

# So few rows stay in the processor's cache while they are worked on.
BATCH_ROWS = 600_000
# Each fetch is a pass over all trips, so it brings several batches.
FETCH_ROWS = 24_000_000

Integers = NDArray[np.int64]


def sorted_keys(database: Database, query: str, sizes: Integers) -> Iterator[Integers]:
    """Yield the query's column ``key`` in order, in batches of whole stations.

    A key has a station's number in its top bits. The query gives those from ``$first`` to
    ``$last``, and ``sizes`` says how many keys each station has.
    """
    for first, stop in _ranges(sizes, FETCH_ROWS):
        found = database.run(query, first=first, last=stop - 1)
        keys = np.asarray(found.fetchnumpy()["key"])
        keys.sort()
        offsets = np.concatenate([[0], sizes[first:stop].cumsum()])
        for low, high in _ranges(sizes[first:stop], BATCH_ROWS):
            yield keys[offsets[low] : offsets[high]].view(np.int64)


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
