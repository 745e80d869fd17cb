"""The forecast of empty and full stations, as the tables of a report."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.docks.chain import Floats
from bikemeet.docks.chances import BIKES, EMPTY, FULL
from bikemeet.docks.demand import WEEKDAY, WEEKEND, Demand
from bikemeet.docks.evidence import Evidence
from bikemeet.docks.hours import likely_hours
from bikemeet.docks.model import Model, mean_over

DIGITS = 4
"""The chain is good for no more."""
RARE_OUTAGE_HOURS = 0.5


@dataclass(frozen=True, eq=False)
class DockForecast:
    model: Model
    evidence: Evidence
    hours: frozenset[int] | None
    """The hours that figures "a day" cover; None for all."""

    def what_if(self, stations: pd.DataFrame, demand: Demand, rows: NDArray[np.intp]) -> Self:
        """Return the forecast for other sizes and riders, at these of its rows."""
        model = Model(stations, demand, self.model.neighbours[rows], self.model.memo_folder)
        evidence = self.evidence.after(rows, self.model.ordinary_days, model.ordinary_days)
        return type(self)(model, evidence, self.hours)

    @cached_property
    def by_kind(self) -> Floats:
        """[station, kind of day, hour, (empty, full, bikes)]; NaN where there is no forecast."""
        model = self.model
        hours = self.evidence.blend(model.ordinary_days, model.docks)
        return np.where(model.working[:, None, None, None], hours, np.nan)

    @cached_property
    def by_hour(self) -> Floats:
        """The same over the days that the filters allow."""
        return mean_over(self.model.demand.chosen_days, self.by_kind).round(DIGITS)

    @cached_property
    def turned_away(self) -> Floats:
        """The chosen riders who find no bike, and no free dock: [station, hour, way] a day."""
        demand = self.model.demand
        lost = (demand.chosen_by_hour * self.by_kind[..., [EMPTY, FULL]]).sum(axis=1)
        return np.asarray(lost / demand.days_open[:, None, None])

    @cached_property
    def table(self) -> pd.DataFrame:
        """docks.csv"""
        model, targets = self.model, self.model.targets
        empty, full = (self._chosen_hours(way).sum(axis=1) for way in (EMPTY, FULL))
        bikes = targets["bikes"] + model.idle_bikes[:, None]
        # Half the leeway stays, since trucks do not bring a station to its target every day.
        spare = targets["leeway"].min(axis=1) // 2 + model.docks - model.sizes
        outages = mean_over(model.demand.days, self.by_kind[..., [EMPTY, FULL]].sum(axis=(2, 3)))
        gain = mean_over(model.demand.chosen_days, targets["gain_per_dock"])
        figures = pd.DataFrame(
            {
                "empty_hours_per_day": empty,
                "full_hours_per_day": full,
                "turned_away_per_day": self.turned_away.sum(axis=(1, 2)),
                "hours_to_outage": model.hours_to_outage().round(2),
                "target_weekday": pd.array(bikes[:, WEEKDAY], dtype="Int64"),
                "target_weekend": pd.array(bikes[:, WEEKEND], dtype="Int64"),
                "gain_per_dock": gain.round(3),
                "spare_docks": pd.array(spare * (outages < RARE_OUTAGE_HOURS), dtype="Int64"),
            }
        ).round(DIGITS)
        figures.loc[~model.can_fill, ["gain_per_dock", "spare_docks"]] = np.nan
        stations = model.stations
        sized = model.working | (stations["docks_source"] != "estimated")
        return (
            stations[["id", "name"]]
            .assign(
                docks=stations["docks"].where(sized & model.can_fill).astype("Int64"),
                docks_source=stations["docks_source"].where(sized),
            )
            .join(figures[model.working])
        )

    def hourly_columns(self) -> dict[str, Floats]:
        """Return [station, hour] for each column of hourly.csv."""
        demand = self.model.demand
        riders = demand.chosen_by_hour.sum(axis=1) / demand.days_open[:, None, None]
        return {
            "departures": riders[..., 0],
            "arrivals": riders[..., 1],
            "empty_chance": self.by_hour[..., EMPTY],
            "full_chance": self.by_hour[..., FULL],
            "expected_bikes": self.by_hour[..., BIKES].round(2),
        }

    def likely_hours(self, way: int) -> list[str]:
        return [likely_hours(chances) for chances in self._chosen_hours(way)]

    def _chosen_hours(self, way: int) -> Floats:
        return self.by_hour[..., way] * np.isin(range(24), list(self.hours or range(24)))
