"""Match ids that one side writes with a prefix or a suffix: ``BikePoints_14`` and ``14``."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from bikemeet_ingest.stations.spelling import clean_id, id_key

_AFFIXED = re.compile(r"(\D*)(\d.*?)(\D*)", re.DOTALL)


def respelt(ids: Sequence[str], wanted: Collection[str]) -> list[str]:
    """Return each id as it is among the ``wanted`` keys, or nothing where it is not among them.

    Only case, or what most ids of one side begin and end with, may differ: not JC18 and HB18.

    >>> respelt(["ST-07", "ST-8", "ST-9"], {"7", "8"}), respelt(["jc1", "hb2"], {"JC1", "JC2"})
    (['7', '8', ''], ['JC1', ''])
    """
    ours, theirs = [id_key(clean_id(text)) for text in ids], sorted(wanted)
    readings = []
    for own, other in ((ours, theirs), (_bare(ours), theirs), (ours, _bare(theirs))):
        spellings = dict(zip(map(str.casefold, other), theirs, strict=True))
        readings.append([spellings.get(text.casefold(), "") for text in own])
    return max(readings, key=lambda found: len(set(found) - {""}))


def _bare(ids: Sequence[str]) -> list[str]:
    matches = [_AFFIXED.fullmatch(text) for text in ids]
    affixes = Counter(match.group(1, 3) for match in matches if match)
    usual = max(affixes, key=affixes.__getitem__, default=None)
    return [
        id_key(match[2]) if match and match.group(1, 3) == usual else text
        for text, match in zip(ids, matches, strict=True)
    ]
