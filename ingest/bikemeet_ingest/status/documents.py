"""Cut a file of JSON into its snapshots, and rewrite in GBFS's words those that are not in them."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bikemeet_ingest.status.fields import status_headers, time_headers, time_in_name

GBFS_KEYS = {
    "id": "station_id",
    "alias": "legacy_id",
    "bikes": "num_bikes_available",
    "docks": "num_docks_available",
    "installed": "is_installed",
    "renting": "is_renting",
    "returning": "is_returning",
    "reported": "last_reported",
    **{role: role for role in ("name", "lat", "lon", "capacity", "time")},
}
# The largest systems' snapshots have about a million characters.
MOST_CHARACTERS = 16_000_000

_HEAD = 8_000
_KEY = re.compile(r'"([^"\\]{1,40})"\s*:')
_OPENING = re.compile(r'\{\s*"[^"\\]{1,40}"')
_GBFS = re.compile(
    r'\{[^{}\[]*"data"\s*:\s*\{\s*"stations"\s*:\s*\[\s*\{'
    r'(?=.*?"station_id")(?=.*?"num_(bikes|vehicles)_available")',
    re.DOTALL,
)
_BETWEEN = "[], \t\r\n\x1e"


def opening_keys(path: Path) -> tuple[str, ...]:
    """Return the JSON keys with which a file begins; none if it is not JSON."""
    with path.open("rb") as stream:
        head = stream.read(_HEAD)
    text = head.decode(json.detect_encoding(head), "replace")
    return tuple(sorted(set(_KEY.findall(text))))


def pieces_of(path: Path) -> Iterator[tuple[str, str]]:
    """Yield where each piece of the file is, and its text: as a rule, one snapshot.

    The cuts need no parsing, so a broken snapshot spoils no other and memory stays flat.
    """
    with path.open("rb") as raw:
        encoding = json.detect_encoding(raw.read(4))
    with path.open(encoding=encoding, errors="replace") as stream:
        text = stream.read(MOST_CHARACTERS)
        first, _, others = text.partition("\n")
        by_line = first.rstrip().endswith("}") and bool(others.strip())
        if not by_line and len(text) < MOST_CHARACTERS:
            yield "", text
            return
        opening = _OPENING.search(text)
        mark, unit = ("\n", "line") if by_line or not opening else (opening[0], "part")
        number, start = 1, 0
        while start < len(text):
            end = text.find(mark, start + 1)
            if end < 0 and len(text) - start < MOST_CHARACTERS:
                text, start = text[start:] + stream.read(MOST_CHARACTERS), 0
                end = text.find(mark, 1)
            end = len(text) if end < 0 else end
            if text[start:end].strip(_BETWEEN):
                yield f"{unit} {number}", text[start:end]
            number, start = number + 1, end
            if start == len(text):
                text, start = stream.read(MOST_CHARACTERS), 0


def as_gbfs_line(piece: str) -> str | None:
    """Return the piece on one line if it begins as plain GBFS does, so that DuckDB can parse it."""
    piece = piece.strip(_BETWEEN)
    dated = '"last_updated"' in piece[:200] or '"last_updated"' in piece[-200:]
    return piece.replace("\n", " ") if dated and _GBFS.match(piece[:_HEAD]) else None


def rewritten(piece: str) -> Iterator[str | None]:
    """Yield each snapshot in a piece as a line of GBFS, and None for each that is broken."""
    decoder, position = json.JSONDecoder(), 0
    while (start := piece.find("{", position)) >= 0:
        before = piece[position:start].strip(_BETWEEN)
        # Recorders often write the time, and then the feed's answer.
        time = time_in_name(before) if 0 < len(before) < 60 else None
        if before and not time:
            yield None
        try:
            document, position = decoder.raw_decode(piece, start)
            snapshots = list(_snapshots(document, time))
        except (ValueError, RecursionError):
            yield None
            opening = _OPENING.match(piece, start)
            if not opening or (position := piece.find(opening[0], start + 1)) < 0:
                return
        else:
            yield from map(json.dumps, snapshots) if snapshots else [None]
    if piece[position:].strip(_BETWEEN):
        yield None


def _snapshots(node: Any, time: Any) -> Iterator[dict[str, Any]]:
    """Find the stations at any depth; each has the time of the nearest object that gives one."""
    if isinstance(node, list):
        if any(map(_is_station, node[:5])):
            yield {"last_updated": time, "data": {"stations": list(map(_station, node))}}
        else:
            yield from (found for item in node for found in _snapshots(item, time))
    elif _is_station(node):
        yield from _snapshots([node], time)
    elif isinstance(node, dict):
        time = next((_plain(node[key]) for key in time_headers(node)), time)
        yield from (found for value in node.values() for found in _snapshots(value, time))


def _is_station(node: Any) -> bool:
    return isinstance(node, dict) and bool(status_headers(tuple(_flat(node))))


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """Add inner fields, such as ``position.lat``, after its own; not those of stations inside."""
    inner = {
        f"{key}.{name}": item
        for key, value in record.items()
        if isinstance(value, dict) and not _is_station(value)
        for name, item in _flat(value).items()
    }
    return record | inner


def _station(record: Any) -> dict[str, Any]:
    record = _flat(record) if isinstance(record, dict) else {}
    found = status_headers(tuple(record))
    return {key: _plain(record[found[role][0]]) for role, key in GBFS_KEYS.items() if role in found}


def _plain(value: Any) -> Any:
    """Unwrap a value such as MongoDB's ``{"$date": ...}``."""
    while isinstance(value, dict) and len(value) == 1:
        [value] = value.values()
    return value
