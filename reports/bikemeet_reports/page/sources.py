"""A report in the shape that its page is drawn from."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet_reports.joins import by_station_row, station_results
from bikemeet_reports.report import Report

_OPTIONAL_KEYS = ("docks", "status", "pace", "timezone", "zones")


@dataclass(frozen=True)
class Sources:
    report: Report

    @cached_property
    def results(self) -> pd.DataFrame:
        """A row for each station with all its results, in the report's order."""
        return station_results(self.report)

    @cached_property
    def everywhere(self) -> pd.DataFrame:
        """The ``results``, with the stations outside the system last."""
        results = self.results
        if "in_system" not in results:
            return results.assign(in_system=True)
        return results.sort_values("in_system", ascending=False, kind="stable", ignore_index=True)

    @cached_property
    def stations(self) -> pd.DataFrame:
        """The first rows of ``everywhere``. Every scale, list and sentence rests on these alone."""
        return self.everywhere[self.everywhere["in_system"]]

    @cached_property
    def od(self) -> pd.DataFrame:
        """The report's ``origin``, ``dest`` and ``count``, with rows of ``everywhere`` for ids."""
        return by_station_row(self.report.od[["origin", "dest", "count"]], self.everywhere)

    @cached_property
    def encounters(self) -> pd.DataFrame:
        # With pyarrow, isin is slow for each id that it is given, and few stations are outside.
        outside = self.everywhere["id"].iloc[len(self.stations) :]
        return self.report.encounters[~self.report.encounters["id"].isin(outside)]

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The report's summary, with None for the parts that it may lack."""
        return dict.fromkeys(_OPTIONAL_KEYS) | self.report.summary

    @property
    def need_unit(self) -> str:
        return str(self.summary["rebalancing"]["unit"])

    @property
    def measured_days(self) -> dict[str, str]:
        """The ``first`` and ``last`` date that both the trips and the status cover."""
        spans = self.summary["period"], self.summary["status"]
        return {"first": max(x["first"] for x in spans), "last": min(x["last"] for x in spans)}

    @property
    def trips(self) -> pd.Series:
        """Trips from or to each station."""
        return self.stations["departures"] + self.stations["arrivals"]

    @cached_property
    def chances(self) -> NDArray[np.float64] | None:
        """The forecast of empty and of full, by the hour."""
        return self.by_hour("empty_chance", "full_chance") if self.summary["docks"] else None

    @cached_property
    def seen(self) -> NDArray[np.float64] | None:
        """The measured shares of empty and of full, by the hour."""
        return self.by_hour("empty_seen", "full_seen")

    def by_hour(self, *columns: str) -> NDArray[np.float64] | None:
        """Return columns of ``hourly`` as [station, column, hour], or None if they are blank."""
        hourly = self.report.hourly
        if not set(columns) <= set(hourly) or hourly[list(columns)].isna().all(axis=None):
            return None
        day = np.full((len(self.everywhere), len(columns), 24), np.nan)
        day[self._hourly_rows, :, hourly["hour"].to_numpy()] = hourly[list(columns)].to_numpy()
        return day[: len(self.stations)]

    @cached_property
    def _hourly_rows(self) -> NDArray[np.intp]:
        ids = pd.Index(self.everywhere["id"])
        return np.asarray(ids.get_indexer(pd.Index(self.report.hourly["id"])))
