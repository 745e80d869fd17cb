import numpy as np
import pytest

import bikemeet
from bikemeet.city.extent import stray_stations
from bikemeet.city.geography import positions
from support.trips import trip, trips_of, write_trips


def marked(departures, arrivals, km=None):
    places = np.full((len(departures), 3), np.nan)
    if km is not None:
        places = np.column_stack([km, np.zeros((len(km), 2))])
    return np.flatnonzero(stray_stations(*np.array([departures, arrivals], float), places)).tolist()


BUSY, ALONG_A_STREET = [300] * 6, [0, 0.3, 0.6, 0.9, 1.2, 1.5]


def test_a_distant_station_that_only_receives_is_outside():
    assert marked([*BUSY, 0], [*BUSY, 1], [*ALONG_A_STREET, 3]) == [6]


def test_one_stray_departure_does_not_bring_a_station_in():
    assert marked([*BUSY, 1], [*BUSY, 25], [*ALONG_A_STREET, 3]) == [6]


def test_files_that_hold_the_trips_that_end_in_a_system_have_an_edge_too():
    assert marked([*BUSY, 4], [*BUSY, 0], [*ALONG_A_STREET, 3]) == [6]


def test_a_station_among_the_others_is_inside_however_little_it_is_used():
    assert marked([*BUSY, 0], [*BUSY, 1], [*ALONG_A_STREET, 0.4]) == []


def test_a_remote_station_with_trips_both_ways_is_inside():
    assert marked([*BUSY, 2], [*BUSY, 3], [*ALONG_A_STREET, 9]) == []


def test_beyond_an_edge_a_trip_each_way_does_not_bring_a_station_in():
    km = [*ALONG_A_STREET, 0.4, 3, 4, 5, 6, 7, 8, 9]
    assert marked([*BUSY, 2, 1, *[0] * 6], [*BUSY, 1, 1, *[2] * 6], km) == list(range(7, 14))


def test_the_next_town_may_begin_across_the_street():
    next_town = [1.8, 1.9, 2.0, 2.1, 2.2]
    assert marked(BUSY + [0] * 5, BUSY + [3] * 5, ALONG_A_STREET + next_town) == [6, 7, 8, 9, 10]


@pytest.mark.parametrize("km", [None, [*ALONG_A_STREET, 3]])
def test_in_a_thin_sample_a_station_without_departures_is_chance(km):
    assert marked([1, 1, 2, 3, 1, 4, 0], [2, 1, 1, 2, 3, 2, 1], km) == []


def test_without_places_a_thick_sample_still_shows_its_edge():
    assert marked([*BUSY, 0, 0], [*BUSY, 2, 1]) == [6, 7]


def test_one_trip_has_no_outside():
    assert marked([1, 0], [0, 1], [0, 50]) == []


@pytest.fixture(scope="module")
def two_towns(tmp_path_factory, counts):
    strays = [trip(0, 20 + day % 3, day) for day in range(12)]
    night = [trip(0, 1, 1, 3), trip(1, 0, 1, 3), trip(0, 3, 1, 3), trip(0, 20, 1, 3)]
    trips = trips_of(counts[:4, :4]) + strays + night
    return write_trips(tmp_path_factory.mktemp("towns") / "trips.csv", trips)


def test_outside_stations_keep_their_flows_and_get_no_forecast(two_towns):
    analysis = bikemeet.analyze(two_towns)
    outside = analysis.stations[~analysis.stations["in_system"]]
    assert outside["id"].tolist() == ["S20", "S21", "S22"]
    assert outside["arrivals"].tolist() == [5, 4, 4]
    assert (analysis.summary["stations"], analysis.summary["stations_in_system"]) == (7, 4)
    need = analysis.rebalancing.set_index("id").loc[outside["id"]]
    assert not need["need_per_day"].any()
    assert set(need["empty_hours"]) | set(need["full_hours"]) == {""}
    assert need["rank"].min() == 5
    assert analysis.docks.set_index("id").loc[outside["id"], "turned_away_per_day"].isna().all()


def test_no_filter_moves_the_edge(two_towns):
    stations = bikemeet.analyze(two_towns, hours="3-4").stations.set_index("id")
    assert stations["in_system"].to_dict() == {"S0": True, "S1": True, "S20": False, "S3": True}


def test_jersey_city_ends_at_the_river_in_samples_of_any_size(real_data):
    analysis = bikemeet.analyze(real_data / "citibike" / "jc-2024", bikes=1)
    stations, od = analysis.stations, analysis.od
    local = stations["id"].str.match("JC|HB").to_numpy()
    assert (stations["in_system"] == local).all()
    assert local.sum() == 83
    rng, places = np.random.default_rng(0), positions(stations)
    for size in (30, 300, 3000, 30_000):
        sample = od.assign(count=rng.multinomial(size, od["count"] / od["count"].sum()))
        ends = [
            sample.groupby(end)["count"].sum().reindex(stations["id"], fill_value=0).to_numpy(float)
            for end in ("origin", "dest")
        ]
        seen = sum(ends) > 0
        outside = stray_stations(ends[0][seen], ends[1][seen], places[seen])
        assert not (outside & local[seen]).any()
        assert size < 3000 or (outside == ~local[seen]).all()
