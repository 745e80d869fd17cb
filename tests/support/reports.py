"""Small reports made up for the tests of what is written. The figures are plausible, no more."""

from dataclasses import fields, replace

import geopandas as gpd
import numpy as np
import pandas as pd
from shapely import box

from bikemeet_reports import Report

NAMES = [
    "Harbour",
    "Old Mill",
    "Café Square",
    "Library",
    "North Gate",
    "Zoo",
    "Museum",
    "Depot Lane",
]
AWKWARD_NAMES = [
    "</script><script>window.hacked = 1</script>",
    '<img src=x onerror="window.hacked = 1">',
    "{{ 7*7 }} {% raw %} ${7*7} `tick`",
    '=HYPERLINK("http://localhost/","x")',
    'O\'Hara "Q" & Sons, \\ <!--',
    "東京駅 مرحبا Площадь 🚲",
    "@SUM(1+1)",
    "<r><t>rich</t></r>",
]
DAYS = 30


def small_report(names=NAMES, *, ids=None):
    """Stations on a grid; the first is the busiest and the most in need, the last the least."""
    rows = np.arange(len(names))
    stations = pd.DataFrame(
        {
            "id": ids or [f"{row:03d}" for row in rows],
            "name": names,
            "lat": 40.70 + 0.005 * (rows // 3),
            "lon": -74.05 + 0.007 * (rows % 3),
        }
    )
    pull = 1 / (rows + 1)
    counts = np.ceil(3000 * np.outer(pull, pull * np.where(rows % 2, 1.3, 1))).astype(int)
    return report_of(stations, counts)


def report_of(stations, counts):
    departures, arrivals = counts.sum(axis=1), counts.sum(axis=0)
    od_rank = arrivals / arrivals.sum()
    stations = stations.assign(
        network=pd.array([1] * len(stations), dtype="Int64"),
        departures=departures,
        arrivals=arrivals,
        net_flow=arrivals - departures,
        od_rank=od_rank,
        od_rank_low=0.9 * od_rank,
        od_rank_high=1.1 * od_rank,
        few_trips=departures < 30,
        docks=pd.array([None] * len(stations), dtype="Int64"),
        merged_ids="",
    )
    origins, dests = counts.nonzero()
    ids = stations["id"].to_numpy()
    od = pd.DataFrame({"origin": ids[origins], "dest": ids[dests], "count": counts[origins, dests]})
    km = np.array([0.25, 0.5, 1, 2, 4])
    return Report(
        stations=stations,
        od=od.assign(probability=od["count"] / departures[origins]),
        encounters=pd.concat([_encounters(stations, bikes) for bikes in (2, 3)], ignore_index=True),
        rebalancing=_rebalancing(stations),
        moves=_moves(stations),
        hourly=_hourly(stations),
        distance_decay=pd.DataFrame(
            {"km": km, "probability": 0.1 / (1 + km**2), "pairs": 9, "fitted": 0.06 / km**1.5}
        ),
        eigenvalues=pd.DataFrame(
            {"network": 1, "real": [1, 0.5, 0.2, 0.2], "imag": [0, 0, 0.1, -0.1]}
        ),
        bad_rows=pd.DataFrame(columns=["file", "line", "cause"]),
        districts=None,
        summary=_summary(stations),
    )


def with_summary(report, **changes):
    return replace(report, summary=report.summary | changes)


def with_districts(report, names=("West", "East")):
    shapes = [box(-74.054, 40.697, -74.04, 40.713), box(-74.04, 40.697, -74.03, 40.713)]
    shapes[1] |= box(-74.028, 40.7, -74.027, 40.701)  # An island.
    districts = gpd.GeoDataFrame(
        {
            "district": [*names, "(outside)"],
            "stations": [5, 2, 1],
            "departures": [900, 300, 10],
            "arrivals": [800, 400, 10],
            "net_flow": [-100, 100, 0],
            "od_rank": [0.6, 0.3, 0.1],
            "need_per_day": [40.0, 9.0, 1.0],
            "bring_per_day": [30.0, 2.0, 0.5],
            "remove_per_day": [10.0, 7.0, 0.5],
        },
        geometry=[*shapes, None],
        crs="EPSG:4326",
    )
    inside = np.where(report.stations["lon"] < -74.04, *names)
    return replace(report, districts=districts, stations=report.stations.assign(district=inside))


def without_places(report, rows=slice(None)):
    stations = report.stations.copy()
    stations.loc[stations.index[rows], ["lat", "lon"]] = np.nan
    if stations["lat"].notna().any():
        return replace(report, stations=stations)
    nothing = {"moves": report.moves[:0], "distance_decay": report.distance_decay[:0]}
    return replace(report, stations=stations, **nothing)


def without_times(report):
    rebalancing = report.rebalancing.assign(
        empty_hours="", full_hours="", need_low=np.nan, need_high=np.nan
    )
    totals = report.summary["rebalancing"] | {
        "method": "net_flow",
        "unit": "bikes in the whole table",
    }
    report = replace(report, hourly=report.hourly[:0], rebalancing=rebalancing)
    return with_summary(report, period=None, rebalancing=totals)


def without_network(report):
    unknown = dict.fromkeys(["od_rank", "od_rank_low", "od_rank_high"], np.nan)
    stations = report.stations.assign(network=pd.NA, **unknown).astype({"network": "Int64"})
    tables = {name: getattr(report, name)[:0] for name in ("encounters", "eigenvalues", "moves")}
    report = replace(report, stations=stations, **tables)
    return with_summary(report, networks=[], fits=dict.fromkeys(report.summary["fits"]))


def small_comparison(names=NAMES):
    """The second station closes, the last opens, and the first grows most."""
    stations = small_report(names).stations
    changes = stations[["id", "name", "lat", "lon"]].assign(status="both")
    changes.loc[[1, len(names) - 1], "status"] = ["closed", "opened"]
    before = {
        "departures": stations["departures"] / DAYS,
        "od_rank": stations["od_rank"],
        "mean_time": stations["od_rank"] ** -2,
        "need_per_day": stations["departures"] / 400,
        "rank": pd.Series(range(1, len(names) + 1)),
    }
    for column, values in before.items():
        old = changes[f"{column}_before"] = values.where(changes["status"] != "opened")
        new = changes[f"{column}_after"] = (1.5 * values).where(changes["status"] != "closed")
        changes[f"{column}_change"] = new - old
    summary = {
        "before": "spring",
        "after": "autumn",
        "departures_unit": "per day",
        "bikes": 2,
        "unit": "steps",
        "trips_before": 1000,
        "trips_after": 1500,
        "opened": 1,
        "closed": 1,
        "warnings": [],
    }
    return changes.assign(direction_before="bring", direction_after="both"), summary


def _ranks(values):
    return values.rank(method="first").astype(int)


def _encounters(stations, bikes):
    times = stations["od_rank"] ** -bikes
    return stations[["id", "name", "network"]].assign(
        bikes=bikes,
        mode="sync",
        rank=_ranks(times),
        mean_time=times,
        unit="steps",
        sd_time=0.98 * times,
        low=0.8 * times,
        high=1.25 * times,
        few_trips=stations["few_trips"],
    )


def _rebalancing(stations):
    need, losing = stations["departures"] / 400, stations["net_flow"] < 0
    table = stations[["id", "name", "lat", "lon"]].assign(
        encounter_rank=_ranks(-stations["od_rank"]).astype("Int64"),
        net_per_day=stations["net_flow"] / DAYS,
        need_per_day=need,
        direction=np.where(losing, "bring", "remove"),
        need_low=0.9 * need,
        need_high=1.1 * need,
        bring_per_day=need * losing,
        remove_per_day=need * ~losing,
        empty_hours=np.where(losing, "07:00-10:00", ""),
        full_hours=np.where(losing, "", "08:00-09:00; 17:00-19:00"),
        status="open",
        few_trips=stations["few_trips"],
        network=stations["network"],
    )
    table.insert(0, "rank", _ranks(-need))
    return table.sort_values("rank", ignore_index=True)


def _moves(stations):
    pairs = min(len(stations) // 2, 3)
    ordered = stations.sort_values("net_flow")
    gaining, losing = ordered[::-1][:pairs].reset_index(), ordered[:pairs].reset_index()
    return pd.DataFrame(
        {
            "origin": gaining["id"],
            "dest": losing["id"],
            "bikes_per_day": gaining["net_flow"].abs() / DAYS,
            "km": 0.6,
            "network": 1,
            "origin_name": gaining["name"],
            "dest_name": losing["name"],
        }
    )


def _hourly(stations):
    hours = np.arange(24)
    morning, evening = (np.exp(-((hours - peak) ** 2) / 8) / 5 / DAYS for peak in (8, 18))
    return pd.DataFrame(
        {
            "id": stations["id"].repeat(24).to_numpy(),
            "hour": np.tile(hours, len(stations)),
            "departures": np.outer(stations["departures"], morning).ravel(),
            "arrivals": np.outer(stations["arrivals"], evening).ravel(),
        }
    )


def _summary(stations):
    trips = int(stations["departures"].sum())
    network = {"network": 1, "stations": len(stations), "trips": trips, "lambda2": [0.5, 0.0]}
    return {
        "version": "1.0.0",
        "generated": False,
        "rows_read": trips + 12,
        "trips": trips,
        "dropped": {"no_station": 7, "duplicate": 5, "not_public": 0, "bad_row": 0, "filtered": 0},
        "stations": len(stations),
        "inputs": [{"file": "june.csv", "rows": trips + 12, "kind": "trips"}],
        "options": {"bikes": [2, 3], "mode": "sync", "hours": None},
        "warnings": [],
        "not_public": [],
        "merged": [],
        "period": {"first": "2024-06-01", "last": "2024-06-30", "days": DAYS},
        "starts": [],
        "closed": [],
        "networks": [
            network
            | {"period": 1, "busiest": stations["name"][:3].tolist(), "nearly_separate": None}
        ],
        "rebalancing": {
            "method": "replay",
            "note": "Each dock was replayed.",
            "unit": "bikes a day",
            "need_per_day": trips / 400,
            "bikes_moved_per_day": 20.0,
            "bike_km_per_day": 12.0,
        },
        "rates": None,
        "fits": {
            "od_rank_correlation": 0.97,
            "encounter_slopes": {"2": -2.0, "3": -3.0},
            "distance_exponent": -1.5,
            "distance_from_km": 1.0,
            "distance_to_km": 4.0,
        },
    }


def renamed(report, names):
    """The same results with the first stations' names replaced, in every table and the summary."""
    names = dict(zip(report.stations["name"], names, strict=False))

    def swap(value):
        if isinstance(value, pd.DataFrame):
            return value.replace({column: names for column in value if column.endswith("name")})
        if isinstance(value, dict):
            return {key: swap(item) for key, item in value.items()}
        if isinstance(value, list):
            return list(map(swap, value))
        return names.get(value, value) if isinstance(value, str) else value

    return Report(**{field.name: swap(getattr(report, field.name)) for field in fields(Report)})


def with_strays(report, rows):
    """Put these stations outside the system, leaving them figures that would top every list."""
    outside = report.stations.index.isin(rows)
    return replace(report, stations=report.stations.assign(in_system=~outside, few_trips=outside))
