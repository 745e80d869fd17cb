"""Find a trip's two ends by their values: two columns that draw on one set of stations."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from statistics import correlation, median, pstdev

from bikemeet_ingest.columns.candidates import Column, Roles, looks_like_ids
from bikemeet_ingest.columns.headers import SIDES, suggested_role
from bikemeet_ingest.columns.numbers import are_degrees, number
from bikemeet_ingest.columns.points import point_form
from bikemeet_ingest.columns.roles import trip_roles
from bikemeet_ingest.columns.words import meanings_of, words_of
from bikemeet_ingest.times.shapes import Shape, shape_of

_NO_STATION_HAS = {"time", "date", "duration", "lat", "lon", "count", "free", "user", "member"}
_NO_STATION_HAS |= {"distance"}
_MOST_CANDIDATES = 40
_ENOUGH_TO_RECUR = 50

_Pair = tuple[Column, Column]


def roles_by_values(
    columns: Sequence[Column], roles: Roles, overrides: Mapping[str, str]
) -> tuple[Roles, bool] | None:
    """Return the roles with both ends found, and whether the headers told which is the start."""
    known = {role: column for role, column in roles.items() if "_station_" in role}
    taken = [column for role, column in roles.items() if role not in known and role != "ride_id"]
    free = [column for column in columns if column not in taken and _could_be_stations(column)]
    pairs = [
        _in_order(pair, known)
        for pair in combinations(free[:_MOST_CANDIDATES], 2)
        if _are_ends(*pair) and _fits_places(_in_order(pair, known), roles)
    ]
    pairs.sort(key=_merit, reverse=True)
    mains = [pair for pair in pairs if not known or set(pair) & set(known.values())]
    if not mains:
        return None
    start, end = mains[0]
    others = (pair for pair in pairs if looks_like_ids(pair[0]) != looks_like_ids(start))
    companions = (_alongside(pair, start) for pair in others if not {start, end} & set(pair))
    ends = [(start, end), *list(filter(None, companions))[:1]]
    relabelled = _relabelled(columns, ends)
    by_position = {column.position: column for column in columns}
    found = trip_roles(relabelled, overrides)
    return {role: by_position[c.position] for role, c in found.items()}, _is_sided((start, end))


def _merit(pair: _Pair) -> tuple[bool, bool, bool, int]:
    """Prefer the finest division, unless many trips lack it, as with census tracts."""
    is_filled = all(len(column.values) >= 0.8 * len(column.cells) for column in pair)
    is_headed = all("station" in meanings_of(column.header) for column in pair)
    return _is_sided(pair), is_filled, is_headed, len({*pair[0].values, *pair[1].values})


def _could_be_stations(column: Column) -> bool:
    meanings = meanings_of(column.header)
    is_amount = "docks" in meanings and not meanings & {"id", "name", *SIDES}
    if not column.header or meanings & _NO_STATION_HAS or is_amount or not column.values:
        return False
    is_time = shape_of(column.values) not in (Shape.OTHER, Shape.NUMBER)
    return not (is_time or point_form(column.values) or are_degrees(column.values))


def _are_ends(one: Column, other: Column) -> bool:
    """Look at the rows where the two differ, since a column and its copy share a set as well."""
    of_one_station = {suggested_role(c.header) for c in (one, other)} <= {
        "station_id",
        "station_name",
    }
    if of_one_station and words_of(one.header) != words_of(other.header):
        return False  # station_id and short_name, unlike id1 and id2
    rows = [row for row in zip(one.cells, other.cells, strict=True) if all(row)]
    moves = [(first, second) for first, second in rows if first != second]
    if len(moves) < max(2, 0.2 * len(rows)):
        return False
    firsts, seconds = map(set, zip(*moves, strict=True))
    shared = len(firsts & seconds)
    # In a large city the first rows show few stations twice.
    is_ample = shared >= (0.15 if shared >= 20 else 0.5) * min(len(firsts), len(seconds))
    both_say = meanings_of(one.header) & meanings_of(other.header)
    is_ample = is_ample or (_is_sided((one, other)) and bool(both_say & {"id", "name"}))
    fewest = 2 if _is_sided((one, other)) else 3
    return shared > 0 and is_ample and len(firsts | seconds) >= fewest and not _are_readings(moves)


def _are_readings(moves: Sequence[tuple[str, str]]) -> bool:
    """Tell a battery's charge or a day's low and high, which go together, from two ids."""
    firsts, seconds = ([number(cell) for cell in side] for side in zip(*moves, strict=True))
    if len(moves) < 10 or not all(map(math.isfinite, firsts + seconds)):
        return False
    if min(len(set(firsts)), len(set(seconds))) < 5:
        return False  # as at the top of an OD table
    rising = sum(first < second for first, second in zip(firsts, seconds, strict=True)) / len(moves)
    return not 0.1 < rising < 0.9 and correlation(firsts, seconds) > 0.5


def _fits_places(pair: _Pair, roles: Roles) -> bool:
    """Where trips have coordinates, a station's must be close together."""
    lats = (roles.get(f"{side}_lat") for side in SIDES)
    return all(_gathers(end, lat) for end, lat in zip(pair, lats, strict=True) if lat)


def _gathers(end: Column, lats: Column) -> bool:
    by_station = defaultdict(list)
    for station, lat in zip(end.cells, lats.numbers.tolist(), strict=True):
        if station and abs(lat) <= 180:
            by_station[station].append(lat)
    spreads = [pstdev(found) for found in by_station.values() if len(found) > 1]
    if not spreads:
        return len(by_station) < _ENOUGH_TO_RECUR
    whole = [lat for found in by_station.values() for lat in found]
    return bool(median(spreads) <= 0.2 * pstdev(whole))


def _side(column: Column) -> int:
    meanings = meanings_of(column.header)
    return ("end" in meanings) - ("start" in meanings)


def _is_sided(pair: _Pair) -> bool:
    return _side(pair[0]) != _side(pair[1])


def _in_order(pair: _Pair, known: Roles) -> _Pair:
    given = {column: 1 if role.startswith("end") else -1 for role, column in known.items()}
    first, second = sorted(pair, key=lambda column: given.get(column, _side(column)))
    return first, second


def _alongside(pair: _Pair, start: Column) -> _Pair | None:
    """Return the names that go with ids, or the other way round, the start's first."""
    for first, second in (pair, pair[::-1]):
        rows = {row for row in zip(start.cells, first.cells, strict=True) if all(row)}
        if rows and len(rows) <= 1.1 * min(len(set(side)) for side in zip(*rows, strict=True)):
            return first, second
    return None


def _relabelled(columns: Sequence[Column], ends: Sequence[_Pair]) -> list[Column]:
    """Reword the headers: what tells the two ends' apart also tells their times and places."""
    first, second = (set(words_of(column.header)) for column in ends[0])
    learnt = dict(_side_words(first, second)) if first & second and len(first ^ second) == 2 else {}
    headers = {c: f"{side} station" for pair in ends for side, c in zip(SIDES, pair, strict=True)}

    def reworded(column: Column) -> str:
        words = words_of(column.header)
        is_new = learnt.keys() & set(words)
        return " ".join(learnt.get(word, word) for word in words) if is_new else column.header

    return [replace(column, header=headers.get(column) or reworded(column)) for column in columns]


def _side_words(first: set[str], second: set[str]) -> Iterator[tuple[str, str]]:
    yield from ((word, "start") for word in first - second)
    yield from ((word, "end") for word in second - first)
