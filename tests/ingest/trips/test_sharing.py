from collections import Counter
from datetime import datetime, timedelta

import pandas as pd
import pytest

from bikemeet_ingest import Filters, read_trips
from support.trip_files import CAFE, MILL, QUAY, reading_of, trip, write

PARK = ("Park", "4", 50.13, 4.16)


def test_shares_hold_in_every_stretch_of_time_and_all_tables_agree(tmp_path):
    pairs = [(QUAY, PARK), (PARK, QUAY), (QUAY, QUAY), (MILL, CAFE)]
    rows = [
        trip(*pair, str(datetime(2024, 6, 3) + timedelta(hours=hour)), rider=rider)
        for hour in range(48)
        for pair in pairs
        for rider in ("member", "casual")
    ]
    filters = Filters.parse(rider="member")
    with read_trips(write(tmp_path / "a.csv", rows), filters=filters) as data:
        shared = reading_of(data.share({0: {1: 0.75, 2: 0.25}}))
    assert shared.od == {
        ("2", "4"): 36,
        ("4", "2"): 36,
        ("2", "2"): 36,
        ("2", "3"): 48,
        ("3", "4"): 12,
        ("4", "3"): 12,
        ("3", "3"): 12,
    }
    left = [(at, time) for at, time, change, counted in shared.events if counted and change < 0]
    assert Counter(at for at, _ in left) == shared.stations["departures"].to_dict()
    by_four_hours = Counter(pd.Timestamp(time).floor("4h") for at, time in left if at == "3")
    assert list(by_four_hours.values()) == [2] * 12


def test_an_od_table_is_shared_in_whole_trips_even_between_closed_stations():
    flows = pd.DataFrame({"from": list("ACD"), "to": list("BDC"), "trips": [100, 1, 1]})
    with read_trips(flows) as data:
        shared = reading_of(data.share({0: {2: 1, 3: 1}, 1: {2: 4, 3: 1}}))
        assert shared.od == {("C", "C"): 40, ("C", "D"): 11, ("D", "C"): 41, ("D", "D"): 10}
        assert data.share({}).trips == 102
        for shares in ({0: {0: 1}}, {0: {}}, {0: {1: -1}}):
            with pytest.raises(ValueError, match="closed"):
                data.share(shares)
