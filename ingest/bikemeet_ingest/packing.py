"""The form in which trips wait in the scratch folder: codes in place of the text that repeats.

Writing and scanning the same few names again and again would cost as much as parsing them. So a
station's id and name, or a rider and a bike type, become one hash, and the view ``glossary`` has
the text of each. A ride's id becomes the hash ``ride``, and is kept only on the way to a store. A
part is a folder of Parquet pieces; ``unpacked`` gives a store's columns back.
"""

from collections.abc import Iterable
from pathlib import Path

from bikemeet_ingest.database import Database, literal_path, sql

_ROWS_TO_LEARN_FROM = 30_000
_BYTES_WORTH_LEARNING = 2_000_000


def pack(
    database: Database,
    rows: str,
    part: Path,
    number: int,
    *,
    has_ride: bool = False,
    **parameters: object,
) -> None:
    """Write the rows of a query with a store's columns as a piece of a part."""
    piece = part / f"{number:06}.parquet"
    ride = "" if has_ride else "ride_key(ride_id, start_time) AS ride,"
    database.run(sql("pack", rows=rows, ride=ride), piece=str(piece), **parameters)
    database.run(sql("learn_words"), piece=literal_path(piece))


def pack_stored(database: Database, stored: Path) -> Path:
    """Return a part with the rows of a store's file."""
    part, path = database.scratch_folder(), literal_path(stored)
    rows = "FROM read_parquet($stored, hive_partitioning = false)"
    if stored.stat().st_size > _BYTES_WORTH_LEARNING:
        pack(database, f"{rows} LIMIT {_ROWS_TO_LEARN_FROM}", part, 0, stored=path)
    pack(database, rows, part, 0, stored=path)
    return part


def pieces_of(parts: Iterable[Path | None]) -> list[str]:
    """List the files of these parts, for the macro ``packed_rows``."""
    return [literal_path(piece) for part in parts if part for piece in sorted(part.iterdir())]


def unpacked(rows: str = "FROM packed_rows($pieces)") -> str:
    """Return a query that adds the text to packed rows."""
    return sql("unpack", rows=rows)
