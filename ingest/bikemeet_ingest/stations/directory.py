"""Find a label in the station tables."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from pathlib import PurePosixPath

from bikemeet_ingest.places import metres_apart
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.stations.labels import GPS_ERROR, SAME_AREA, Label, Listing
from bikemeet_ingest.stations.spelling import (
    clean_cell,
    clean_id,
    id_key,
    name_key,
    names_agree,
    short_keys,
)

# Rows of one name that are closer than this, in metres, are one dock listed twice.
_LISTED_TWICE = 100
_MOST_NAMESAKES = 200


class Directory:
    """All station tables: first the user's choice, then the nearest, then the last by name."""

    def __init__(self, sources: Iterable[Source], labels: Sequence[Label]) -> None:
        tables = [source for source in sources if source.stations]
        self.tables = sorted(tables, key=lambda table: PurePosixPath(table.file).parts[::-1])
        self._by_id: dict[str, list[tuple[int, Listing]]] = defaultdict(list)
        self._by_name: dict[str, list[Listing]] = defaultdict(list)
        self._by_short_name: dict[tuple[str, bool], list[Listing]] = defaultdict(list)
        self._names_in_use = {name_key(label.name) for label in labels}
        keys_in_use = {id_key(label.id) for label in labels}
        for number, table in enumerate(self.tables):
            self._index(number, table, keys_in_use)

    def listings(self, label: Label, nearness: dict[str, int]) -> list[Listing]:
        """Return the rows that may be a label's, the likeliest first.

        ``nearness`` ranks the tables that lie in or above the folder of the label's files.
        """
        candidates = [*self._with_id(label, nearness), *self._with_name(label, nearness)]
        candidates.sort(key=lambda candidate: candidate[0], reverse=True)
        found = [listing for _, listing in candidates]
        if found and not label.name and (name := clean_cell(found[0].station.name)):
            # One table may name the ids, and another place the names.
            named = self._with_name(replace(label, name=name), nearness)
            tables = {listing.table for listing in found}
            found += [listing for _, listing in named if listing.table not in tables]
        return found or self._with_short_name(label)

    def _index(self, number: int, table: Source, keys_in_use: set[str]) -> None:
        # Of several columns of ids, such as station_id and short_name, trips use one.
        hits = Counter(
            column
            for station in table.stations
            for column, text in enumerate(station.ids)
            if id_key(clean_id(text)) in keys_in_use
        )
        for row, station in enumerate(table.stations):
            listing = Listing(number, row, station, "", table.preferred)
            self._by_name[name_key(clean_cell(station.name))].append(listing)
            if station.name and name_key(clean_cell(station.name)) not in self._names_in_use:
                whole, shortened = short_keys(station.name)
                self._by_short_name[whole, True].append(listing)
                self._by_short_name[shortened, False].append(listing)
            for column, listed_id in enumerate(map(clean_id, station.ids)):
                by_id = listing._replace(listed_id=listed_id)
                self._by_id[id_key(listed_id)].append((hits[column], by_id))

    def _with_id(
        self, label: Label, nearness: dict[str, int]
    ) -> Iterator[tuple[tuple[float, ...], Listing]]:
        for column_hits, listing in self._by_id.get(id_key(label.id), []) if label.id else []:
            near = nearness.get(self.tables[listing.table].file, 0)
            listed_name = listing.station.name
            same_name = bool(label.name) and name_key(label.name) == name_key(listed_name)
            # An id alone may have gone to another dock, or be that of another city.
            moved = metres_apart(label.fix, listing.place) > SAME_AREA
            if label.name and listed_name and not same_name:
                vouched = near or listing.preferred or (label.fix and listing.place)
                if moved or not (vouched or names_agree(label.name, listed_name)):
                    continue
            elif moved and not (same_name or listing.preferred):
                continue
            exact = listing.listed_id == label.id
            rank = (listing.preferred, near, 2 * same_name, listing.table, column_hits, exact)
            yield (*rank, listing.row), listing

    def _with_name(
        self, label: Label, nearness: dict[str, int]
    ) -> Iterator[tuple[tuple[float, ...], Listing]]:
        # A name such as "Pier17" may have been taken for an id.
        name = label.name or label.id
        listings = self._by_name.get(name_key(name), []) if name else []
        for listing in _unambiguous(listings, label) if len(listings) < _MOST_NAMESAKES else []:
            near = nearness.get(self.tables[listing.table].file, 0)
            yield (listing.preferred, near, 1, listing.table, listing.row), listing

    def _with_short_name(self, label: Label) -> list[Listing]:
        """Place what nothing else does, if one spare row differs only by spaces or a remark."""
        if label.fix or not label.name:
            return []
        whole, shortened = short_keys(label.name)
        for key, is_whole in ((whole, True), (whole, False), (shortened, True)):
            listings = self._by_short_name.get((key, is_whole), [])[:_MOST_NAMESAKES]
            if listings and key and self._short_names[key] == 1:
                return _unambiguous(listings, label)
        return []

    @cached_property
    def _short_names(self) -> Counter[str]:
        return Counter(key for name in self._names_in_use for key in {*short_keys(name)})


def completed(label: Label, listings: Sequence[Listing]) -> Label:
    """Attach the likeliest listing to a label, which it names if the trips do not."""
    if not listings:
        return label
    listing = reduce(_with_gaps_filled, listings)
    return replace(label, listing=listing, name=label.name or clean_cell(listing.station.name))


def _with_gaps_filled(listing: Listing, other: Listing) -> Listing:
    """Take what a listing lacks from another table's row for the same dock."""
    ours, theirs = listing.station, other.station
    renamed = ours.name and theirs.name and not names_agree(ours.name, theirs.name)
    if (
        other.table == listing.table
        or renamed
        or metres_apart(listing.place, other.place) > SAME_AREA
    ):
        return listing
    gaps = {field: getattr(theirs, field) for field in ours._fields if not getattr(ours, field)}
    return listing._replace(station=ours._replace(**gaps))


def _unambiguous(listings: Sequence[Listing], label: Label) -> list[Listing]:
    """Keep, from each table, the one row of this name that is not far from the label."""
    reach = SAME_AREA if label.id else GPS_ERROR
    near = [item for item in listings if not metres_apart(label.fix, item.place) > reach]
    by_table = defaultdict(list)
    for item in near:
        by_table[item.table].append(item)
    return [
        max(rows, key=lambda row: _fullness(row, label))
        for rows in by_table.values()
        if _are_one_dock(rows)
    ]


def _fullness(listing: Listing, label: Label) -> tuple[bool, bool, bool, int]:
    row = listing.station
    return row.place is not None, row.docks is not None, row.name == label.name, listing.row


def _are_one_dock(rows: Sequence[Listing]) -> bool:
    places = [row.place for row in rows if row.place]
    if not places:
        return (
            len({row.station.docks for row in rows}) == 1
            and len({row.station.ids for row in rows}) == 1
        )
    return all(metres_apart(places[0], place) <= _LISTED_TWICE for place in places)


def tables_at_hand(file: str, sources: Iterable[Source]) -> dict[str, int]:
    """Rank the station tables in a file's folder or archive, and above it, by their depth."""
    folders = PurePosixPath(file).parents
    return {
        table.file: len(PurePosixPath(table.file).parts)
        for table in sources
        if table.stations and PurePosixPath(table.file).parent in folders
    }
