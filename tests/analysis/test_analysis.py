import json
from datetime import date

import numpy as np
import pytest
from numpy.testing import assert_allclose

import bikemeet
from support.product_chain import ProductChain
from support.trips import trip, trips_of, write_trips


@pytest.fixture(scope="module")
def analysis(town):
    return bikemeet.analyze(town)


def times(analysis, bikes):
    return analysis.encounters.query("bikes == @bikes").sort_values("id")


@pytest.mark.parametrize(
    ("table", "columns"),
    [
        ("stations", "id,name,lat,lon,network,departures,arrivals,net_flow,od_rank"),
        ("od", "origin,dest,count,probability"),
        ("encounters", "id,name,network,bikes,mode,rank,mean_time,unit,sd_time,low,high"),
        ("rebalancing", "rank,id,name,lat,lon,encounter_rank,net_per_day,need_per_day,direction"),
        ("moves", "origin,dest,bikes_per_day,km"),
    ],
)
def test_tables_begin_with_the_promised_columns(analysis, table, columns):
    assert ",".join(getattr(analysis, table).columns).startswith(columns)


def test_od_rank_and_lambda2_are_those_of_the_network(analysis, transitions):
    assert_allclose(analysis.stations["od_rank"][:4], np.linalg.matrix_power(transitions, 500)[0])
    second = sorted(np.linalg.eigvals(transitions), key=lambda z: (-abs(z).round(9), -z.imag))[1]
    assert_allclose(analysis.summary["networks"][0]["lambda2"], [second.real, second.imag])


def test_a_station_that_only_receives_keeps_its_flows(analysis, counts):
    sink = analysis.stations.iloc[4]
    assert (sink["arrivals"], sink["net_flow"], sink["few_trips"]) == (3, 3, True)
    assert sink[["network", "od_rank"]].isna().all()
    assert analysis.od["count"].sum() == counts.sum()
    assert analysis.od["probability"].isna().equals(analysis.od["dest"] == "S4")
    assert_allclose(analysis.od.groupby("origin")["probability"].sum(), 1)


@pytest.mark.parametrize("mode", ["sync", "async"])
@pytest.mark.parametrize(
    ("start", "nodes"), [(None, None), ("S2", [2, 2, 2]), (["S3", "stop  0", "Stop 1"], [3, 0, 1])]
)
def test_encounter_times_equal_a_direct_solve(town, transitions, mode, start, nodes):
    analysis = bikemeet.analyze(town, mode=mode, start=start)
    for bikes in (2, 3):
        exact = ProductChain([transitions] * bikes, mode).encounters(nodes and nodes[:bikes])
        assert_allclose(times(analysis, bikes)[["mean_time", "sd_time"]].T, exact, rtol=1e-10)


def test_rank_one_is_the_shortest_time_and_the_greatest_need(analysis):
    pairs = analysis.encounters.query("bikes == 2")
    assert pairs["rank"].tolist() == [1, 2, 3, 4]
    assert pairs["mean_time"].is_monotonic_increasing
    assert analysis.rebalancing["rank"].tolist() == [1, 2, 3, 4, 5]
    assert analysis.rebalancing["need_per_day"].is_monotonic_decreasing
    by_paper = analysis.rebalancing.dropna(subset="encounter_rank").sort_values("encounter_rank")
    assert by_paper["id"].tolist() == pairs["id"].tolist()


def test_the_order_of_rows_and_files_changes_no_byte(tmp_path, counts, analysis):
    trips = trips_of(counts)[::-1]
    files = [write_trips(tmp_path / f"{part}.csv", trips[part::2]) for part in (1, 0)]
    bikemeet.analyze(files).write(tmp_path / "split", tiles="none")
    analysis.write(tmp_path / "whole", tiles="none")
    tables = sorted((tmp_path / "whole").glob("*.csv"))
    assert len(tables) == 8
    for table in tables:
        assert table.read_bytes() == (tmp_path / "split" / table.name).read_bytes()


def test_options_are_recorded_as_json(town):
    summary = bikemeet.analyze(town, bikes=np.array([4, 2]), from_date=date(2024, 4, 3)).summary
    options = json.loads(json.dumps(summary))["options"]
    assert options == {"bikes": [2, 4], "mode": "sync", "from_date": "2024-04-03"}
    assert summary["period"] == {
        "first": "2024-04-03",
        "last": "2024-04-14",
        "days": 12,
        "timed_share": 1,
    }


