"""Find the columns by which the trips know the stations of a table."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bikemeet_ingest.places import metres_apart
from bikemeet_ingest.sources.source import ListedStation, Source
from bikemeet_ingest.stations.affixes import respelt
from bikemeet_ingest.stations.labels import SAME_CORNER, Label
from bikemeet_ingest.stations.listed_names import shared_names, with_names_chosen
from bikemeet_ingest.stations.spelling import clean_cell, clean_id, id_key, name_key, plainly_differ

_ENOUGH_TO_SEE_STRANGERS = 5
_NEARLY_ALL = 0.9


@dataclass(frozen=True)
class _Key:
    """A column as ids: the row of each id in the trips, and how many names or places agree."""

    position: int
    header: str
    is_headed: bool
    numbers_rows: bool
    rows: dict[str, int]
    confirmed: int
    strangers: int

    @property
    def score(self) -> tuple[float, bool]:
        weight = (2 if self.is_headed else 1) / (2 if self.numbers_rows else 1)
        return len(self.rows) * weight + 3 * self.confirmed, self.is_headed

    def outdoes(self, other: "_Key") -> bool:
        """Row numbers have many of the trips' ids by chance, but hardly more than their own."""
        are_headed = self.is_headed and other.is_headed and self.confirmed >= other.confirmed
        return are_headed and 0.95 * len(self.rows) > len(other.rows)

    def conflicts_with(self, other: "_Key") -> bool:
        differing = sum(other.rows.get(key, row) != row for key, row in self.rows.items())
        return 2 * differing > len(self.rows)


def with_keys_chosen(
    table: Source, labels: Sequence[Label], sources: Sequence[Source] = ()
) -> Source:
    """Return the table with the names that the trips use, and without the ids that they do not."""
    table = with_names_chosen(table, labels)
    by_id = defaultdict(list)
    for label in labels:
        if label.id:
            by_id[id_key(label.id)].append(label)
    others = table.detected.get("other_keys", [])
    width = max(len(station.ids) for station in table.stations)
    headed = [table.columns.get("station_id", "")] * (width - len(others))
    headers = table.detected.get("id_columns", headed) + others
    table, added = _with_ids_respelt(table, headers, by_id, sources)
    keys = [
        _key(table, n, header, n < len(added + headed), by_id)
        for n, header in enumerate(added + headers)
    ]
    keys.sort(key=lambda key: key.score, reverse=True)
    keys = sorted(keys, key=lambda key: not key.outdoes(keys[0]))
    has_headed = any(key.is_headed for key in keys)
    trusted: list[_Key] = []
    for key in keys:
        left = by_id.keys() - {found for other in trusted for found in other.rows}
        is_ample = len(key.rows.keys() & left) >= max(
            min(len(left), table.rows) / 2, 1 + bool(trusted)
        )
        is_chance = key.numbers_rows and has_headed and not key.confirmed
        is_rival = any(map(key.conflicts_with, trusted))
        if not is_rival and (key.is_headed or (is_ample and not is_chance)):
            trusted.append(key)
    best = max(trusted, key=lambda key: key.score, default=None)
    if spurned := [key.header for key in keys if key.rows and key not in trusted]:
        table = replace(table, detected=table.detected | {"could_be_id": spurned[0]})
    if best and _names_strangers(best):
        table = replace(table, detected=table.detected | {"ids_refused": True})
    doubts = [text for text in [best and _doubt(best, keys)] if text]
    kept = sorted(key.position for key in trusted if not _names_strangers(key))
    stations = [row._replace(ids=tuple(row.ids[n] for n in kept)) for row in table.stations]
    table = replace(table, stations=tuple(stations)).warned(*doubts)
    return table.with_column("station_id", best.header) if best and best.rows else table


