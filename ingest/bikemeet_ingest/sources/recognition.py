"""Tell what a table is, and hand it to its reader or say why there is none."""

from collections.abc import Sequence
from dataclasses import replace

from bikemeet_ingest.columns.candidates import Roles
from bikemeet_ingest.columns.headers import suggested_role
from bikemeet_ingest.columns.numbers import numbers_in
from bikemeet_ingest.columns.roles import trip_roles
from bikemeet_ingest.columns.station_roles import StationRoles, station_roles
from bikemeet_ingest.columns.words import meanings_of
from bikemeet_ingest.database import Database
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.delimited import Table, sniff_table
from bikemeet_ingest.files.discovery import ARCHIVE_SUFFIXES, TABLE_SUFFIXES, File
from bikemeet_ingest.files.encodings import Text
from bikemeet_ingest.options import ReadOptions
from bikemeet_ingest.sources.matrices import NotCountsError, as_od_table, find_matrix
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.sources.station_tables import read_station_table
from bikemeet_ingest.sources.trip_columns import (
    TripColumns,
    checked,
    has_places,
    has_two_places,
    judged_by_values,
    lists_distances,
    missing_ends,
    other_ids,
)
from bikemeet_ingest.sources.trip_tables import read_trip_table
from bikemeet_ingest.times.dating import Hints
from bikemeet_ingest.times.shapes import Shape, shape_of


def read_table(database: Database, file: File, options: ReadOptions, hints: Hints) -> Source:
    """Read a text table as trips, a matrix or stations: by its headers first, then its values."""
    overrides = options.columns
    table = sniff_table(Text(file, options.encoding), overrides.values())
    roles = trip_roles(table.columns, overrides)

    def as_trips(columns: TripColumns) -> Source:
        source = read_trip_table(database, table, checked(columns, table, overrides), hints)
        if ids := other_ids(table, columns.roles):
            source = replace(source, detected=source.detected | {"other_ids": ids})
        return _with_text_forms(source, table)

    if not file.named and lists_distances(table, roles):
        skipped = Source(file.name, "skipped", detected={"reason": "it lists distances"})
        return skipped.warned(
            "skipped, since it seems to list distances between stations, each pair once. If these "
            "are trips, give its own path."
        )
    if not missing_ends(roles):
        return as_trips(TripColumns(roles))
    if matrix := find_matrix(table):
        try:
            pairs, roles = as_od_table(matrix, database.scratch_file())
        except NotCountsError as error:
            if file.named:
                raise
            return Source(
                file.name,
                "skipped",
                detected={"reason": "it is no matrix of trips"},
                warnings=(f"{error} It was skipped.",),
            )
        source = read_trip_table(database, pairs, TripColumns(roles), hints)
        pairs.text.file.path.unlink()
        return _with_text_forms(source, table)
    listed = station_roles(table.columns, overrides)
    is_flawed, is_paired = _is_flawed_trip_table(roles), has_places(roles) or has_two_places(table)
    if listed and (is_flawed or is_paired) and not _outweighs_signs_of_trips(listed, is_paired):
        listed = None
    if not (listed and listed.is_plain) and (columns := judged_by_values(table, roles, overrides)):
        return as_trips(columns)
    if is_flawed and not listed:
        raise _no_station_column(table, missing_ends(roles))
    if listed and (stations := read_station_table(table, listed, overrides)):
        return _with_text_forms(stations, table)
    return _skip(table, roles)


def _is_flawed_trip_table(roles: Roles) -> bool:
    """Tell trips that lack a station column, which must not be skipped, from other tables."""
    timed = "start_time" in roles and "start" in meanings_of(roles["start_time"].header)
    return (timed and len(missing_ends(roles)) < 2) or {"start_lat", "end_lat"} <= roles.keys()


def _outweighs_signs_of_trips(listed: StationRoles, is_paired: bool) -> bool:
    """Believe headers that give one place, or a name or a size beside two."""
    is_described = bool(listed.size.columns) or (
        listed.name and "station_name" not in listed.guessed
    )
    return bool(listed.place and "lat" not in listed.guessed and (is_described or not is_paired))


def _shown_headers(table: Table) -> str:
    headers = ", ".join(filter(None, table.headers))
    if not headers.isprintable():
        return "its first line, which is not text."
    guess = f" It was read as {table.text.encoding}; if these look wrong, pass --encoding."
    return f"{headers[:200]}.{guess if table.text.guessed_word else ''}"


def _no_station_column(table: Table, sides: Sequence[str]) -> InputError:
    remedy = " ".join(f"--column {side}_station=HEADER" for side in sides)
    if len(sides) == 2 and has_two_places(table):
        remedy = "--column start_lat=HEADER, and so for start_lon, end_lat and end_lon"
    return InputError(
        f"{table.name}: not a table of trips: no {' or '.join(sides)} station among: "
        f"{_shown_headers(table)}\nIf it is one, name the columns with {remedy}."
    )


def _skip(table: Table, roles: Roles) -> Source:
    file = table.text.file
    is_blank = not any(table.headers)
    if file.named:
        if is_blank:
            cause = "no table was found in it" if file.path.stat().st_size else "it is empty"
            raise InputError(f"{file.name}: {cause}. Give a file of trips.")
        raise _no_station_column(table, missing_ends(roles))
    reason = "no table was found in it" if is_blank else "it has no columns of trips or stations"
    details = "." if is_blank else f" among: {_shown_headers(table)} {_remedy(table)}"
    # A README needs no mention; a table that was left out does.
    is_table = len(table.columns) > 1 and len(table.columns[1].values) > 2
    notable = {"start_time", "end_time"} <= roles.keys() or (is_table and "json" in file.suffix)
    notable = notable or file.suffix in TABLE_SUFFIXES | ARCHIVE_SUFFIXES
    warnings = (f"{file.name}: skipped, since {reason}{details}",) if notable else ()
    return Source(file.name, "skipped", detected={"reason": reason}, warnings=warnings)


def _remedy(table: Table) -> str:
    """No role can be named where the headers are stations."""
    first, *others = table.columns
    is_grid = len(others) > 2 and all(
        numbers_in(column.values) and not suggested_role(column.header) for column in others[:20]
    )
    if is_grid and shape_of(first.values) is Shape.DATE_AND_CLOCK:
        return "If it has the bikes at each station, give it with --status."
    if is_grid and len(first.cells) == len(table.columns):
        return "If it is a matrix of trips, give its own path."
    return "If it has, name them with --column ROLE=HEADER."


def _with_text_forms(source: Source, table: Table) -> Source:
    text = table.text
    if text.guessed_word:
        source = source.warned(
            f"not UTF-8, so read as {text.encoding}. "
            f"If '{text.guessed_word}' looks wrong, pass --encoding."
        )
    forms = {"encoding": text.encoding, "delimiter": table.delimiter}
    return replace(source, detected=forms | source.detected)
