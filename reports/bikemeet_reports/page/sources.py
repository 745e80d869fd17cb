"""A report in the shape that its page is drawn from."""

from dataclasses import dataclass

import pandas as pd

from bikemeet_reports.report import Report


@dataclass(frozen=True)
class Sources:
    report: Report
    stations: pd.DataFrame
    """A row for each station with all its results."""
    od: pd.DataFrame
    """The report's ``od``, naming stations by their row in ``stations``."""

    @property
    def need_unit(self) -> str:
        return str(self.report.summary["rebalancing"]["unit"])

    @property
    def trips(self) -> pd.Series:
        """Trips from or to each station."""
        return self.stations["departures"] + self.stations["arrivals"]
