"""Find the column of a station table that has the names which the trips use."""

import re
from collections.abc import Sequence
from dataclasses import replace

from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.stations.labels import Label
from bikemeet_ingest.stations.spelling import clean_cell, name_key

_BRAND = re.compile(r".+?[_:|-] ?")


def with_names_chosen(table: Source, labels: Sequence[Label]) -> Source:
    """Return the table with the column of names that has most of the trips' names."""
    names = {name_key(label.name) for label in labels if label.name}
    others = table.detected.get("other_keys", [])
    columns = {table.columns.get("station_name", ""): [row.name for row in table.stations]}
    for position, header in enumerate(others, -len(others)):
        columns.setdefault(header or " ", [row.ids[position] for row in table.stations])
    # As in "CityBike_Quay", where the trips have "Quay".
    first = next(iter(columns))
    brands = {brand and brand[0] for brand in map(_BRAND.match, filter(None, columns[first]))}
    if len(brands) == 1 and (prefix := brands.pop()):
        bare = [text.removeprefix(prefix) for text in columns[first]]
        if shared_names(names, bare) > shared_names(names, columns[first]):
            table, columns[first] = _renamed(table, bare), bare
    hits = {header: shared_names(names, texts) for header, texts in columns.items()}
    best = max(hits, key=hits.__getitem__)
    if hits[best] > 1.2 * hits[first]:
        return _renamed(table.with_column("station_name", best), columns[best])
    if names and not hits[first] and "station_name" in table.detected.get("guessed", []):
        return _renamed(
            table, [""] * len(table.stations)
        )  # an address, perhaps, which must not deny an id
    return table


def shared_names(names: set[str], texts: Sequence[str]) -> int:
    return len(names & {name_key(clean_cell(text)) for text in texts})


def _renamed(table: Source, names: Sequence[str]) -> Source:
    rows = (row._replace(name=name) for row, name in zip(table.stations, names, strict=True))
    return replace(table, stations=tuple(rows))
