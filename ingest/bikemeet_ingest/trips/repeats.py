"""Find the rows that were seen before."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.trips.parts import Part

_KEYS_PER_PASS = 30_000_000


def mark_repeats(database: Database, parts: Sequence[Part]) -> int:
    """Fill the table ``repeats``, which the view ``unique_rows`` leaves out; count its trips."""
    passes = sum(part.rows for part in parts) // _KEYS_PER_PASS + 1
    for remainder in range(passes):
        shared = _shared_keys(database, passes, remainder)
        if len(shared):
            database.load("shared_keys", pd.DataFrame({"key": shared}))
            database.run(sql("repeated_rows"))
    if len(parts) > 1 and any(part.timed_rows == 0 for part in parts):
        database.run(sql("repeated_parts"))
    query = "SELECT coalesce(sum(trips), 0) FROM rows SEMI JOIN repeats USING (part, row)"
    return int(database.run(query).fetchall()[0][0])


def _shared_keys(database: Database, passes: int, remainder: int) -> NDArray[np.uint64]:
    """Sorting bare integers takes a third of the time and memory of grouping them."""
    query = "SELECT key FROM rows WHERE key % $passes::UBIGINT = $remainder::UBIGINT"
    keys = np.asarray(database.run(query, passes=passes, remainder=remainder).fetchnumpy()["key"])
    keys.sort()
    return np.asarray(keys[1:][keys[1:] == keys[:-1]], dtype=np.uint64)
