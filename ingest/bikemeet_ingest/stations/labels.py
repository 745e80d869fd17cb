"""A label is an id and a name as trips give them, with when and where they were seen."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from bikemeet_ingest.places import Place
from bikemeet_ingest.sources.source import ListedStation

# In metres.
SAME_SPOT = 5  # closer than two docks can stand
SAME_CORNER = 250  # a dock moved, keeping its name
SAME_AREA = 500  # a dock moved, keeping its id
GPS_ERROR = 10_000  # beyond the worst fix


class Listing(NamedTuple):
    """A row of a station table, and whether a label was matched to it by id or by name."""

    table: int
    row: int
    station: ListedStation
    listed_id: str
    preferred: bool

    @property
    def place(self) -> Place | None:
        return self.station.place


@dataclass(frozen=True)
class Label:
    """Either of ``id`` and ``name`` may be empty.

    ``first`` and ``last`` are seconds, and infinite where there are no times. A *family* is a set
    of files with the same columns and the same station tables at hand; ``parts`` are the files.
    """

    id: str
    name: str
    trips: int
    first: float
    last: float
    families: frozenset[int]
    fix: Place | None = None
    listing: Listing | None = None
    parts: frozenset[int] = frozenset()

    @property
    def listed_by_id(self) -> Listing | None:
        return self.listing if self.listing and self.listing.listed_id else None

    @property
    def place(self) -> Place | None:
        """Where the dock is, on evidence other than its name."""
        return self.fix or (self.listed_by_id.place if self.listed_by_id else None)

    @property
    def recency(self) -> tuple[float, int, str, str]:
        """A sort key that puts the latest label last; an undated one counts as old."""
        return (self.last if math.isfinite(self.last) else 0, self.trips, self.id, self.name)


def pooled(labels: Iterable[Label]) -> Label:
    """Join labels that have the same id and name."""
    busiest_first = sorted(labels, key=lambda label: (-label.trips, label.recency))
    dated = [label for label in busiest_first if math.isfinite(label.last)] or busiest_first
    return Label(
        id=busiest_first[0].id,
        name=busiest_first[0].name,
        trips=sum(label.trips for label in busiest_first),
        first=min(label.first for label in dated),
        last=max(label.last for label in dated),
        families=frozenset().union(*(label.families for label in busiest_first)),
        fix=next((label.fix for label in busiest_first if label.fix), None),
        listing=next((label.listing for label in busiest_first if label.listing), None),
        parts=frozenset().union(*(label.parts for label in busiest_first)),
    )


def seconds_between(one: Label, other: Label) -> float:
    """Return the gap between the periods of use of two labels; negative if they overlap."""
    return max(one.first, other.first) - min(one.last, other.last)
