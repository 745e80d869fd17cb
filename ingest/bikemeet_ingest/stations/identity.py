"""Group labels into docks.

Labels are joined on the strongest evidence first, and a weaker sign never joins groups that are
known to be two docks. The labels are sorted beforehand, so the result has no tie to the order
of files or rows.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import combinations, product

from bikemeet_ingest.places import metres_apart
from bikemeet_ingest.stations.labels import (
    GPS_ERROR,
    SAME_AREA,
    SAME_CORNER,
    SAME_SPOT,
    Label,
    seconds_between,
)
from bikemeet_ingest.stations.numberings import Numberings, renumbered_families
from bikemeet_ingest.stations.spelling import id_key, name_key, names_agree
from bikemeet_ingest.times import DAY

# An id or a name shared by more labels than this says nothing about any of them.
_MOST_NAMESAKES = 40


def group_into_docks(labels: Iterable[Label]) -> list[list[Label]]:
    """Return the labels of each dock, the latest last."""
    ordered = sorted(labels, key=lambda label: label.recency)
    whole = [label for label in ordered if label.id and label.name]
    renumbered = renumbered_families(_pairs(whole, lambda label: label.id), whole)
    numberings = Numberings(whole)

    def renamed(one: Label, other: Label) -> bool:
        return _is_renaming(one, other, renumbered)

    def renumbered_back(one: Label, other: Label) -> bool:
        return not _distance(one, other) > SAME_CORNER and numberings.differ(one, other)

    def two_docks(one: Label, other: Label) -> bool:
        return _are_two_docks(one, other) and not renumbered_back(one, other)

    docks = _Docks(ordered)
    docks.join(ordered, lambda label: (id_key(label.id), name_key(label.name)), _is_respelling)
    docks.join(whole, lambda label: name_key(label.name), _is_on_same_spot)
    docks.join(whole, lambda label: name_key(label.name), _is_renumbering, unless=two_docks)
    docks.join(whole, lambda label: name_key(label.name), renumbered_back, unless=two_docks)
    docks.join(whole, lambda label: id_key(label.id), renamed, unless=two_docks)
    docks.join(whole, _listed_row, lambda one, other: True, unless=two_docks)
    docks.adopt([label for label in ordered if not label.name], whole, lambda x: id_key(x.id))
    docks.adopt([label for label in ordered if not label.id], whole, lambda x: name_key(x.name))
    return docks.groups()


_Key = Callable[[Label], Hashable]
_Test = Callable[[Label, Label], bool]


class _Docks:
    """Disjoint groups of labels."""

    def __init__(self, labels: Sequence[Label]) -> None:
        self._group = {label: [label] for label in labels}

    def join(
        self, labels: Sequence[Label], key: _Key, test: _Test, unless: _Test | None = None
    ) -> None:
        """Join labels with one key that pass the test, unless any two of their groups object."""
        for one, other in _pairs(labels, key):
            ours, theirs = self._group[one], self._group[other]
            if ours is theirs or not test(one, other):
                continue
            if not (unless and any(unless(*pair) for pair in product(ours, theirs))):
                self._unite(one, other)

    def adopt(self, partial: Sequence[Label], whole: Sequence[Label], key: _Key) -> None:
        """Give each label that lacks an id or a name to the likeliest dock that has the rest."""
        namesakes = _grouped(whole, key)
        for label in partial:
            reach = GPS_ERROR if label.trips < 20 or not label.id else SAME_AREA
            hosts = [
                host
                for host in namesakes.get(key(label), [])
                if not metres_apart(label.place, host.place) > reach
            ]
            if hosts and all(other.id == "" or other.name == "" for other in self._group[label]):
                self._unite(label, min(hosts, key=lambda host: _unlikeliness(label, host)))

    def groups(self) -> list[list[Label]]:
        distinct = {id(group): group for group in self._group.values()}
        return [sorted(group, key=lambda label: label.recency) for group in distinct.values()]

    def _unite(self, one: Label, other: Label) -> None:
        united = self._group[one] + self._group[other]
        self._group.update(dict.fromkeys(united, united))


def _grouped(labels: Iterable[Label], key: _Key) -> dict[Hashable, list[Label]]:
    groups = defaultdict(list)
    for label in labels:
        groups[key(label)].append(label)
    return groups


def _pairs(labels: Iterable[Label], key: _Key) -> Iterator[tuple[Label, Label]]:
    """Yield the pairs that share a key, those closest in time first."""
    for shared, group in _grouped(labels, key).items():
        if shared is not None and len(group) <= _MOST_NAMESAKES:
            yield from sorted(combinations(group, 2), key=lambda pair: seconds_between(*pair))


def _listed_row(label: Label) -> tuple[int, int] | None:
    listing = label.listed_by_id
    return (listing.table, listing.row) if listing else None


def _listed_apart(one: Label, other: Label) -> bool:
    ours, theirs = _listed_row(one), _listed_row(other)
    return bool(ours and theirs and ours[0] == theirs[0] and ours != theirs)


def _distance(one: Label, other: Label) -> float:
    return metres_apart(one.place, other.place)


def _in_use_together(one: Label, other: Label) -> bool:
    """Overlook the short overlap in which an operator changes from one id to another."""
    shorter = min(one.last - one.first, other.last - other.first)
    return -seconds_between(one, other) >= min(shorter / 2, 7 * DAY)


def _is_respelling(one: Label, other: Label) -> bool:
    """5379.1 and 5379.10, or one name in two cases."""
    if one.id == other.id:
        return True
    return not (_distance(one, other) > SAME_AREA or _listed_apart(one, other))


def _is_on_same_spot(one: Label, other: Label) -> bool:
    return _distance(one, other) <= SAME_SPOT


def _is_renumbering(one: Label, other: Label) -> bool:
    """One name under an old id and then under a new one."""
    if not math.isnan(distance := _distance(one, other)):
        return distance <= SAME_CORNER and not _in_use_together(one, other)
    # With no place to go by, a few trips that happen not to overlap within a day prove nothing.
    start, stop = max(one.first, other.first), min(one.last, other.last)
    return start > stop and start // DAY > stop // DAY and not _listed_apart(one, other)


def _is_renaming(one: Label, other: Label, renumbered: set[frozenset[int]]) -> bool:
    """One id under two names."""
    if one.id != other.id:
        return _is_on_same_spot(one, other) and not _listed_apart(one, other)
    if one.fix and other.fix:
        return not _distance(one, other) > SAME_AREA
    pairs = map(frozenset, product(one.families, other.families))
    return names_agree(one.name, other.name) or not all(pair in renumbered for pair in pairs)


def _are_two_docks(one: Label, other: Label) -> bool:
    """Far apart, or in use at the same time under different ids and not on one spot."""
    if _distance(one, other) > SAME_AREA + SAME_CORNER:
        return True
    at_once = id_key(one.id) != id_key(other.id) and _in_use_together(one, other)
    return at_once and not _is_on_same_spot(one, other)


def _unlikeliness(label: Label, host: Label) -> tuple[bool, float, bool, float, int]:
    distance = _distance(label, host)
    return (
        distance > SAME_AREA,
        max(seconds_between(label, host), 0),
        label.id != host.id,
        0 if math.isnan(distance) else distance,
        -host.trips,
    )