def test_trips_too_thin_for_a_network_still_give_a_report(tmp_path):
    analysis = bikemeet.analyze(write_trips(tmp_path / "a.csv", [trip(0, 1), trip(1, 2)]))
    assert analysis.stations["net_flow"].tolist() == [-1, 0, 1]
    assert (len(analysis.encounters), len(analysis.moves), len(analysis.rebalancing)) == (0, 0, 3)
    assert "too few" in analysis.summary["warnings"][0]
    assert analysis.write(tmp_path / "out").exists()


def test_bikes_out_of_phase_never_meet(tmp_path):
    shuttle = write_trips(tmp_path / "a.csv", trips_of([[0, 9], [9, 0]]))
    analysis = bikemeet.analyze(shuttle, start=["S0", "S1"])
    assert analysis.encounters["mean_time"].tolist() == [np.inf, np.inf]
    assert analysis.write(tmp_path / "out").exists()


def test_two_cities_are_two_networks(tmp_path):
    cities = write_trips(tmp_path / "a.csv", trips_of(np.kron([[1, 0], [0, 2]], [[1, 9], [5, 2]])))
    analysis = bikemeet.analyze(cities, start="S0")
    assert analysis.stations["network"].tolist() == [2, 2, 1, 1]
    assert_allclose(analysis.stations.groupby("network")["od_rank"].sum(), 1)
    assert analysis.moves[["origin", "dest"]].to_numpy().tolist() == [["S3", "S2"], ["S1", "S0"]]
    assert "--start applies to network 2" in analysis.summary["warnings"][0]
    with pytest.raises(bikemeet.InputError, match="different networks"):
        bikemeet.analyze(cities, start=["S0", "S2"])


def test_a_nearly_separate_group_is_named(tmp_path, analysis):
    island = np.kron([[40, 0], [0, 10]], np.ones((3, 3), dtype=int))
    island[0, 3] = island[3, 0] = 1
    summary = bikemeet.analyze(write_trips(tmp_path / "a.csv", trips_of(island))).summary
    assert summary["networks"][0]["nearly_separate"] == {
        "stations": ["Stop 3", "Stop 4", "Stop 5"],
        "leave_probability": pytest.approx(1 / 91),
    }
    assert analysis.summary["networks"][0]["nearly_separate"] is None


def test_closing_a_station_equals_trips_that_used_its_neighbour(tmp_path, town, counts, analysis):
    moved = [(a or 1, b or 1, *rest) for a, b, *rest in trips_of(counts)]
    expected = bikemeet.analyze(write_trips(tmp_path / "a.csv", moved))
    closed = bikemeet.analyze(town, close="Stop 0")
    for table in ("stations", "od", "encounters", "moves"):
        assert getattr(closed, table).equals(getattr(expected, table)), table
    # The neighbour's chances differ: it keeps the docks that were estimated from its own trips.
    assert closed.hourly.loc[:, :"arrivals"].equals(expected.hourly.loc[:, :"arrivals"])
    assert closed.summary["closed"][0]["to_name"] == "Stop 1"
    before, after = (
        result.rebalancing.set_index("id")["need_per_day"] for result in (analysis, closed)
    )
    assert (after != before[after.index]).loc[lambda changed: changed].index.tolist() == ["S1"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"start": "Stpo 2"}, 'nearest are "Stop 2" \\(S2\\)'),
        ({"start": "S4"}, "Stop 4 is in no network"),
        ({"start": ["S0", "S1"], "bikes": 3}, "3 bikes need 3 --start"),
        ({"close": ["S0", "S1", "S2", "S3"]}, "Close fewer"),
        ({"bikes": 21}, "limit of 20"),
        ({"bikes": "two"}, "whole numbers"),
        ({"mode": "fast"}, "sync, async, continuous"),
        ({"trips_per_bike": -3}, "above 0"),
        ({"mode": "continuous", "trips_per_bike": 0}, "above 0"),
        ({"table_days": -1}, "above 0"),
        ({"column": ["start_time"]}, "ROLE=HEADER"),
    ],
)
def test_options_that_cannot_hold_say_why(town, options, message):
    with pytest.raises(bikemeet.InputError, match=message):
        bikemeet.analyze(town, **options)


def test_a_misspelt_keyword_is_not_ignored(town):
    with pytest.raises(TypeError, match="'hour'"):
        bikemeet.analyze(town, hour="7-10")
