"""Recognise depots, workshops and test docks."""

import re
from functools import cache

from bikemeet_ingest import knowledge


def is_public(station_id: str, name: str, *, is_off_map: bool = False) -> bool:
    """Tell whether riders can use a dock; one ``is_off_map`` if nearly all others have a place.

    >>> is_public("3426", "JCBS Depot"), is_public("30", "Union Depot")
    (False, True)
    """
    if is_off_map and _pattern("if_unplaced").search(name):
        return False
    return not (_pattern("ids").search(station_id) or _pattern("names").search(name or station_id))


@cache
def _pattern(kind: str) -> re.Pattern[str]:
    return re.compile("|".join(knowledge.table("not_public")[kind]), re.IGNORECASE)
