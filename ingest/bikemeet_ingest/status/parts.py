"""Whatever form they come in, the rows of status go to scratch Parquet files of one layout."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from bikemeet_ingest.database import Database, literal_path, sql
from bikemeet_ingest.status.fields import CELLS

BROKEN = "it is cut short, corrupt or without stations"
NO_TIME = "status_stated(NULL::DOUBLE, NULL)"


@dataclass(eq=False)
class Parts:
    """What has been read so far. ``malformed`` counts the rows that never reached a part."""

    database: Database
    paths: list[Path] = field(default_factory=list)
    rows: Counter[str] = field(default_factory=Counter)
    malformed: int = 0
    skipped: list[tuple[str, str]] = field(default_factory=list)

    def write(
        self, source: str, cells: Mapping[str, str], **values: object
    ) -> list[tuple[int, int]]:
        """Parse the ``cells`` of the query ``source``; return the rows of each ``piece`` of it."""
        if not self.paths:
            self.database.run(sql("status_macros"))
        path = self.database.scratch_file()
        blanks = dict.fromkeys(CELLS, "NULL::VARCHAR")
        query = sql("status_rows", source=source, **(blanks | dict(cells)))
        self.database.run(query, part=str(path), **values)
        self.paths.append(path)
        counts = "SELECT piece, count(*) FROM read_parquet($path) GROUP BY piece"
        return self.database.run(counts, path=literal_path(path)).fetchall()


def moment(cell: str, *, day_first: bool = False) -> str:
    """Return SQL for a time of any form, as its seconds and the offset that it states."""
    return f"status_moment({cell}, {day_first})"
