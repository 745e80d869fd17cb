import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

from bikemeet.city.period import Period
from bikemeet.validation import pairs
from bikemeet_ingest import read_trips
from support.trips import trip, wandering_bikes, write_trips


def shares(path):
    with read_trips([path]) as data:
        return pairs.pair_shares(data, Period.of(data))


def test_bikes_that_obey_the_model_meet_as_it_predicts(tmp_path, transitions):
    trips = wandering_bikes(transitions, [0.01, 0.03, 0.02, 0.02], bikes=60, days=300)
    table = shares(write_trips(tmp_path / "a.csv", trips))
    assert table["days"].tolist() == [1, 7, 28]
    assert 0.05 < table["predicted"][0] < table["predicted"][1] < 0.9
    assert_allclose(table["observed"], table["predicted"], atol=0.03)


def test_a_span_longer_than_the_files_has_no_row(tmp_path, transitions):
    trips = wandering_bikes(transitions, [0.3] * 4, bikes=10, days=12)
    assert shares(write_trips(tmp_path / "a.csv", trips))["within"].tolist() == ["a day", "a week"]


def test_months_without_bike_ids_change_nothing(tmp_path, transitions):
    tracked = wandering_bikes(transitions, [0.1] * 4, bikes=10, days=20)
    alone = shares(write_trips(tmp_path / "a.csv", tracked))
    later = [trip(leg % 9, (leg + 1) % 9, day) for day in range(70, 110) for leg in range(18)]
    write_trips(tmp_path / "b.csv", later)
    pd.testing.assert_frame_equal(shares(tmp_path), alone)


def test_without_bike_ids_there_are_no_pairs(town):
    assert shares(town).empty


def test_meetings_are_those_that_a_look_at_every_second_finds():
    rng, rows = np.random.default_rng(1), []
    places = np.full((5, 400), -1)
    for bike, place in enumerate(places):
        for since, until in np.sort(rng.choice(400, 40, replace=False)).reshape(-1, 2):
            place[since:until] = station = rng.integers(6)
            rows.append((bike, station, since, until))
    history = pairs._History(pd.DataFrame(rows, columns=["bike", "station", "since", "until"]))
    for moment in range(0, 400, 7):
        standing = np.flatnonzero((history._since <= moment) & (moment < history._until))
        one, other = (side.ravel() for side in np.meshgrid(standing, standing))
        apart = history._station[one] != history._station[other]
        ours, theirs = (
            places[history._bike[side[apart]], moment : moment + 61] for side in (one, other)
        )
        expected = ((ours == theirs) & (ours >= 0)).any(axis=1)
        assert history._meet(one[apart], other[apart], moment + 60).tolist() == expected.tolist()
