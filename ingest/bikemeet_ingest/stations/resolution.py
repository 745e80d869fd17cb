"""Decide which station each spelling in the trips stands for."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from bikemeet_ingest.database import Database
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.stations.depots import is_public
from bikemeet_ingest.stations.directory import Directory, tables_at_hand
from bikemeet_ingest.stations.identity import group_into_docks
from bikemeet_ingest.stations.labels import pooled
from bikemeet_ingest.stations.naming import Station, describe_docks
from bikemeet_ingest.stations.sightings import Sighting, read_sightings

# What stands for a station's number at a trip's end that has none.
NO_STATION, NOT_PUBLIC, STAFF = -1, -2, -3


class _Family(NamedTuple):
    """Files with the same columns and the same station tables at hand."""

    is_od: bool
    columns: tuple[tuple[str, str], ...]
    tables: tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class Resolution:
    """Stations in the order of their numbers, and the names of depots dropped and kept."""

    stations: list[Station]
    dropped_depots: list[str]
    kept_depots: list[str]
    any_listed: bool


def resolve_stations(database: Database, sources: Sequence[Source]) -> Resolution:
    """Fill the table ``spellings(key, station)`` from the view ``unique_rows``."""
    of_parts = [_family_of(source, sources) for source in sources if source.part]
    families = sorted(set(of_parts))
    database.define(families=[families.index(family) for family in of_parts])
    sightings = _looked_up(read_sightings(database, sources), families, sources)
    stations, numbers = _numbered_stations(sightings)

    depots = _depot_names(sightings, stations, numbers)
    # An OD table is a matrix that someone has already prepared, so it is taken as given.
    kept = [index for index in depots if families[sightings[index].family].is_od]
    dropped = list(depots.keys() - kept)
    codes = np.array(numbers, dtype=np.int32)
    codes[dropped] = NOT_PUBLIC
    keys = np.array([seen.key for seen in sightings], dtype=np.uint64)
    database.load("spellings", pd.DataFrame({"key": keys, "station": codes}))
    return Resolution(
        stations,
        dropped_depots=sorted({depots[index] for index in dropped}),
        kept_depots=sorted({depots[index] for index in kept}),
        any_listed=any(seen.label.listing for seen in sightings),
    )


def _family_of(part: Source, sources: Sequence[Source]) -> _Family:
    tables = tables_at_hand(part.file, sources)
    return _Family(part.kind == "od", tuple(part.columns.items()), tuple(sorted(tables.items())))


def _looked_up(
    sightings: Sequence[Sighting], families: Sequence[_Family], sources: Sequence[Source]
) -> list[Sighting]:
    directory = Directory(sources, (seen.label.id for seen in sightings))
    nearness = [dict(family.tables) for family in families]
    return [
        Sighting(key, family, directory.complete(label, nearness[family]))
        for key, family, label in sightings
    ]


def _numbered_stations(sightings: Sequence[Sighting]) -> tuple[list[Station], list[int]]:
    """Return the stations in the order of their ids, and each sighting's place among them."""
    alike = defaultdict(list)
    for _, _, label in sightings:
        if label.id or label.name:
            alike[label.id, label.name].append(label)
    docks = group_into_docks(map(pooled, alike.values()))
    described = sorted(zip(describe_docks(docks), docks, strict=True), key=lambda pair: pair[0].id)
    number_of = {
        (label.id, label.name): number
        for number, (_, labels) in enumerate(described)
        for label in labels
    }
    numbers = [number_of.get((label.id, label.name), NO_STATION) for _, _, label in sightings]
    return [station for station, _ in described], numbers


def _depot_names(
    sightings: Sequence[Sighting], stations: Sequence[Station], numbers: Sequence[int]
) -> dict[int, str]:
    """Name the sightings of depots, by position. Half a label is completed by its station."""
    depots = {}
    for index, ((_, _, label), number) in enumerate(zip(sightings, numbers, strict=True)):
        if number != NO_STATION:
            name = label.name or stations[number].name
            if not is_public(label.id or stations[number].id, name):
                depots[index] = name
    return depots
