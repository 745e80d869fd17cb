"""What status showed of each hour, blended into the chain's forecast.

Status knows what trips cannot: which stations the trucks neglect, and which they favour.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from bikemeet.docks.chain import Floats
from bikemeet.docks.chances import BIKES
from bikemeet.docks.measured import Measured
from bikemeet.docks.rates import over_three_hours

MOST_WEIGHT = 0.75
DAYS_FOR_HALF = 2
"""An hour seen on this many days has half the greatest weight."""


@dataclass(frozen=True, eq=False)
class Evidence:
    seen: Floats
    """[station, 1, hour, (empty, full, bikes)]"""
    weight: Floats
    """Likewise."""

    @classmethod
    def of(cls, measured: Measured) -> Self:
        values = np.stack([measured.empty_seen, measured.full_seen, measured.fill], axis=-1)
        hours = np.where(np.isnan(values), 0, measured.hours_seen[..., None])
        around = over_three_hours(hours, axis=1)
        seen = over_three_hours(np.nan_to_num(values) * hours, axis=1) / np.maximum(around, 1e-12)
        return cls(seen[:, None], (MOST_WEIGHT * hours / (hours + DAYS_FOR_HALF))[:, None])

    def blend(self, chain: Floats) -> Floats:
        return chain + self.weight * (self.seen - chain)

    def after(self, rows: NDArray[np.intp], old: Floats, new: Floats) -> Self:
        """Return what status would have shown at these rows, had the chain gone from old to new.

        A chance that falls takes the seen share down in proportion; one that rises does the same
        to the time without an outage. So a what-if that changes nothing moves nothing.
        """
        seen, old = self.seen[rows], old[rows]
        lower = seen * new / np.maximum(old, 1e-30)
        higher = 1 - (1 - seen) * (1 - new) / np.maximum(1 - old, 1e-30)
        moved = np.select([new < old, new > old], [lower, higher], seen)
        moved[..., BIKES] = np.maximum(seen + (new - old), 0)[..., BIKES]
        return type(self)(moved, self.weight[rows])
