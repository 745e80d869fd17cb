"""Keep a model's answer for each station in a large store, under a digest of all its inputs.

Like the memo of the trips, this is only ever a short cut.
"""

import hashlib
import zipfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bikemeet_ingest.limits import MAX_STATIONS
from bikemeet_ingest.store.folder import STATION_MEMO, replacing_memo
from bikemeet_ingest.trips.trip_data import TripData

_KEY_BYTES = hashlib.sha256().digest_size


def memo_folder(data: TripData) -> Path | None:
    """Return the store that holds all these trips, if it is large enough to keep memos."""
    return data._memo_folder


def by_station(
    solve: Callable[..., NDArray[Any]],
    inputs: Sequence[NDArray[Any]],
    *,
    answer: np.dtype[Any],
    code: str,
    store: Path,
) -> NDArray[Any]:
    """Return ``solve(*inputs)``, which is given only the rows that the store has no answer for.

    It must give an ``answer`` for each row that rests on that row and on the ``code`` alone.
    """
    keys = [_key(row) for row in zip(*inputs, strict=True)]
    known = _recall(store, code, answer.itemsize)
    if new := [row for row, key in enumerate(keys) if key not in known]:
        solved = solve(*(values[new] for values in inputs))
        known |= {keys[row]: found.tobytes() for row, found in zip(new, solved, strict=True)}
        # Those of this run come first, and so are kept longest.
        _remember(store, code, dict.fromkeys(keys, b"") | known)
    return np.frombuffer(b"".join(known[key] for key in keys), answer)


def _key(row: Sequence[NDArray[Any]]) -> bytes:
    return hashlib.sha256(b"".join(values.tobytes() for values in row)).digest()


def _remember(store: Path, code: str, answers: dict[bytes, bytes]) -> None:
    with suppress(OSError), replacing_memo(store / STATION_MEMO) as memo:
        memo.writestr(code, b"".join(map(b"".join, islice(answers.items(), MAX_STATIONS))))


def _recall(store: Path, code: str, answer_bytes: int) -> dict[bytes, bytes]:
    try:
        with zipfile.ZipFile(store / STATION_MEMO) as memo:
            return dict(np.frombuffer(memo.read(code), f"V{_KEY_BYTES},V{answer_bytes}").tolist())
    except Exception:  # A damaged zip fails in many ways.
        return {}
