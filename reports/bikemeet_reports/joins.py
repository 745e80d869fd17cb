"""The tables of a report lined up with its stations."""

import pandas as pd

from bikemeet_reports.report import Report

_BY_BIKE_COUNT = {
    "mean_time": "mean_time_{}",
    "sd_time": "sd_time_{}",
    "low": "mean_time_{}_low",
    "high": "mean_time_{}_high",
    "mean_days": "mean_days_{}",
    "month_chance": "month_chance_{}",
}


def bike_counts(report: Report) -> list[int]:
    return sorted(report.encounters["bikes"].unique().tolist())


def station_results(report: Report) -> pd.DataFrame:
    """Return a row for each station with all its results, ``mean_time_2`` being for two bikes."""
    stations = report.stations.set_index("id")
    need = report.rebalancing.set_index("id")
    parts = [need.drop(columns=stations.columns, errors="ignore")]
    for bikes, times in report.encounters.set_index("id").groupby("bikes"):
        names = {
            column: name.format(bikes) for column, name in _BY_BIKE_COUNT.items() if column in times
        }
        parts.append(times[list(names)].rename(columns=names))
    for table in (report.docks, report.outages):
        if table is not None and not table.empty:
            # The stations have a column "docks" too: only the counts that a table gave.
            figures = table.set_index("id").drop(columns="name")
            parts.append(figures.rename(columns={"docks": "docks_in_forecast"}))
    aligned = [part.reindex(stations.index) for part in parts]
    return pd.concat([stations, *aligned], axis=1).reset_index()


def by_station_row(pairs: pd.DataFrame, stations: pd.DataFrame) -> pd.DataFrame:
    """Return ``pairs`` with row numbers of ``stations`` as ``origin`` and ``dest``."""
    ids = pd.Index(stations["id"])
    rows = {}
    for end in ("origin", "dest"):
        coded = pd.Categorical(pairs[end])
        rows[end] = pd.Series(
            ids.get_indexer(coded.categories)[coded.codes], pairs.index, copy=False
        )
    return pairs.assign(**rows)
