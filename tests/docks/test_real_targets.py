from datetime import date, timedelta

import numpy as np
import pandas as pd

from bikemeet.docks.demand import DAWN, WEEKDAY, kind_of
from support.docks import forecast_of, trips_in


def refused(events, docks, start):
    """Play each station's weekdays one event at a time, each from ``start`` at dawn."""
    day = (events["time"] - 3600 * DAWN) // 86400
    played = events.assign(day=day)[kind_of(day.to_numpy()) == WEEKDAY]
    count, last, bikes = 0, None, 0
    for station, today, change in played[["station", "day", "change"]].to_numpy().tolist():
        if (station, today) != last:
            last, bikes = (station, today), start[station]
        if 0 <= bikes + change <= docks[station]:
            bikes += change
        else:
            count += 1
    return count


def test_next_months_weekdays_refuse_a_quarter_fewer_riders_from_the_targets(real_data):
    table = real_data / "gbfs/station_information-2019-07-05.json"
    months = [(date(2019, month, 1), date(2019, month + 1, 1)) for month in (2, 5, 8, 11)]
    totals = np.zeros(2)
    with trips_in(real_data / "citibike/jc-2019", stations=table) as year:
        events, ids = pd.concat(year.dock_events()), year.stations["id"]
        when = pd.to_datetime(events["time"] - 3600 * DAWN, unit="s").dt.month
        for first, second in months:
            docks = forecast_of(year.between(first, second - timedelta(1))).docks
            docks = docks[docks["docks_source"] == "real"].dropna().set_index("id").reindex(ids)
            known = docks["docks"].notna().to_numpy()
            month = events[(when == second.month) & known[events["station"]]]
            sizes, targets = (
                docks[name].fillna(0).tolist() for name in ("docks", "target_weekday")
            )
            totals += [refused(month, sizes, start) for start in (targets, [n // 2 for n in sizes])]
    assert totals[1] > 10_000
    assert totals[0] <= 0.75 * totals[1]
