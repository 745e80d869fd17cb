"""List the ways in which the trips spell their stations, and turn each into a clean label."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.limits import MAX_STATIONS
from bikemeet_ingest.places import Place
from bikemeet_ingest.sources.source import Source, name_files
from bikemeet_ingest.stations.labels import Label
from bikemeet_ingest.stations.spelling import clean_cell, clean_id, split_ids_from_names

# Enough for the median of GPS fixes to fall within a few metres.
_FIXES_PER_LABEL = 400
# So many spellings cannot merge into few enough stations, and need not be looked at.
_MOST_SPELLINGS = 5 * MAX_STATIONS


class Sighting(NamedTuple):
    """An id and a name as one family of files has them, under the hash that the SQL joins on."""

    key: int
    family: int
    label: Label

    def relabelled(self, station_id: str, name: str) -> "Sighting":
        return self._replace(label=replace(self.label, id=station_id, name=name))


def read_sightings(database: Database, sources: Sequence[Source]) -> list[Sighting]:
    database.run(sql("sightings"))
    [(count,)] = database.run("SELECT count(DISTINCT code) FROM sightings").fetchall()
    files = name_files([source for source in sources if source.part])
    check_station_count(files, count, most=_MOST_SPELLINGS)
    rows = database.run(sql("placed_sightings"), fixes=_FIXES_PER_LABEL).fetchall()
    sightings = _with_ids_split_off([_sighting(row) for row in rows])
    return _without_zero_ids(_with_names_that_are_ids(sightings, sources))


def check_station_count(files: str, count: int, *, most: int = MAX_STATIONS) -> None:
    if count > most:
        raise InputError(
            f"{files}: {count:,} stations, beyond the limit of {MAX_STATIONS:,}.\n"
            "Check the station columns (--column), or leave out small stations with --min-trips."
        )


def _sighting(row: tuple[Any, ...]) -> Sighting:
    key, family, station_id, name, trips, first, last, lat, lon, parts = row
    label = Label(
        id=clean_id(station_id),
        name=clean_cell(name),
        trips=trips,
        first=-math.inf if first is None else first,
        last=math.inf if last is None else last,
        families=frozenset({family}),
        fix=None if lat is None else Place(lat, lon),
        parts=frozenset(parts),
    )
    return Sighting(key, family, label)


def _with_ids_split_off(sightings: Sequence[Sighting]) -> list[Sighting]:
    """Part id from name in the families that have no ids of their own."""
    with_ids = {family for _, family, label in sightings if label.id}
    cells = defaultdict(list)
    for _, family, label in sightings:
        if label.name and family not in with_ids:
            cells[family].append(label.name)
    splits = {
        (family, cell): pieces
        for family, names in cells.items()
        for cell, pieces in split_ids_from_names(names).items()
    }
    return [
        seen.relabelled(*pieces) if (pieces := splits.get((seen.family, seen.label.name))) else seen
        for seen in sightings
    ]


def _with_names_that_are_ids(
    sightings: Sequence[Sighting], sources: Sequence[Source]
) -> list[Sighting]:
    """Ids made of letters pass for names, until another column or a table has them as ids."""
    ids = {label.id for _, _, label in sightings}
    for source in sources:
        headed = slice(-len(source.detected.get("other_keys", [])) or None)
        ids |= {clean_id(text) for row in source.stations for text in row.ids[headed]}
    ids -= {label.name for _, _, label in sightings if label.id}
    return [
        seen.relabelled(text, "")
        if not seen.label.id and (text := clean_id(seen.label.name)) in ids
        else seen
        for seen in sightings
    ]


def _without_zero_ids(sightings: Sequence[Sighting]) -> list[Sighting]:
    """Among named stations, a nameless 0 or -1 is an operator's way of writing no station."""
    named = {family for _, family, label in sightings if label.id and label.name}
    zeros = {"0", "-1"} - {label.id for _, _, label in sightings if label.name}
    return [
        seen.relabelled("", "") if seen.family in named and seen.label.id in zeros else seen
        for seen in sightings
    ]
