"""Notice files that number the same stations differently, or different stations alike."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations, product

from bikemeet_ingest.places import metres_apart
from bikemeet_ingest.stations.labels import Label
from bikemeet_ingest.stations.spelling import id_key, name_key, names_agree

_ENOUGH_SHARED_IDS = 5
_BUSY_IN_A_FILE = 5
# In metres. Further off, a lone id may be a second dock across the street.
_SAME_KERB = 25


class Numberings:
    """The id that each file gives to each name."""

    def __init__(self, labels: Sequence[Label]) -> None:
        self._labels = labels
        self._ids: dict[frozenset[int], dict[str, set[str]]] = {}

    def differ(self, one: Label, other: Label) -> bool:
        """Tell whether two labels are one name under the ids of different files of one system.

        Either most ids changed with it, or one went and came back and both are too busy to be
        absent from a file by chance.
        """
        if one.parts & other.parts or name_key(one.name) != name_key(other.name):
            return False
        ours, theirs = self._ids_in(one.parts), self._ids_in(other.parts)
        common, half = ours.keys() & theirs.keys(), min(len(ours), len(theirs)) / 2
        changed = sum(ours[name].isdisjoint(theirs[name]) for name in common)
        is_busy = all(label.trips >= _BUSY_IN_A_FILE * len(label.parts) for label in (one, other))
        came_back = (one.first - other.first) * (one.last - other.last) < 0
        came_back = came_back and not metres_apart(one.place, other.place) > _SAME_KERB
        return changed > max(half, 1) or (is_busy and came_back and len(common) > max(half, 2))

    def _ids_in(self, parts: frozenset[int]) -> dict[str, set[str]]:
        if parts not in self._ids:
            if len(self._ids) > 200:
                self._ids.clear()  # Each is as long as the list of stations.
            ids = self._ids[parts] = defaultdict(set)
            for label in self._labels:
                if not parts.isdisjoint(label.parts):
                    ids[name_key(label.name)].add(id_key(label.id))
        return self._ids[parts]


def renumbered_families(
    sharing_an_id: Iterable[tuple[Label, Label]], labels: Sequence[Label]
) -> set[frozenset[int]]:
    """Find pairs of families that give most of their common ids to quite different names.

    They are two cities, or one whose stations were all numbered afresh.
    """
    shared: Counter[frozenset[int]] = Counter()
    agreeing: Counter[frozenset[int]] = Counter()
    for label in labels:
        same = [frozenset(pair) for pair in combinations(label.families, 2)]
        shared.update(same)
        agreeing.update(same)
    for one, other in sharing_an_id:
        pairs = {frozenset(pair) for pair in product(one.families, other.families)}
        shared.update(pair for pair in pairs if len(pair) == 2)
        agreeing.update(pairs if names_agree(one.name, other.name) else ())
    return {
        pair
        for pair, count in shared.items()
        if count >= _ENOUGH_SHARED_IDS and agreeing[pair] < count / 4
    }
