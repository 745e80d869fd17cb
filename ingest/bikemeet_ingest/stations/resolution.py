"""Decide which station each spelling in the trips stands for."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from bikemeet_ingest.database import Database
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.stations.account import with_account
from bikemeet_ingest.stations.depots import is_public
from bikemeet_ingest.stations.directory import Directory, completed, tables_at_hand
from bikemeet_ingest.stations.identity import group_into_docks
from bikemeet_ingest.stations.keys import with_keys_chosen
from bikemeet_ingest.stations.labels import Label, Listing, pooled
from bikemeet_ingest.stations.naming import Station, describe_docks
from bikemeet_ingest.stations.sightings import Sighting, read_sightings
from bikemeet_ingest.stations.strays import (
    home_of,
    with_columns_of_degrees_chosen,
    with_fixes_mended,
    with_places_mended,
)

# What stands for a station's number at a trip's end that has none.
NO_STATION, NOT_PUBLIC, STAFF = -1, -2, -3


class _Family(NamedTuple):
    """Files with the same columns and the same station tables at hand."""

    is_od: bool
    columns: tuple[tuple[str, str], ...]
    tables: tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class Resolution:
    """Stations in the order of their numbers, and the names of depots dropped and kept.

    ``sources`` are those given, the station tables with their account.
    """

    stations: list[Station]
    dropped_depots: list[str]
    kept_depots: list[str]
    sources: list[Source]
    warnings: list[str]


def resolve_stations(database: Database, sources: Sequence[Source]) -> Resolution:
    """Fill the table ``spellings(key, station)`` from the view ``unique_rows``."""
    of_parts = [_family_of(source, sources) for source in sources if source.part]
    families = sorted(set(of_parts))
    database.define(families=[families.index(family) for family in of_parts])
    seen = read_sightings(database, sources)
    labels, sources, warnings = _checked([sighting.label for sighting in seen], sources)
    directory = Directory(sources, labels)
    listings = [
        directory.listings(label, dict(families[sighting.family].tables))
        for sighting, label in zip(seen, labels, strict=True)
    ]
    sightings = [
        sighting._replace(label=completed(label, found))
        for sighting, label, found in zip(seen, labels, listings, strict=True)
    ]
    stations, numbers = _numbered_stations(sightings)

    depots = _depot_names(sightings, stations, numbers)
    # An OD table is a matrix that someone has already prepared, so it is taken as given.
    kept = [index for index in depots if families[sightings[index].family].is_od]
    dropped = list(depots.keys() - kept)
    codes = np.array(numbers, dtype=np.int32)
    codes[dropped] = NOT_PUBLIC
    keys = np.array([seen.key for seen in sightings], dtype=np.uint64)
    database.load("spellings", pd.DataFrame({"key": keys, "station": codes}))
    public = {n: stations[code] for n, code in enumerate(codes.tolist()) if code >= 0}
    accounts = _accounts(directory.tables, public, labels, listings, sources)
    return Resolution(
        stations,
        dropped_depots=sorted({depots[index] for index in dropped}),
        kept_depots=sorted({depots[index] for index in kept}),
        sources=[accounts.get(id(source), source) for source in sources],
        warnings=warnings,
    )


def _family_of(part: Source, sources: Sequence[Source]) -> _Family:
    tables = tables_at_hand(part.file, sources)
    return _Family(part.kind == "od", tuple(part.columns.items()), tuple(sorted(tables.items())))


def _checked(
    labels: Sequence[Label], sources: Sequence[Source]
) -> tuple[list[Label], list[Source], list[str]]:
    """Hold the station tables and the trips against each other, and mend what that shows."""
    tables = {
        number: with_columns_of_degrees_chosen(with_keys_chosen(source, labels, sources), labels)
        for number, source in enumerate(sources)
        if source.kind == "stations" and source.stations
    }
    home = home_of(list(tables.values()), labels)
    mended, warnings = with_fixes_mended(labels, home)
    checked = [
        with_places_mended(tables[number], mended, home) if number in tables else source
        for number, source in enumerate(sources)
    ]
    return mended, checked, warnings


def _accounts(
    tables: Sequence[Source],
    public: dict[int, Station],
    labels: Sequence[Label],
    listings: Sequence[Sequence[Listing]],
    sources: Sequence[Source],
) -> dict[int, Source]:
    """Return each table with its account, under the identity of the table without."""
    matches: list[dict[Station, list[tuple[Label, Listing]]]] = [defaultdict(list) for _ in tables]
    for index, station in public.items():
        for listing in {found.table: found for found in listings[index][::-1]}.values():
            matches[listing.table][station].append((labels[index], listing))
    stations = sorted(set(public.values()), key=lambda station: station.id)
    return {
        id(table): with_account(table, found, stations, sources)
        for table, found in zip(tables, matches, strict=True)
        if table.kind == "stations" and stations
    }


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
    is_mapped = sum(station.lat is not None for station in stations) >= 0.75 * len(stations)
    for index, ((_, _, label), number) in enumerate(zip(sightings, numbers, strict=True)):
        if number != NO_STATION:
            name = label.name or stations[number].name
            is_off_map = is_mapped and stations[number].lat is None
            if not is_public(label.id or stations[number].id, name, is_off_map=is_off_map):
                depots[index] = name
    return depots
