"""Find the table in a JSON document: a GBFS feed, GeoJSON points, or a list of records."""

import json
from typing import Any

_Record = dict[str, Any]


def json_rows(content: bytes) -> list[list[Any]]:
    """Return a header and the rows of the longest list of records in the document.

    >>> json_rows(b'{"data": {"stations": [{"name": [{"text": "Quay", "language": "en"}]}]}}')
    [['name'], ['Quay']]
    """
    text = content.decode(json.detect_encoding(content), "replace")
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
        document = [json.loads(line) for line in text.splitlines() if line.strip()]
    records = [_flat(record) for record in _records(document)]
    header = list(dict.fromkeys(key for record in records for key in record))
    return [header, *([record.get(key) for key in header] for record in records)]


def _records(node: Any) -> list[_Record]:
    if isinstance(node, list):
        return [item for item in node if isinstance(item, dict)]
    if isinstance(node, dict):
        return max(map(_records, node.values()), key=len, default=[])
    return []


def _flat(record: _Record) -> _Record:
    match record:
        case {"geometry": {"type": "Point", "coordinates": [lon, lat, *_]}, "properties": dict()}:
            record = {"lon": lon, "lat": lat} | record["properties"]
        case {"type": "Feature"}:
            return {}
    flat: _Record = {}
    for key, value in record.items():
        if isinstance(value, dict) and len(value) > 1:
            flat |= {f"{key} {inner}": scalar(item) for inner, item in value.items()}
        else:
            flat[key] = scalar(value)
    return flat


def scalar(value: Any) -> Any:
    """Unwrap a value: the first of GBFS 3's translations, or ``{"$date": ...}``."""
    if isinstance(value, list):
        return value[0].get("text") if value and isinstance(value[0], dict) else None
    if isinstance(value, dict):
        return scalar(*value.values()) if len(value) == 1 else None
    return value
