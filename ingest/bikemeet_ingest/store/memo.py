"""Keep a large store's settled trips, so that the next filter starts from them.

The memo is only ever a short cut. It is one zip, whose checksums show damage, under a key of all
that went into it; one that is damaged, stale or cannot be written is done without.
"""

import hashlib
import json
import shutil
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from importlib.metadata import version
from pathlib import Path

from bikemeet_ingest.files.discovery import STORE_MANIFEST
from bikemeet_ingest.sources.source import ListedStation, Source
from bikemeet_ingest.stations.naming import Station
from bikemeet_ingest.store.folder import MEMO, replacing_memo
from bikemeet_ingest.trips.settling import Settled
from bikemeet_ingest.trips.totals import Ends

LEAST_ROWS = 1_000_000
"""Fewer are settled in a moment."""
_FACTS, _STAMPS, _TABLES = "facts.json", "stamps", ("trips", "hours")


def memo_key(sources: Sequence[Source], timezone: str | None, zones: int | None) -> str:
    """Digest the arguments of ``settle`` and its code. A part's name tells its content."""
    named = [replace(source, part=source.part and Path(source.part.name)) for source in sources]
    code = code_digest(Path(__file__).parents[1], "duckdb", "h3", "tzfpy")
    return hashlib.sha256(ascii((named, timezone, zones, code)).encode()).hexdigest()


def remember(settled: Settled, store: Path, key: str) -> None:
    facts = {name: value for name, value in vars(settled).items() if name not in _TABLES}
    with suppress(OSError), replacing_memo(store / MEMO) as memo:
        memo.comment = key.encode()
        memo.writestr(_FACTS, json.dumps(facts))
        memo.writestr(_STAMPS, _stamps(store))
        for table in _TABLES:
            memo.write(getattr(settled, table), table)


def is_untouched(store: Path) -> bool:
    """Tell whether the store's files have not been written to since its memo was made."""
    try:
        with zipfile.ZipFile(store / MEMO) as memo:
            return memo.read(_STAMPS) == _stamps(store)
    except Exception:
        return False


def recall(store: Path, key: str, scratch: Path) -> Settled | None:
    """Return what was remembered under this key, with its tables copied to that folder."""
    try:
        with zipfile.ZipFile(store / MEMO) as memo:
            if memo.comment != key.encode():
                return None
            facts = json.loads(memo.read(_FACTS))
            for table in _TABLES:
                facts[table] = scratch / table
                with memo.open(table) as kept, facts[table].open("wb") as copy:
                    shutil.copyfileobj(kept, copy, 1 << 20)
    except Exception:  # A damaged zip fails in many ways.
        return None
    facts["bad_rows"] = [tuple(row) for row in facts["bad_rows"]]
    facts["stations"] = [Station._make([*row, tuple(ids)]) for *row, ids in facts["stations"]]
    facts["listed"] = [ListedStation(tuple(ids), *row) for ids, *row in facts["listed"]]
    facts["ends"] = Ends._make(facts["ends"])
    return Settled(**facts)


def _stamps(store: Path) -> bytes:
    files = {path.name: path.stat() for path in (store / STORE_MANIFEST, *store.glob("*.parquet"))}
    stamps = {name: (now.st_size, now.st_mtime_ns, now.st_ctime_ns) for name, now in files.items()}
    return json.dumps(stamps, sort_keys=True).encode()


@cache
def code_digest(package: Path, *libraries: str) -> str:
    digest = hashlib.sha256(" ".join(map(version, libraries)).encode())
    for path in sorted(package.rglob("*")):
        if path.suffix in (".py", ".sql", ".toml"):
            digest.update(path.read_bytes())
    return digest.hexdigest()
