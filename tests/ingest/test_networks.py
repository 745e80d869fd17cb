import pandas as pd

from bikemeet_ingest.networks import find_networks


def networks_of(*flows):
    od = pd.DataFrame(flows, columns=["origin", "dest", "count"])
    return find_networks(od, int(od[["origin", "dest"]].to_numpy().max()) + 1)


def test_networks_are_numbered_by_trips_and_use_only_their_own():
    small, bridge, large = [(0, 1, 5), (1, 0, 5)], [(1, 2, 7)], [(2, 3, 30), (3, 2, 9), (3, 3, 27)]
    first, second = networks_of(*small, *bridge, *large)
    assert (first.number, first.rows.tolist(), first.trips) == (1, [2, 3], 66)
    assert first.transition_matrix().tolist() == [[0, 1], [0.25, 0.75]]
    assert (second.number, second.rows.tolist(), second.trips) == (2, [0, 1], 10)


def test_a_network_needs_one_percent_of_the_trips():
    pair = [(2, 3, 1), (3, 2, 1)]
    assert len(networks_of((0, 1, 99), (1, 0, 99), *pair)) == 2
    assert len(networks_of((0, 1, 99), (1, 0, 100), *pair)) == 1


def test_round_trips_alone_and_one_way_trips_make_no_network():
    assert networks_of((0, 0, 50), (0, 1, 50), (1, 2, 3)) == []


def test_trips_that_leave_a_group_do_not_make_it_a_network():
    found = networks_of((0, 1, 1), (1, 0, 1), (1, 2, 500), (2, 3, 90), (3, 2, 90))
    assert [(network.number, network.rows.tolist()) for network in found] == [(1, [2, 3])]
