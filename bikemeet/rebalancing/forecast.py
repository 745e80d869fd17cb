"""The trucks' work at each station, and its totals."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd


@dataclass(frozen=True, eq=False)
class Forecast:
    """What the trips foretell of the stations. Tables follow the order of the station table.

    Attributes
    ----------
    need
        The columns of rebalancing.csv that do not come from other tables.
    surplus
        The net flow that moves are to undo, by id: none if closed or outside the system.
    hourly
        hourly.csv; no rows without times.
    method, note
        How need was computed, as a key and in sentences.
    days_a_week
        Those that the filters allow; None for a table whose days are unknown.
    docks, docks_before, docks_summary
        docks.csv, the same with no what-if or closure, and its entry in the summary. None without
        times.

    Examples
    --------
    >>> import bikemeet
    >>> total = bikemeet.analyze("data").summary["rebalancing"]
    >>> total["unit"], total["swing_per_day"] > total["drift_per_day"] > 0
    ('bikes a day', True)
    """

    need: pd.DataFrame
    surplus: pd.Series
    hourly: pd.DataFrame
    method: str
    note: str
    days_a_week: int | None
    docks: pd.DataFrame | None = None
    docks_before: pd.DataFrame | None = None
    docks_summary: dict[str, Any] | None = None

    def describe(self, moves: pd.DataFrame) -> dict[str, object]:
        """Return the entry ``rebalancing`` of the summary.

        Parameters
        ----------
        moves
            From ``plan_moves``.

        Returns
        -------
        dict
            Totals in which swing and drift add up to the bikes on trucks, which are half the need.
        """
        need, moved = float(self.need["need_per_day"].sum()), float(moves["bikes_per_day"].sum())
        drift = min(self._drift(moves), need / 2)
        runs = np.where(moves["every"] == "day", self.days_a_week or 1, 1)
        return {
            "method": self.method,
            "note": self.note,
            "unit": "bikes a day" if self.days_a_week else "bikes in the whole table",
            "need_per_day": need,
            "bikes_moved_per_day": moved,
            "bike_km_per_day": float((moves["bikes_per_day"] * moves["km"]).sum()),
            "bikes_on_trucks_per_day": need / 2,
            "swing_per_day": need / 2 - drift,
            "drift_per_day": drift,
            "undone_by_riders_per_day": round(max(moved - drift, 0.0), 6),
            "crew_moves": int((moves["whole_bikes"] > 0).sum()),
            "crew_bikes_per_week": self.days_a_week and int(moves["whole_bikes"] @ runs),
        }

    def _drift(self, moves: pd.DataFrame) -> float:
        """Return the lasting net flow that the moves carry; with no moves, all of it."""
        lasting = self.need["lasting_per_day"].set_axis(self.surplus.index)
        groups = [
            lasting.loc[pd.concat([plan["origin"], plan["dest"]]).unique()]
            for _, plan in moves.groupby("network")
        ]
        return float(
            sum(
                min(flow[flow > 0].sum(), abs(flow[flow < 0].sum())) for flow in groups or [lasting]
            )
        )
