"""Find the table in a JSON document, however deep it lies and whichever way it is laid out."""

import json
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from bikemeet_ingest.columns.headers import SIDES, suggested_role

_Record = dict[str, Any]

# GeoJSON, ArcGIS and open-data portals wrap a record's own fields in one of these.
_WRAPPERS = ("properties", "attributes", "fields")
_RECORDS_TO_JUDGE = 5
_PLACES, _TRIPS = 1, 2


class _Found(NamedTuple):
    """Records, with the roles that their keys suggest."""

    roles: frozenset[str]
    kind: int
    depth: int
    records: list[_Record]


def json_document(content: bytes) -> Any:
    """Parse one document, or one on each line."""
    text = content.decode(json.detect_encoding(content), "replace")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
        return [json.loads(line) for line in text.splitlines() if line.strip()]


def tables_in(document: Any, *, any_records: bool = True) -> list[list[list[Any]]]:
    """Return, each under a header, the trips and the stations, or else the outermost records.

    >>> tables_in({"data": {"stations": [{"name": [{"text": "Quay", "language": "en"}]}]}})
    [[['name'], ['Quay']]]
    """
    if _is_grid(document):
        return [list(document)]
    # Records that are filed by day or by district are one table.
    alike: dict[tuple[object, ...], _Found] = {}
    for number, found in enumerate(_tables([document], 0)):
        key = found[:3] if found.kind else (number,)
        alike.setdefault(key, found._replace(records=[])).records.extend(found.records)
    ranked = sorted(alike.values(), key=_rank, reverse=True)
    listed = [found for found in ranked if found.kind == _PLACES and len(found.records) > 1]
    chosen = ranked[:1] + (listed[:1] if ranked and ranked[0].kind == _TRIPS else [])
    return [_rows(found.records) for found in chosen if found.kind or any_records] or [[[]]]


def _rank(found: _Found) -> tuple[int, int, int]:
    return found.kind, 0 if found.kind else -found.depth, len(found.records)


def _rows(nested: list[_Record]) -> list[list[Any]]:
    records = [_flat(record) for record in nested]
    header = list(dict.fromkeys(key for record in records for key in record))
    return [header, *([record.get(key) for key in header] for record in records)]


def _tables(nodes: list[Any], depth: int) -> Iterator[_Found]:
    """Yield the records that these nodes hold together, and those inside them."""
    records = [record for node in nodes for record in _records(node)]
    if records:
        roles, kind = _judged(records)
        yield _Found(roles, kind, depth, records)
        if kind == _TRIPS:
            return
    parents = records if any(isinstance(node, list) for node in nodes) else nodes
    children: dict[str, list[Any]] = {}
    for parent in parents:
        for key, value in parent.items() if isinstance(parent, dict) else ():
            if isinstance(value, list | dict):
                children.setdefault(key, []).append(value)
    for values in children.values():
        yield from _tables(values, depth + (parents is records))


def _judged(records: list[_Record]) -> tuple[frozenset[str], int]:
    """Return the roles, and rank trips above things with a place, and those above the rest."""
    keys = {key for record in records[:_RECORDS_TO_JUDGE] for key in _flat(record)}
    roles = frozenset(filter(None, (suggested_role(key, loosely=True) for key in keys)))
    places = ("station", "lat", "point")
    if all(
        any(role.startswith(tuple(f"{s}_{p}" for p in places)) for role in roles) for s in SIDES
    ):
        return frozenset(role for role in roles if "_station" in role), _TRIPS
    return roles, _PLACES * ({"lat", "lon"} <= roles and len(keys) > 2)


def _records(node: Any) -> list[_Record]:
    if isinstance(node, list):
        return [item for item in node if isinstance(item, dict)]
    match node:
        case {"columns": [*columns], "data": data} if _is_grid(data):
            rows = [dict(zip(map(str, columns), row, strict=False)) for row in data]
            labels = node.get("index")
            is_matrix = isinstance(labels, list) and any(label in columns for label in labels[:1])
            return [{"": a} | b for a, b in zip(labels, rows, strict=False)] if is_matrix else rows
        case {"meta": {"view": {"columns": [*columns]}}, "data": [*data]}:  # Socrata's
            headers = [str(column.get("name")) for column in _records(columns)]
            return [dict(zip(headers, row, strict=False)) for row in data if isinstance(row, list)]
        case dict() if len(node) > 2 and all(map(_is_point, node.values())):
            return [{"key": key, "point": point} for key, point in node.items()]
        case dict() if len(node) > 1 and all(isinstance(value, list) for value in node.values()):
            if all(map(_are_scalars, node.values())) and len(set(map(len, node.values()))) == 1:
                return [
                    dict(zip(node, row, strict=True)) for row in zip(*node.values(), strict=True)
                ]
        case dict() if len(node) > 1 and all(isinstance(value, dict) for value in node.values()):
            return _keyed(node)
    return []


def _keyed(node: dict[str, _Record]) -> list[_Record]:
    """Read records under their keys, or columns under their headers as pandas writes them."""
    first = next(iter(node.values()))
    if _roles_among(node) > max(_roles_among(first), 1) and _are_scalars(first.values()):
        keys = dict.fromkeys(key for column in node.values() for key in column)
        return [{"": key} | {h: column.get(key) for h, column in node.items()} for key in keys]
    return [{"key": key} | record for key, record in node.items()]


def _roles_among(keys: Iterable[str]) -> int:
    return len({suggested_role(key) for key in islice(keys, 60)} - {None})


def _is_grid(node: Any) -> bool:
    is_rows = isinstance(node, list) and bool(node) and all(isinstance(row, list) for row in node)
    return is_rows and _are_scalars(node[0])


def _is_point(node: Any) -> bool:
    return isinstance(node, list) and list(map(type, node)) == [float, float]


def _are_scalars(values: Iterable[Any]) -> bool:
    return not any(isinstance(value, list | dict) for value in islice(values, 60))


def _flat(record: _Record) -> _Record:
    flat: _Record = {}
    for key, value in record.items():
        match value:
            case str() | int() | float() | None:
                flat[key] = value
            case {"type": "Point", "coordinates": [lon, lat, *_]}:
                name = "" if key == "geometry" else f"{key} "
                flat |= {f"{name}lon": lon, f"{name}lat": lat}
            case {"type": "LineString", "coordinates": [[x0, y0, *_], *_, [x1, y1, *_]]}:
                flat |= {"start lon": x0, "start lat": y0, "end lon": x1, "end lat": y1}
            case dict() if key in _WRAPPERS:
                flat |= _flat(value)
            case dict() if len(value) > 1:
                flat |= {f"{key} {inner}": item for inner, item in _flat(value).items()}
            case [float() as one, float() as other]:
                flat[key] = (
                    f"{one:.7f}, {other:.7f}" if key != "coordinates" else f"{other:.7f}, {one:.7f}"
                )
            case [{"key": str(), "value": _}, *_]:
                pairs = (item for item in value if isinstance(item, dict))
                flat |= {str(item.get("key")): scalar(item.get("value")) for item in pairs}
            case _:
                flat[key] = scalar(value)
    return flat


def scalar(value: Any) -> Any:
    """Unwrap GBFS 3's first translation, its docks summed over types, or ``{"$date": ...}``."""
    match value:
        case [{"text": text}, *_]:
            return text
        case [{"count": int()}, *_]:
            counts = (item.get("count") for item in value if isinstance(item, dict))
            return sum(count for count in counts if isinstance(count, int))
        case dict() if len(value) == 1:
            return scalar(*value.values())
    return None if isinstance(value, list | dict) else value
