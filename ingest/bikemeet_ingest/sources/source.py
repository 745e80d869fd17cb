"""What is kept of a file once it has been read."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

from bikemeet_ingest.files.tidying import BadRow
from bikemeet_ingest.places import Place

_WORKING_NOTES = (
    "id_columns",
    "other_keys",
    "could_be_docks",
    "could_be_degrees",
    "places_chosen",
    "could_be_id",
    "ids_refused",
    "degrees",
)


class ListedStation(NamedTuple):
    """A row of a station table. ``ids`` has an entry, perhaps empty, for each column of ids."""

    ids: tuple[str, ...]
    name: str
    lat: float | None
    lon: float | None
    docks: int | None

    @property
    def place(self) -> Place | None:
        return None if self.lat is None or self.lon is None else Place(self.lat, self.lon)


@dataclass(frozen=True)
class Source:
    """One table: a file, a member of an archive or a sheet.

    ``rows`` includes bad rows, and counts a row of an OD table as the trips it stands for.
    ``preferred`` marks the station table that the user chose. A table whose dates only its
    neighbours can settle has no part yet, and is read by giving them to ``read_later``.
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
    read_later: "Callable[[Sequence[Source]], Source] | None" = None

    @property
    def columns(self) -> dict[str, str]:
        """The header that plays each role."""
        return dict(self.detected.get("columns", {}))

    @property
    def dates_only(self) -> bool:
        return bool(self.detected.get("dates_only"))

    @property
    def has_only_places(self) -> bool:
        """Whether its trips have coordinates and no stations."""
        return bool(self.detected.get("only_places"))

    def warned(self, *texts: str) -> "Source":
        return replace(self, warnings=(*self.warnings, *(f"{self.file}: {text}" for text in texts)))

    def with_column(self, role: str, header: str) -> "Source":
        return replace(self, detected=self.detected | {"columns": self.columns | {role: header}})

    def describe(self) -> dict[str, Any]:
        facts = {key: value for key, value in self.detected.items() if key not in _WORKING_NOTES}
        return {"file": self.file, "rows": self.rows, "kind": self.kind, **facts}


def some_of(texts: Iterable[str], most: int = 3) -> str:
    """List a few, and count the rest.

    >>> some_of("ABA"), some_of("ABCDE")
    ('A, B', 'A, B, C and 2 more')
    """
    distinct = list(dict.fromkeys(texts))
    rest = f" and {len(distinct) - most:,} more" if len(distinct) > most else ""
    return ", ".join(distinct[:most]) + rest


def name_files(sources: Sequence[Source]) -> str:
    """Name one file, and count the rest."""
    return sources[0].file + (f" and {len(sources) - 1} more" if len(sources) > 1 else "")
