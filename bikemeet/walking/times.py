"""Ask the engine for a walk's times, and keep every answer that it can give."""

import warnings
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

import numpy as np
import pandas as pd

from bikemeet.engine import PrecisionError, PrecisionWarning, Walkers
from bikemeet.engine.arrays import Floats
from bikemeet.engine.inputs import names

Answer = TypeVar("Answer")

_LEVELS = {"median": 0.5, "p90": 0.9}
_CURVE_POINTS = 30


@dataclass
class Questions:
    walkers: Walkers
    starts: Sequence[Hashable] | None
    warnings: list[str] = field(default_factory=list)

    def by_node(self) -> pd.DataFrame:
        """Return mean_time, sd_time, median_time and p90_time; NaN where there is no answer."""
        walkers, starts = self.walkers, self.starts
        with warnings.catch_warnings(action="ignore", category=PrecisionWarning):
            table = walkers.encounter_times(starts).to_frame()
        table["sd_time"] = self._ask("standard deviations", partial(walkers.encounter_sd, starts))
        for name, level in _LEVELS.items():
            question = partial(walkers.encounter_quantile, level, starts)
            table[f"{name}_time"] = self._ask("medians and percentiles", question)
        gaps = table.loc[:, table.notna().any()].isna().any(axis="columns")
        if gaps.any():
            self.warnings.append(
                f"at {gaps.sum():,} of {len(table):,} nodes ({names(table.index[gaps])}) a time is "
                "too long or too uncertain for double precision, and is left blank."
            )
        return table

    def anywhere(self) -> tuple["pd.Series[float]", dict[str, float]]:
        """Return the odds of each node for the first meeting, and the summary of its time."""
        meeting = self.walkers.first_meeting(self.starts)
        summary = {"first_meeting_time": meeting.mean_time}
        for name, level in _LEVELS.items():
            question = partial(self.walkers.first_meeting_quantile, self.starts, level)
            time = self._ask("median or percentile of the first meeting", question)
            summary[f"first_meeting_{name}"] = float(time)
        return meeting.where, summary

    def distribution(self, table: pd.DataFrame, anywhere: float) -> pd.DataFrame:
        """Return curve, node, steps and chance, for the quickest, middle and slowest node.

        ``anywhere`` is the first meeting's 90th percentile, or NaN to leave its curve out.
        """
        known = table.reset_index(drop=True).sort_values("mean_time", kind="stable")
        known = known[np.isfinite(known["p90_time"])]
        ranks = {"middle": len(known) // 2, "slowest": len(known) - 1, "quickest": 0}
        # With fewer than three nodes, the last name for a rank stands.
        picks = {rank: curve for curve, rank in ranks.items() if len(known)}
        curves = [
            self._curve(
                curve,
                str(known["node"].iloc[rank]),
                known["p90_time"].iloc[rank],
                partial(self._chances_at, int(known.index[rank])),
            )
            for rank, curve in sorted(picks.items())
        ]
        if np.isfinite(anywhere):
            chances = partial(self.walkers.first_meeting_cdf, self.starts)
            curves.insert(0, self._curve("anywhere", "", anywhere, chances))
        empty = pd.DataFrame(columns=["curve", "node", "steps", "chance"])
        return pd.concat(curves, ignore_index=True).dropna() if curves else empty

    def _curve(
        self, curve: str, node: str, p90: float, chances: Callable[[Floats], Floats]
    ) -> pd.DataFrame:
        # Every decade from the first step, and closely where most meetings happen.
        last = min(3 * float(p90), 1e308)
        grids = [np.geomspace(first, last, _CURVE_POINTS) for first in (1, max(1, last / 300))]
        steps = np.unique(np.concatenate(grids).round())
        chance = self._ask("distribution", partial(chances, steps))
        return pd.DataFrame({"curve": curve, "node": node, "steps": steps, "chance": chance})

    def _chances_at(self, row: int, steps: Floats) -> Floats:
        return np.asarray(self.walkers.encounter_cdf(steps, self.starts))[:, row]

    def _ask(self, what: str, question: Callable[[], Answer]) -> Answer | float:
        try:
            with warnings.catch_warnings(action="ignore", category=PrecisionWarning):
                return question()
        except PrecisionError as error:
            if not any(known.startswith(f"no {what}") for known in self.warnings):
                self.warnings.append(f"no {what}: {error}")
            return np.nan
