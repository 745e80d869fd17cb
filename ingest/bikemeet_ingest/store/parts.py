"""One part of a store: make it, seal it, and tell whether it is still what was written."""

import hashlib
import shutil
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import duckdb

from bikemeet_ingest.database import Database, connect, literal_path, raise_if_interrupted, sql
from bikemeet_ingest.packing import pieces_of, unpacked
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.store.folder import hidden, put_part
from bikemeet_ingest.store.manifest import Entry, Seal


class Contents(NamedTuple):
    rows: int
    trips: int
    fingerprint: int | None
    is_within_bounds: bool


def sha256_of(path: Path) -> str:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def place_of(part: Path) -> Path:
    """Return a listed part's path, which a kill just then may have left the hidden one."""
    return hidden(part) if hidden(part).exists() else part


def moved_in(database: Database, source: Source, store: Path, identity: str) -> tuple[Source, Seal]:
    """Put the rows of a table just read into the store, not yet listed."""
    if source.part is None:
        return source, Seal()
    packed = database.scratch_file()
    query, pieces = sql("store_part", rows=unpacked()), pieces_of([source.part])
    [(rows,)] = database.run(query, pieces=pieces, target=str(packed)).fetchall()
    shutil.rmtree(source.part)
    seal = Seal(sha256_of(packed), rows)
    # Other bytes get another name, so a listed part is never overwritten by what is not its own.
    name = hashlib.sha256(f"{identity}{seal.sha256}".encode()).hexdigest()[:32]
    part = store / f"trips-{name}.parquet"
    put_part(packed, part)
    return replace(source, part=part), seal


def late_seal(part: Path | None) -> Seal:
    """Seal a sound part that release 1.0.0 wrote, as it is now."""
    if part is None:
        return Seal(is_late=True)
    with closing(connect()) as connection:
        query = "SELECT num_rows FROM parquet_file_metadata(?)"
        [(rows,)] = connection.execute(query, [literal_path(part)]).fetchall()
    return Seal(sha256_of(part), rows, is_late=True)


def contents_of(part: Path) -> Contents | None:
    """Read every value of a part; None if that cannot be done."""
    # Damage can put a connection out of use, so each part has its own.
    with closing(connect()) as connection:
        try:
            values = {"part": literal_path(place_of(part))}
            return Contents(*connection.execute(sql("store_contents"), values).fetchall()[0])
        # DuckDB's message may quote the bad bytes, which then fail to decode.
        except (duckdb.Error, RuntimeError, UnicodeDecodeError) as error:
            raise_if_interrupted(error)
            return None


def fault_of(entry: Entry, *, thorough: bool = False) -> str | None:
    """Say what is wrong with a table's part. A matching digest is enough, unless ``thorough``."""
    source, seal = entry.source, entry.seal
    if source.part is None:
        return None
    try:
        is_as_sealed = sha256_of(place_of(source.part)) == (seal and seal.sha256)
    except FileNotFoundError:
        return "the file is gone"
    if is_as_sealed and not thorough:
        return None
    found, trips = contents_of(source.part), source.rows - len(source.bad_rows)
    if found is None:
        return "it cannot be read"
    if seal and found.rows != seal.rows:
        return f"it holds {found.rows:,} rows instead of {seal.rows:,}"
    if found.trips != trips:
        return f"it holds {found.trips:,} trips instead of {trips:,}"
    return None if found.is_within_bounds and (is_as_sealed or not seal) else "it has been changed"
