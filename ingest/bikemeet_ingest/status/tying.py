"""Tie the ids of an archive to the stations of the trips."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import pandas as pd

from bikemeet_ingest.places import Place, metres_apart
from bikemeet_ingest.sources.source import ListedStation
from bikemeet_ingest.stations.affixes import respelt
from bikemeet_ingest.stations.labels import SAME_AREA
from bikemeet_ingest.stations.spelling import clean_cell, clean_id, id_key, name_key

# Closer than this, in metres, a station of the archive is that of the trips whatever its name.
_SAME_DOCK = 30


class Reporter(NamedTuple):
    """One of the archive's ids: what its rows say of it, and when it was in service."""

    id: str
    listing: ListedStation
    opened: int
    closed: int


# From a reporter's listings to the rows of the stations that it could be.
_Route = Callable[[Sequence[ListedStation]], Iterable[int]]


def tie_ids(
    reporters: Sequence[Reporter], stations: pd.DataFrame, listed: Iterable[ListedStation]
) -> dict[str, int]:
    """Return the row of ``stations`` for each id that has one.

    An id may lead there itself, or through another id, the name or the place that its rows or a
    station table give it. Feeds often number their stations apart from the trips, so that equal
    ids mean nothing: the route that ties most stations goes first, and none ties distant places.
    """
    by_id = defaultdict(list)
    for entry in dict.fromkeys(listed):
        for column, text in enumerate(entry.ids):
            by_id[_key(text)].append((column, entry))
    own_keys = {_key(reporter.id) for reporter in reporters} - {""}
    hits = defaultdict[int, int](int)
    for key in own_keys:
        for column in {column for column, _ in by_id[key]}:
            hits[column] += 1

    def listings(reporter: Reporter) -> list[ListedStation]:
        found = by_id[_key(reporter.id)] if _key(reporter.id) else []
        most = max((hits[column] for column, _ in found), default=0)
        return [reporter.listing, *(entry for column, entry in found if hits[column] == most)]

    known = {reporter: listings(reporter) for reporter in reporters}
    places = [Place(*pair) for pair in stations[["lat", "lon"]].to_numpy(dtype=float).tolist()]
    width = max((len(entry.ids) for entries in known.values() for entry in entries), default=0)
    proposals = [
        {
            reporter: rows.pop()
            for reporter, entries in known.items()
            if len(rows := {row for row in route(entries) if _is_near(places[row], entries)}) == 1
        }
        for route in _routes(stations, places, width)
    ]
    possible = min(len(reporters), len(stations))
    if 2 * max(map(len, proposals)) < possible:
        rows_by_key = {_key(text): row for row, text in enumerate(stations["id"])}
        keys = respelt([reporter.id for reporter in reporters], rows_by_key)
        near = {
            reporter: rows_by_key[key]
            for reporter, key in zip(reporters, keys, strict=True)
            if key and _is_near(places[rows_by_key[key]], known[reporter])
        }
        proposals += [near] if len(near) >= 0.9 * possible else []
    return _accepted(sorted(proposals, key=len, reverse=True))


def _routes(stations: pd.DataFrame, places: Sequence[Place], width: int) -> Iterator[_Route]:
    by_id, by_name, by_square = defaultdict(list), defaultdict(list), defaultdict(list)
    for row, (own, name) in enumerate(zip(stations["id"], stations["name"], strict=True)):
        by_id[_key(own)].append(row)
        by_name[name_key(name)].append(row)
        by_square[f"{places[row].lat:.2f}"].append(row)
    for row, merged in enumerate(stations["merged_ids"]):
        for text in merged:
            by_id.setdefault(_key(text), [row])
    by_id.pop("", None)

    def through_ids(among: slice, column: int) -> _Route:
        return lambda entries: (
            row
            for entry in entries[among]
            for text in entry.ids[column : column + 1]
            for row in by_id.get(_key(text), [])
        )

    def through_place(entries: Sequence[ListedStation]) -> Iterator[int]:
        for place in _places(entries):
            for band in {f"{place.lat + step:.2f}" for step in (-0.0003, 0.0003)}:
                near = by_square.get(band, [])
                yield from (row for row in near if metres_apart(place, places[row]) < _SAME_DOCK)

    yield lambda entries: (
        row
        for entry in entries
        for row in by_name.get(name_key(clean_cell(entry.name or _as_name(entry))), [])
    )
    for among in (slice(1), slice(1, None)):
        yield from (through_ids(among, column) for column in range(width))
    yield through_place


def _as_name(entry: ListedStation) -> str:
    """Return the id if it is made of words, for a column headed "station" may hold names."""
    return next((text for text in entry.ids[:1] if " " in text or text.isalpha()), "")


def _accepted(proposals: Iterable[dict[Reporter, int]]) -> dict[str, int]:
    """Let a station have several ids only if they were in service one after another."""
    ties: dict[str, int] = {}
    holders: dict[int, list[Reporter]] = defaultdict(list)
    for proposal in proposals:
        for reporter in sorted(proposal, key=lambda reporter: reporter.opened - reporter.closed):
            others = holders[proposal[reporter]]
            if reporter.id not in ties and all(_follows(reporter, other) for other in others):
                ties[reporter.id] = proposal[reporter]
                others.append(reporter)
    return ties


def _follows(one: Reporter, other: Reporter) -> bool:
    apart = one.opened > other.closed or other.opened > one.closed
    return _key(one.id) == _key(other.id) or (apart and one.closed > 0)


def _is_near(place: Place, entries: Sequence[ListedStation]) -> bool:
    distances = [metres_apart(place, other) for other in _places(entries)]
    return not (distances and min(distances) > SAME_AREA)


def _places(entries: Iterable[ListedStation]) -> set[Place]:
    return {Place(e.lat, e.lon) for e in entries if e.lat is not None and e.lon is not None}


def _key(text: str) -> str:
    return id_key(clean_id(text))
