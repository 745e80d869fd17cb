import numpy as np
import pandas as pd
import pytest

import bikemeet
from support.trips import trips_of, write_trips

METRES = {"S0": 0, "S1": 197, "S2": -250, "S3": 1500}


@pytest.fixture(scope="module")
def square(tmp_path_factory, counts):
    """Two stations within a walk of S0, and one that is not."""
    file = write_trips(tmp_path_factory.mktemp("square") / "a.csv", trips_of(8 * counts[:4, :4]))
    trips = pd.read_csv(file)
    for side in ("start", "end"):
        trips[f"{side}_lat"] = 45 + trips[f"{side}_station_id"].map(METRES) / 111_132
    return trips


def test_trips_are_shared_within_a_walk_and_the_nearer_station_gets_more(square):
    before, after = bikemeet.analyze(square, docks=8), bikemeet.analyze(square, docks=8, close="S0")
    [closure] = after.summary["closed"]
    assert [(s["id"], s["metres"]) for s in closure["shared"]] == [("S1", 197), ("S2", 250)]
    shares = np.array([taker["share"] for taker in closure["shared"]])
    assert 0.65 > shares[0] > shares[1] > 0.35
    was, now = (side.stations.set_index("id") for side in (before, after))
    for end in ("departures", "arrivals"):
        gained = (now[end] - was[end]).dropna()
        assert gained.sum() == was.loc["S0", end]
        assert gained.to_numpy() == pytest.approx([*shares * was.loc["S0", end], 0], abs=3)
    assert closure["departures_per_day"] == was.loc["S0", "departures"] / 14

    docks_were, docks_are = (side.docks.set_index("id") for side in (before, after))
    for taker in closure["shared"]:
        assert taker["turned_away_before"] == docks_were.loc[taker["id"], "turned_away_per_day"]
        assert taker["turned_away_after"] == docks_are.loc[taker["id"], "turned_away_per_day"]
        assert taker["turned_away_after"] > taker["turned_away_before"]
    assert docks_are.loc["S3"].equals(docks_were.loc["S3"])
    assert after.summary["warnings"] == []


def test_a_closed_station_takes_none_of_another_closed_one(square):
    closures = bikemeet.analyze(square, close=["S0", "S1"]).summary["closed"]
    assert [[taker["id"] for taker in closure["shared"]] for closure in closures] == [["S2"]] * 2


def test_riders_sent_beyond_a_walk_draw_a_warning(square):
    with pytest.warns(bikemeet.DataWarning, match="short walk of Stop 3: the nearest is 1,303 m"):
        bikemeet.analyze(square, close="S3")
