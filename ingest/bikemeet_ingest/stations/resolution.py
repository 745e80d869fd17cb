"""Decide which station each spelling in the trips stands for."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.limits import MAX_STATIONS
from bikemeet_ingest.sources.source import Source, name_files
from bikemeet_ingest.stations.depots import is_public
from bikemeet_ingest.stations.directory import Directory, tables_at_hand
from bikemeet_ingest.stations.identity import group_into_docks
from bikemeet_ingest.stations.labels import Label, Place, pooled
from bikemeet_ingest.stations.naming import Station, describe_docks
from bikemeet_ingest.stations.spelling import clean_cell, clean_id, split_ids_from_names

# What stands for a station's number at a trip's end that has none.
NO_STATION, NOT_PUBLIC = -1, -2

# Enough for the median of GPS fixes to fall within a few metres.
_FIXES_PER_LABEL = 400
_MOST_SPELLINGS = 20 * MAX_STATIONS


class _Family(NamedTuple):
    """Files with the same columns and the same station tables at hand."""

    is_od: bool
    columns: tuple[tuple[str, str], ...]
    tables: tuple[tuple[str, int], ...]


class _Spelling(NamedTuple):
    """An id and a name exactly as one family has them, under the hash that the SQL joins on."""

    key: int
    family: int
    label: Label


@dataclass(frozen=True)
class Resolution:
    """Stations in the order of their numbers, and the names of depots dropped and kept."""

    stations: list[Station]
    dropped_depots: list[str]
    kept_depots: list[str]
    any_listed: bool


def resolve_stations(
    database: Database, parts: Sequence[Source], sources: Sequence[Source]
) -> Resolution:
    """Fill the table ``spellings(key, station)`` from the view ``unique_rows``."""
    of_parts = [_family_of(part, sources) for part in parts]
    families = sorted(set(of_parts))
    database.define(families=[families.index(family) for family in of_parts])
    spellings = _completed(_read_spellings(database, parts), families, sources)
    docks = group_into_docks(_pooled_labels(spellings))
    stations = describe_docks(docks)
    order = sorted(range(len(docks)), key=lambda dock: stations[dock].id)
    numbers = {(x.id, x.name): number for number, dock in enumerate(order) for x in docks[dock]}
    stations = [stations[dock] for dock in order]

    codes: dict[int, int] = {}
    dropped: set[str] = set()
    kept: set[str] = set()
    for key, family, label in spellings:
        codes[key] = numbers.get((label.id, label.name), NO_STATION)
        if codes[key] == NO_STATION:
            continue
        station = stations[codes[key]]
        if not is_public(label.id or station.id, name := label.name or station.name):
            # An OD table is a matrix that someone has already prepared, so it is taken as given.
            (kept if families[family].is_od else dropped).add(name)
            codes[key] = codes[key] if families[family].is_od else NOT_PUBLIC
    keys, values = np.fromiter(codes, np.uint64), np.fromiter(codes.values(), np.int32)
    database.load("spellings", pd.DataFrame({"key": keys, "station": values}))
    any_listed = any(spelling.label.listing for spelling in spellings)
    return Resolution(stations, sorted(dropped), sorted(kept), any_listed)


def check_station_count(files: str, count: int, *, most: int = MAX_STATIONS) -> None:
    if count > most:
        raise InputError(
            f"{files}: {count:,} stations, beyond the limit of {MAX_STATIONS:,}.\n"
            "Check the station columns (--column), or leave out small stations with --min-trips."
        )


def _family_of(part: Source, sources: Sequence[Source]) -> _Family:
    tables = tables_at_hand(part.file, sources)
    return _Family(part.kind == "od", tuple(part.columns.items()), tuple(sorted(tables.items())))


def _read_spellings(database: Database, parts: Sequence[Source]) -> list[_Spelling]:
    database.run(sql("sightings"))
    [(count,)] = database.run("SELECT count(DISTINCT (id, name)) FROM sightings").fetchall()
    check_station_count(name_files(parts), count, most=_MOST_SPELLINGS)
    rows = database.run(sql("placed_sightings"), fixes=_FIXES_PER_LABEL).fetchall()
    return _without_zero_ids(_with_ids_split_off([_spelling(row) for row in rows]))


def _spelling(row: tuple[Any, ...]) -> _Spelling:
    key, family, station_id, name, trips, first, last, lat, lon = row
    label = Label(
        id=clean_id(station_id),
        name=clean_cell(name),
        trips=trips,
        first=-math.inf if first is None else first,
        last=math.inf if last is None else last,
        families=frozenset({family}),
        fix=None if lat is None else Place(lat, lon),
    )
    return _Spelling(key, family, label)


def _with_ids_split_off(spellings: Sequence[_Spelling]) -> list[_Spelling]:
    """Part id from name in the families that have no ids of their own."""
    with_ids = {family for _, family, label in spellings if label.id}
    cells = defaultdict(list)
    for _, family, label in spellings:
        if label.name and family not in with_ids:
            cells[family].append(label.name)
    splits = {family: split_ids_from_names(names) for family, names in cells.items()}

    def split(family: int, label: Label) -> Label:
        pieces = splits.get(family, {}).get(label.name)
        return replace(label, id=pieces[0], name=pieces[1]) if pieces else label

    return [_Spelling(key, family, split(family, label)) for key, family, label in spellings]


def _without_zero_ids(spellings: Sequence[_Spelling]) -> list[_Spelling]:
    """Among named stations, a nameless 0 or -1 is an operator's way of writing no station."""
    named = {family for _, family, label in spellings if label.name}
    named_ids = {label.id for _, _, label in spellings if label.name}
    return [
        _Spelling(key, family, replace(label, id=""))
        if family in named and label.id in {"0", "-1"} - named_ids
        else _Spelling(key, family, label)
        for key, family, label in spellings
    ]


def _completed(
    spellings: Sequence[_Spelling], families: Sequence[_Family], sources: Sequence[Source]
) -> list[_Spelling]:
    directory = Directory(sources, (spelling.label.id for spelling in spellings))
    nearness = [dict(family.tables) for family in families]
    return [
        _Spelling(key, family, directory.complete(label, nearness[family]))
        for key, family, label in spellings
    ]


def _pooled_labels(spellings: Sequence[_Spelling]) -> list[Label]:
    groups = defaultdict(list)
    for _, _, label in spellings:
        if label.id or label.name:
            groups[label.id, label.name].append(label)
    return [pooled(group) for group in groups.values()]
