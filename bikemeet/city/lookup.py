"""Finding the station that a user means."""

from difflib import get_close_matches
from numbers import Real

import numpy as np
import pandas as pd

from bikemeet_ingest import InputError, OptionError

SUGGESTIONS = 3


def find_station(stations: pd.DataFrame, text: object, option: str) -> int:
    """Return the row of the station with this id, former id or name; case and spacing are free."""
    if isinstance(text, bool) or not isinstance(text, str | Real):
        raise OptionError(f"{option}: give a station's id or name, not a {type(text).__name__}.")
    if isinstance(text, float) and text.is_integer():
        text = int(text)  # pandas makes floats of ids when one is missing
    wanted = _loose(str(text))
    names = stations["name"].map(_loose)
    for matches in (
        stations["id"] == str(text),
        stations["id"].map(_loose) == wanted,
        names == wanted,
        stations["merged_ids"].map(lambda ids: wanted in map(_loose, ids)),
    ):
        rows = np.flatnonzero(matches).tolist()
        if len(rows) == 1:
            return int(rows[0])
        if rows:
            raise InputError(
                f"{option} {text}: {len(rows)} stations go by that. "
                f"Give an id: {_label(stations, rows)}."
            )
    known = {
        **dict(zip(stations["id"].map(_loose), stations.index, strict=True)),
        **dict(zip(names, stations.index, strict=True)),
    }
    containing = sorted((name for name in known if wanted in name), key=len)
    alike = get_close_matches(wanted, known, SUGGESTIONS, cutoff=0)
    nearest = list(dict.fromkeys(known[name] for name in containing + alike))[:SUGGESTIONS]
    raise InputError(
        f"{option} {text}: no station in these trips has that id or name.\n"
        f"The nearest are {_label(stations, nearest)}."
    )


def _loose(text: str) -> str:
    return " ".join(text.casefold().split())


def _label(stations: pd.DataFrame, rows: list[int]) -> str:
    chosen = stations.iloc[rows]
    return ", ".join(
        f'"{name}" ({id_})' for id_, name in zip(chosen["id"], chosen["name"], strict=True)
    )
