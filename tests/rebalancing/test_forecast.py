import pytest
from numpy.testing import assert_allclose

import bikemeet
from support.docks import commute, downhill, shuttle
from support.trips import trip, write_trips


@pytest.fixture
def need(tmp_path):
    def of(trips, **options):
        analysis = bikemeet.analyze(write_trips(tmp_path / "trips.csv", trips), **options)
        return analysis.rebalancing.set_index("id").sort_index()

    return of


def test_need_follows_swings_in_stock_rather_than_traffic(need):
    table = need(commute(0, 1, range(14)) + shuttle(2, 3, range(14)))
    assert set(table.nsmallest(2, "rank").index) == {"S0", "S1"}
    assert table.loc["S0", "direction"] == "both"
    # A dock stays empty from the morning's last rider until the evening's first.
    assert table.loc["S0", "empty_hours"].startswith(("08:00-1", "09:00-1"))
    assert table.loc["S1", "full_hours"] == table.loc["S0", "empty_hours"]


def test_a_one_way_flow_is_undone_in_full(need):
    table = need(downhill(0, 1, range(14)))
    assert table["direction"].tolist() == ["bring", "remove"]
    assert table["net_per_day"].tolist() == [-6, 6]
    assert table["need_per_day"].between(6, 6.5).all()
    assert_allclose(table["remove_per_day"] - table["bring_per_day"], table["net_per_day"])


def test_a_small_dock_needs_more_than_a_large_one(need, tmp_path):
    docks = tmp_path / "docks.csv"
    docks.write_text("id,name,lat,lon,capacity\nS0,Stop 0,45,7,6\nS1,Stop 1,45.01,7,40\n", "utf-8")
    table = need(commute(0, 1, range(14)), stations=docks)
    assert table.loc["S0", "need_per_day"] > 1.5 * table.loc["S1", "need_per_day"]


def test_recent_weeks_weigh_more(need):
    early, late = range(28), range(28, 56)
    table = need(
        commute(0, 1, early)
        + shuttle(0, 1, late, 20)
        + shuttle(2, 3, early, 20)
        + commute(2, 3, late)
    )
    assert table.loc["S2", "need_per_day"] > 1.3 * table.loc["S0", "need_per_day"]


def test_a_new_station_is_judged_by_its_own_days_and_a_closed_one_needs_nothing(need):
    table = need(commute(0, 1, range(30)) + commute(2, 3, range(15)) + commute(4, 5, range(15, 30)))
    assert table["status"].tolist() == ["open"] * 2 + ["closed"] * 2 + ["new"] * 2
    assert table.loc["S4", "need_per_day"] == pytest.approx(
        table.loc["S0", "need_per_day"], rel=0.03
    )
    assert table.loc["S2", ["need_per_day", "direction"]].tolist() == [0, "none"]


def test_a_rarely_used_station_is_not_taken_for_closed(need):
    table = need([*commute(0, 1, range(30)), trip(0, 2, 0), trip(0, 3, 29)])
    assert set(table["status"]) == {"open"}


def test_gaps_and_stray_days_do_not_dilute_a_day(need):
    table = need([trip(1, 1, -40), *downhill(0, 1, [0, 1, 2, 200, 201], riders=40) * 4])
    assert table["net_per_day"].tolist() == [-160, 160]


def test_trips_without_times_do_not_swell_the_days_of_the_others(tmp_path):
    write_trips(tmp_path / "timed.csv", downhill(0, 1, range(10)))
    (tmp_path / "od.csv").write_text("origin,dest,count\nS0,S1,600\n", encoding="utf-8")
    assert_allclose(bikemeet.analyze(tmp_path).rebalancing["net_per_day"].abs(), 6)


def test_filters_count_their_own_hours_and_days_of_a_whole_replay(need):
    trips = commute(0, 1, range(14))
    whole = need(trips).loc["S0"]
    morning = need(trips, hours="7-10", days="weekdays").loc["S0"]
    assert morning[["net_per_day", "direction"]].tolist() == [-20, "bring"]
    assert morning["empty_hours"].endswith("-10:00")
    assert morning["need_per_day"] == pytest.approx(whole["need_per_day"] / 2, rel=0.3)


def test_intervals_are_wide_where_days_differ(need):
    stormy = [ride for day in range(20) for ride in commute(2, 3, [day], riders=1 + 38 * (day % 2))]
    stormy += [ride for day in range(20) for ride in commute(4, 5, [day], 39 - 38 * (day % 2))]
    table = need(commute(0, 1, range(20)) + stormy)
    assert table["need_per_day"].between(table["need_low"], table["need_high"]).all()
    width = table["need_high"] - table["need_low"]
    assert width["S2"] > 10 * width["S0"] > 0


def test_a_table_without_times_says_what_its_figures_are(tmp_path):
    (tmp_path / "od.csv").write_text("origin,dest,count\na,b,70\nb,a,30\n", encoding="utf-8")
    whole, daily = (bikemeet.analyze(tmp_path, table_days=days) for days in (None, 10))
    assert whole.summary["rebalancing"]["unit"] == "bikes in the whole table"
    assert "no times" in whole.summary["rebalancing"]["note"]
    assert daily.summary["rebalancing"]["unit"] == "bikes a day"
    assert daily.rebalancing[["net_per_day", "need_per_day"]].to_numpy().tolist() == [
        [-4, 5],
        [4, 5],
    ]


def test_moves_take_each_surplus_to_the_nearest_deficit(tmp_path):
    days = range(10)
    linked = [ride for station in range(3) for ride in shuttle(station, station + 1, days, 1)]
    trips = linked + downhill(0, 1, days, 6) + downhill(3, 2, days, 2)
    analysis = bikemeet.analyze(write_trips(tmp_path / "a.csv", trips))
    moves = analysis.moves
    assert moves[["origin", "dest"]].to_numpy().tolist() == [["S1", "S0"], ["S2", "S3"]]
    assert_allclose(moves[["bikes_per_day", "km"]], [[6, 1.1113], [2, 1.1113]], rtol=1e-4)
    assert analysis.summary["rebalancing"]["bike_km_per_day"] == pytest.approx(8 * 1.1113, rel=1e-4)
    assert analysis.hourly.query("id == 'S0' and hour == 10")["departures"].item() == 4
