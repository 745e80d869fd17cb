import pandas as pd
import pytest

from bikemeet_ingest import InputError
from bikemeet_ingest.trips.categories import category_of
from support.trip_files import CAFE, MILL, QUAY, read, trip, write

TRIPS = {
    "2024-06-02 23:59:59": {"rider": "casual"},  # a Sunday
    "2024-06-03 00:00:00": {"kind": "electric_bike"},
    "2024-06-03 07:00:00": {},
    "2024-06-03 10:00:00": {"rider": "Platinum"},
    "2024-06-04 23:59:59": {"rider": "Customer", "kind": "electric_bike"},
    "2024-06-05 00:00:00": {},
}


@pytest.fixture
def june(tmp_path):
    return write(tmp_path / "june.csv", [trip(QUAY, MILL, at, **TRIPS[at]) for at in TRIPS])


@pytest.mark.parametrize(
    ("filters", "kept"),
    [
        ({"from_date": "2024-06-03", "to_date": "2024-06-04"}, [1, 2, 3, 4]),
        ({"hours": "7-10"}, [2]),
        ({"hours": "22-2", "days": "weekdays"}, [1, 4, 5]),
        ({"rider": "casual"}, [0, 4]),
        ({"rider": "member", "bike_type": "classic"}, [2, 5]),
    ],
)
def test_filters_keep_just_the_trips_they_name(june, filters, kept):
    reading = read(june, filters=filters)
    starts = [time for _, time, change, counted in reading.events if change < 0 and counted]
    assert starts == [list(TRIPS)[number] for number in kept]
    assert reading.dropped == {"filtered": len(TRIPS) - len(kept)}
    assert ("'Platinum' are filtered" in reading.warned) == ("rider" in filters)


def test_every_station_left_by_min_trips_has_that_many(tmp_path):
    pier = ("Pier", "4", 50.2, 4.2)
    rows = [trip(QUAY, MILL)] * 3 + [trip(MILL, CAFE)] * 2 + [trip(CAFE, pier)]
    reading = read(write(tmp_path / "a.csv", rows), filters={"min_trips": 3})
    assert (reading.od, reading.dropped) == ({("1", "2"): 3}, {"filtered": 3})


def test_a_filter_that_leaves_nothing_says_when_the_trips_are(june):
    with pytest.raises(InputError, match=r"after --from.*run from 2024-06-02 to 2024-06-05"):
        read(june, filters={"from_date": "2025-01-01"})


@pytest.mark.parametrize(
    ("filters", "need"), [({"hours": "7-10"}, "start times"), ({"rider": "member"}, "a rider")]
)
def test_a_filter_needs_its_column_in_some_file_and_names_those_without(june, filters, need):
    counts = write(june.with_name("od.csv"), "from,to,count\n1,2,50\n")
    with pytest.raises(InputError, match=rf"od\.csv: --\w+ needs {need}"):
        read(counts, filters=filters)
    reading = read(june, counts, filters=filters)
    assert reading.dropped["filtered"] > 50
    assert "all of these trips are filtered" in reading.warned


def test_operators_words_for_riders_and_bikes():
    words = {
        ("rider", "member"): ["Annual Member", "Registered", "Monthly Pass", "Indego30", "1"],
        ("rider", "casual"): ["Casual Member", "Walk-up", "One Day Pass", "Non-member", "24 Hour"],
        ("bike_type", "electric"): ["electric_bike", "PBSC_EBIKE", "EFIT G5", "TRUE"],
        ("bike_type", "classic"): ["CLASSIC", "standard", "ICONIC", "FIT", "non-electric"],
    }
    for (column, category), values in words.items():
        assert [category_of(column, value) for value in values] == [category] * len(values)


@pytest.mark.parametrize(
    ("hours", "days"), [({0, 5, 6, 23}, {0, 2, 3, 6}), (set(range(24)), {2}), ({12}, set(range(7)))]
)
def test_any_hours_and_days_are_told_to_the_second(tmp_path, hours, days):
    first = pd.date_range("2024-06-03", periods=7 * 24, freq="h")
    starts = first.union(first - pd.Timedelta(seconds=1))
    path = write(tmp_path / "trips.csv", [trip(QUAY, MILL, str(start)) for start in starts])
    found = read(path, filters={"hours": ",".join(map(str, hours)), "days": sorted(days)})
    counted = [time for station, time, _, counts in found.events if counts and station == "1"]
    chosen = starts[starts.hour.isin(hours) & starts.day_of_week.isin(days)]
    assert pd.to_datetime(counted).tolist() == chosen.tolist()
