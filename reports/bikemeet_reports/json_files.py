"""Strict JSON: any parser reads it, because a missing or infinite number is null."""

import json
import math
from pathlib import Path

import numpy as np


def write_json(content: object, path: Path) -> None:
    text = json.dumps(plain(content), indent=2, ensure_ascii=False)
    path.write_text(text + "\n", encoding="utf-8", errors="replace", newline="\n")


def compact_json(content: object) -> str:
    """Return JSON for a page's scripts. ``content`` has only the types that JSON has."""
    return json.dumps(content, separators=(",", ":"), allow_nan=False, check_circular=False)


def plain(value: object) -> object:
    """Return ``value`` in the types that JSON has.

    >>> plain({"times": (np.float64(1.5), math.inf), 2: np.int64(7)})
    {'times': [1.5, None], '2': 7}
    """
    match value:
        case np.generic() | np.ndarray():
            return plain(value.tolist())
        case float():
            return value if math.isfinite(value) else None
        case str() | int() | None:
            return value
        case dict():
            return {str(key): plain(item) for key, item in value.items()}
        case list() | tuple():
            return [plain(item) for item in value]
        case _:
            return str(value)
