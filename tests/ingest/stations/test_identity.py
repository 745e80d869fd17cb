import math
from itertools import permutations

import pytest

from bikemeet_ingest.places import Place
from bikemeet_ingest.stations.depots import is_public
from bikemeet_ingest.stations.identity import group_into_docks
from bikemeet_ingest.stations.labels import Label
from bikemeet_ingest.stations.naming import describe_docks
from bikemeet_ingest.stations.spelling import split_ids_from_names

JAN, FEB, BOTH, UNDATED = (0, 30), (31, 59), (0, 59), (-math.inf, math.inf)


def label(station_id, name, days=BOTH, metres=None, *, trips=100, family=0):
    """A label in use over some days, so many metres along one street."""
    fix = None if metres is None else Place(50 + metres / 111_195, 4.0)
    first, last = (day * 86_400 for day in days)
    return Label(station_id, name, trips, first, last, frozenset({family}), fix)


def stations_of(labels):
    found = describe_docks(group_into_docks(labels))
    return sorted((station.id, station.name, *station.merged_ids) for station in found)


CASES = {
    "new id": (
        [label("3220", "Quay", JAN, 0), label("JC018", "Quay", FEB, 120)],
        [("JC018", "Quay", "3220")],
    ),
    "new id with a day's overlap": (
        [label("1", "Quay", (0, 32), 0), label("2", "Quay", FEB, 20)],
        [("2", "Quay", "1")],
    ),
    "new id without places": (
        [label("1", "Quay", JAN), label("2", "Quay", FEB)],
        [("2", "Quay", "1")],
    ),
    "new name": ([label("1", "Quay", JAN, 0), label("1", "Pier", FEB, 90)], [("1", "Pier")]),
    "new name, then new id": (
        [
            label("1", "Quay", (0, 9), 0),
            label("1", "Pier", (10, 30), 0),
            label("2", "Pier", FEB, 0),
        ],
        [("2", "Pier", "1")],
    ),
    "reused id": (
        [label("1", "Quay", JAN, 0), label("1", "Mill", FEB, 2000)],
        [("1", "Mill"), ("1 (Quay)", "Quay")],
    ),
    "swapped ids without places": (
        [label(*pair, JAN) for pair in (("1", "Quay"), ("2", "Mill"))]
        + [label(*pair, FEB) for pair in (("2", "Quay"), ("1", "Mill"))],
        [("1", "Mill", "2"), ("2", "Quay", "1")],
    ),
    "one name in two towns": (
        [label("1", "Quay", JAN, 0), label("2", "Quay", FEB, 3000)],
        [("1", "Quay"), ("2", "Quay")],
    ),
    "one name on both sides of a street": (
        [label("1", "Quay", BOTH, 0), label("2", "Quay", BOTH, 20)],
        [("1", "Quay"), ("2", "Quay")],
    ),
    "one name twice, with neither times nor places": (
        [label("1", "Quay", UNDATED), label("2", "Quay", UNDATED)],
        [("1", "Quay"), ("2", "Quay")],
    ),
    "neighbours": (
        [label("1", "Quay N", JAN, 0), label("2", "Quay S", FEB, 1)],
        [("1", "Quay N"), ("2", "Quay S")],
    ),
    "ids damaged by a spreadsheet": (
        [
            label("5379.10", "Quay", JAN),
            label("5379.1", "Quay"),
            label("001117", ""),
            label("1117", ""),
        ],
        [("001117", "001117", "1117"), ("5379.10", "Quay", "5379.1")],
    ),
    "ids that only look damaged": (
        [label("5379.10", "Quay", BOTH, 0), label("5379.1", "Mill", BOTH, 200)],
        [("5379.1", "Mill"), ("5379.10", "Quay")],
    ),
    "half labels": (
        [label("1", "Quay", JAN, 0), label("", "QUAY", FEB, 700), label("01", "", FEB)],
        [("01", "Quay", "1")],
    ),
    "a half label goes to the dock of its time": (
        [label("1", "Quay", JAN, 0), label("1", "Mill", FEB, 2000), label("1", "", (3, 4))],
        [("1", "Mill"), ("1 (Quay)", "Quay")],
    ),
    "names alone": ([label("", "Quay"), label("", "Mill")], [("Mill", "Mill"), ("Quay", "Quay")]),
}


@pytest.mark.parametrize("case", CASES)
def test_one_dock_is_one_station_and_two_are_never_one_in_any_order(case):
    labels, expected = CASES[case]
    for order in permutations(labels):
        assert stations_of(order) == expected


def test_files_that_disagree_on_most_ids_are_not_a_mass_renaming():
    trees, birds = "Oak Elm Ash Fir Yew", "Dunnock Pipit Swift Gull Robin"
    labels = [
        label(str(number), name, days, family=family)
        for family, (names, days) in enumerate([(trees, JAN), (birds, FEB)])
        for number, name in enumerate(names.split())
    ]
    assert len(stations_of(labels)) == 10
    assert len(stations_of([labels[0], labels[5]])) == 1


@pytest.mark.parametrize(
    "cells", [["1 Ave & E 15 St", "2 Ave & E 9 St", "10 Hudson Yards"], ["Quay (1)", "Quay (2)"]]
)
def test_numbers_in_ordinary_names_are_not_ids(cells):
    assert split_ids_from_names(cells) == {}


def test_depots_and_test_docks_are_told_from_public_stations_with_like_names():
    private = ["JCBS Depot", "NYCBS Depot - GOW", "8D QC Station 01", "Warehouse", "Test-STATION"]
    public = ["Home Depot Plaza", "Union Depot", "Warehouse District", "Mechanics Monument Plaza"]
    public += ["Innovation Lab - Western Ave", "Jay St & Tech Pl", "Contest Station", "Depot St"]
    assert [name for name in private + public if is_public("1", name)] == public
    assert not is_public("SYS016", "")
