"""What is kept of a file once it has been read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from bikemeet_ingest.files.tidying import BadRow


class ListedStation(NamedTuple):
    """A row of a station table. ``ids`` has an entry, perhaps empty, for each column of ids."""

    ids: tuple[str, ...]
    name: str
    lat: float | None
    lon: float | None
    docks: int | None


@dataclass(frozen=True)
class Source:
    """One table: a file, a member of an archive or a sheet.

    ``rows`` includes bad rows, and counts a row of an OD table as the trips it stands for.
    ``preferred`` marks the station table that the user chose.
    """

    file: str
    kind: Literal["trips", "od", "stations", "status", "skipped"]
    rows: int = 0
    detected: dict[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    bad_rows: tuple[BadRow, ...] = ()
    part: Path | None = None
    stations: tuple[ListedStation, ...] = ()
    preferred: bool = False

    @property
    def columns(self) -> dict[str, str]:
        """The header that plays each role."""
        return dict(self.detected.get("columns", {}))

    @property
    def dates_only(self) -> bool:
        return bool(self.detected.get("dates_only"))

    def describe(self) -> dict[str, Any]:
        return {"file": self.file, "rows": self.rows, "kind": self.kind, **self.detected}


def name_files(sources: Sequence[Source]) -> str:
    """Name one file, and count the rest."""
    return sources[0].file + (f" and {len(sources) - 1} more" if len(sources) > 1 else "")
