"""Find the rows that were seen before."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.packing import unpacked
from bikemeet_ingest.trips.parts import MINUTE_MS, SECOND_MS, Part
from bikemeet_ingest.trips.sorting import fetch_sorted

_KEYS_PER_PASS = 30_000_000


def mark_repeats(database: Database, parts: Sequence[Part]) -> int:
    """Fill the table ``repeats``, which the view ``unique_rows`` leaves out; count its trips."""
    rows = sum(part.rows for part in parts)
    passes = rows // _KEYS_PER_PASS + 1
    for (tick, slack), remainder in product(_roundings(parts), range(passes)):
        keyed = sql("keyed_rows", tick_ms=tick, slack_ms=slack)
        share = f"WHERE key % {passes} = {remainder}" if passes > 1 else ""
        query = f"SELECT key FROM ({keyed}) {share}"
        shared = _repeated(fetch_sorted(database, query, min(rows, _KEYS_PER_PASS)))
        if len(shared):
            database.load("shared_keys", pd.DataFrame({"key": shared}))
            suspects = unpacked(f"FROM ({keyed}) SEMI JOIN shared_keys USING (key)")
            _add_repeats(database, sql("repeated_rows", suspects=suspects))
    if len(parts) > 1 and any(part.timed_rows == 0 for part in parts):
        _add_repeats(database, sql("repeated_parts", rows=unpacked("FROM rows")))
    return int(database.run("SELECT coalesce(sum(trips), 0) FROM repeats").fetchall()[0][0])


def _add_repeats(database: Database, insertion: str) -> None:
    if database.run(insertion).fetchall()[0][0]:
        database.run(
            "CREATE OR REPLACE VIEW unique_rows AS FROM rows ANTI JOIN repeats USING (row)"
        )


def _roundings(parts: Sequence[Part]) -> list[tuple[int, int]]:
    """Return how to compare times without ride ids: to what tick, after adding what.

    A copy that lost its seconds is still a copy. Some programs cut a fraction of a second off and
    spreadsheets round it, which can change the minute, so both are tried.
    """
    timed = [part for part in parts if part.timed_rows and "ride_id" not in part.source.columns]
    tick = MINUTE_MS if any(part.is_rounded_to(MINUTE_MS) for part in timed) else SECOND_MS
    some_lost_fractions = len({part.round_ms < SECOND_MS for part in timed}) == 2
    return [(tick, 0), (tick, SECOND_MS // 2)] if some_lost_fractions else [(tick, 0)]


def _repeated(keys: NDArray[np.uint64]) -> NDArray[np.uint64]:
    return np.asarray(keys[1:][keys[1:] == keys[:-1]])
