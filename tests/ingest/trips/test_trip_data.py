from datetime import date

import pandas as pd
import pytest

from bikemeet_ingest import Filters, read_trips
from bikemeet_ingest.database import open_database
from bikemeet_ingest.trips import events, sorting
from support.trip_files import CAFE, MILL, NOWHERE, QUAY, read, reading_of, rides, trip, write


@pytest.fixture(scope="module")
def june(tmp_path_factory):
    rows = [[*row[:-1], f"B{number % 4}"] for number, row in enumerate(rides(60))]
    return write(tmp_path_factory.mktemp("june") / "june.csv", rows)


def test_docks_see_every_known_end_in_the_period_with_returns_first(tmp_path):
    rows = [
        trip(QUAY, MILL, "2024-06-03 08:00:00"),
        trip(MILL, NOWHERE, "2024-06-03 08:10:00"),
        trip(MILL, QUAY, "2024-06-03 09:00:00", rider="casual", end="2024-06-03 08:30:00"),
        trip(QUAY, MILL, "2024-06-04 08:00:00"),
    ]
    filters = Filters.parse(rider="member", to_date="2024-06-03")
    with read_trips([write(tmp_path / "a.csv", rows)], filters=filters) as data:
        assert [
            (station, time[11:16], *rest) for station, time, *rest in reading_of(data).events
        ] == [
            ("1", "08:00", -1, True),
            ("1", "08:30", 1, False),
            ("2", "08:10", 1, True),
            ("2", "08:10", -1, True),
            ("2", "09:00", -1, False),
        ]
        day = (date(2024, 6, 3) - date(1970, 1, 1)).days
        kinds = {"member": 1, "casual": 0, "classic": 1, "electric": 0}
        assert data.calendar.to_dict("records") == [{"day": day, "trips": 3, "counted": 1} | kinds]
        assert data.stations["all_departures"].tolist() == [2, 2]


@pytest.mark.parametrize(
    "filters",
    [
        {},
        {"hours": "22-7", "days": ["thu", "sat"]},
        {"from_date": "2024-06-14", "rider": "casual"},
        {"min_trips": 5},
    ],
)
def test_the_calendar_counts_the_departures_that_the_docks_see(tmp_path, filters):
    edges = ["2024-06-13 06:59:59", "2024-06-13 07:00:00", "2024-06-14 23:59:59"]
    rows = [*rides(60), *(trip(QUAY, MILL, start, rider="casual") for start in edges)]
    rows.append(trip(QUAY, ("Hill", "4", 50.13, 4.1), "2024-06-15 22:00:00", rider="casual"))
    with read_trips([write(tmp_path / "a.csv", rows)], filters=Filters.parse(**filters)) as data:
        for version in (data, data.redirect({1: 0})):
            left = pd.concat(version.dock_events()).query("change < 0 and counted")
            calendar = version.calendar.set_index("day")["counted"]
            assert calendar[calendar > 0].to_dict() == dict((left["time"] // 86400).value_counts())


@pytest.mark.parametrize(("batch", "fetch"), [(10, 10), (45, 90)])
def test_small_batches_hold_whole_stations_and_whole_bikes(june, monkeypatch, batch, fetch):
    with read_trips([june]) as data:
        [all_events], [all_trips] = data.dock_events(), data.bike_trips()
        monkeypatch.setattr(sorting, "BATCH_ROWS", batch)
        monkeypatch.setattr(events, "BIKE_ROWS", batch)
        monkeypatch.setattr(sorting, "FETCH_ROWS", fetch)
        by_station, by_bike = list(data.dock_events()), list(data.bike_trips())
    assert [set(frame["station"]) for frame in by_station] == [{0}, {1}, {2}]
    assert pd.concat(by_station, ignore_index=True).equals(all_events)
    assert sum(frame["bike"].nunique() for frame in by_bike) == 4
    joined = pd.concat(by_bike).sort_values("bike", kind="stable", ignore_index=True)
    assert joined.equals(all_trips)
    assert all_trips.groupby("bike")["start"].diff().dropna().eq(4 * 3600).all()


@pytest.mark.parametrize("expected", [0, 3_000, 10_000, 20_000])
def test_keys_all_arrive_in_order_however_many_were_expected(monkeypatch, expected):
    monkeypatch.setattr(sorting, "_VECTORS_AT_ONCE", 1)
    query = "SELECT range * 7 % 10000 AS key FROM range(10000)"
    with open_database() as database:
        assert sorting.fetch_sorted(database, query, expected).tolist() == list(range(10_000))


def test_dates_give_the_same_events_in_one_fetch_as_in_many(june, monkeypatch):
    def of_one_day():
        with read_trips([june], filters=Filters.parse(from_date=day, to_date=day)) as data:
            return data.od, pd.concat(data.dock_events(), ignore_index=True)

    day = date(2024, 6, 14)
    at_once = of_one_day()
    monkeypatch.setattr(sorting, "FETCH_ROWS", 20)
    assert len(at_once[1]) == 48
    assert all(map(pd.DataFrame.equals, of_one_day(), at_once))


def test_between_equals_reading_that_period(june):
    expected = read(june, filters={"from_date": "2024-06-14", "to_date": "2024-06-14"})
    with read_trips([june]) as data:
        day = reading_of(data.between(date(2024, 6, 14), date(2024, 6, 14)))
    assert day.data.trips == 24
    assert day.result == expected.result


def test_redirecting_equals_trips_that_used_the_other_station(tmp_path):
    def rows(third):
        return [trip(QUAY, third, bike="1"), trip(third, MILL, "2024-06-04 08:00:00", bike="1")]

    expected = read(write(tmp_path / "b.csv", rows(MILL)))
    with read_trips([write(tmp_path / "a.csv", rows(CAFE))]) as data:
        closed = data.redirect({2: 1})
        assert reading_of(closed).result == expected.result
        assert next(closed.bike_trips())[["origin", "dest"]].to_numpy().tolist() == [[0, 1], [1, 1]]
        later = closed.between(date(2024, 6, 4), date(2024, 6, 4))
        assert reading_of(later).od == {("2", "2"): 1}
        assert len(reading_of(data).stations) == 3