def _with_ids_respelt(
    table: Source, headers: Sequence[str], by_id: dict[str, list[Label]], sources: Sequence[Source]
) -> tuple[Source, list[str]]:
    """Lead with a column's ids as the trips spell them, if only that finds nearly all stations."""
    columns = list(zip(*(row.ids for row in table.stations), strict=True))
    plain = [len(by_id.keys() & {id_key(clean_id(text)) for text in texts}) for texts in columns]
    enough = max(_NEARLY_ALL * min(len(by_id), table.rows), 3)
    names = {name_key(label.name) for seen in by_id.values() for label in seen if label.name}
    if max(plain, default=enough) >= enough or shared_names(
        names, [r.name for r in table.stations]
    ):
        return table, []
    placed = (
        text for source in sources for row in source.stations if row.place for text in row.ids
    )
    if len(by_id.keys() & {id_key(clean_id(text)) for text in placed}) >= _NEARLY_ALL * len(by_id):
        return table, []  # Another table has them as they are, so this may be another city's.
    readings = [[] if _numbers_rows(texts) else respelt(texts, by_id) for texts in columns]
    best = max(readings, key=lambda texts: len(set(texts) - {""}))
    if len(set(best) - {""}) < enough:
        return table, []
    position, pairs = readings.index(best), list(zip(best, table.stations, strict=True))
    table = replace(table, stations=tuple(r._replace(ids=(new, *r.ids)) for new, r in pairs))
    found = [(new, row) for new, row in pairs if new]
    is_confirmed = 2 * sum(_confirms(by_id[new][0], row) for new, row in found) > len(found)
    new, row = found[0]
    if not is_confirmed and new.casefold() != row.ids[position].casefold():
        table = table.warned(
            f"its id '{row.ids[position]}' was taken for the trips' '{new}', and so for the rest. "
            "If these are two numberings, its places are wrong: give a table with the trips' ids."
        )
    return table, [headers[position]]


def _numbers_rows(texts: Sequence[str]) -> bool:
    distinct = set(texts)
    return distinct <= {str(number) for number in range(math.ceil(1.1 * len(distinct)) + 1)}


def _key(
    table: Source, position: int, header: str, is_headed: bool, by_id: dict[str, list[Label]]
) -> _Key:
    texts = [id_key(clean_id(station.ids[position])) for station in table.stations]
    rows = {text: row for row, text in enumerate(texts) if text in by_id}
    pairs = [(table.stations[row], by_id[text]) for text, row in rows.items()]
    return _Key(
        position,
        header,
        is_headed,
        numbers_rows=_numbers_rows(texts),
        rows=rows,
        confirmed=sum(any(_confirms(label, row) for label in seen) for row, seen in pairs),
        strangers=sum(all(_is_stranger(label, row) for label in seen) for row, seen in pairs),
    )


def _confirms(label: Label, row: ListedStation) -> bool:
    same_name = bool(label.name) and name_key(label.name) == name_key(clean_cell(row.name))
    return same_name or metres_apart(label.fix, row.place) <= SAME_CORNER


def _is_stranger(label: Label, row: ListedStation) -> bool:
    """Tell another name that no place can settle; one in another script may be a translation."""
    if label.fix and row.place:
        return False
    same_script = label.name[:1].isascii() == row.name[:1].isascii()
    return same_script and plainly_differ(label.name, row.name)


def _names_strangers(key: _Key) -> bool:
    return key.strangers >= max(_ENOUGH_TO_SEE_STRANGERS, 0.8 * len(key.rows))


def _doubt(best: _Key, keys: Sequence[_Key]) -> str | None:
    if _names_strangers(best):
        return (
            f"its ids were not used, since {best.strangers:,} of the {len(best.rows):,} that the "
            "trips have go by quite other names there. If they are the same stations, pass "
            "--column station_name= to ignore its names."
        )
    if best.confirmed or not best.rows:
        return None
    is_plain = best.is_headed and not best.numbers_rows
    rivals = [
        key
        for key in keys
        if len(key.rows) >= _NEARLY_ALL * len(best.rows) and key.conflicts_with(best)
        if not (is_plain and key.numbers_rows and len(key.rows) <= len(best.rows))
    ]
    if rivals:
        return (
            f"both '{best.header}' and '{rivals[0].header}' have the trips' ids, and the first "
            "was used. To choose, pass --column station_id=HEADER."
        )
    if best.numbers_rows and not best.is_headed:
        return (
            f"its stations were matched by '{best.header}', which may only number its rows. "
            f"If these are their ids, pass --column 'station_id={best.header}'."
        )
    return None
