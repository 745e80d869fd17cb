"""What status showed of each hour, blended into the chain's forecast.

Status knows what trips cannot: which stations the trucks neglect, and which they favour.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from bikemeet.docks.chain import Floats, Integers
from bikemeet.docks.chances import BIKES, EMPTY, FULL
from bikemeet.docks.measured import Measured
from bikemeet.docks.rates import over_three_hours

MOST_WEIGHT = 0.75
DAYS_FOR_HALF = 5
"""An hour seen on this many days has half the greatest weight."""
_OUT = [EMPTY, FULL]


@dataclass(frozen=True, eq=False)
class Evidence:
    """The shares of time seen empty and full, and their weights: [station, 1, hour, way]."""

    seen: Floats
    weight: Floats

    @classmethod
    def of(cls, measured: Measured | None) -> Self | None:
        """Return None for no status, a single snapshot, or levels that do not follow the trips."""
        if not (measured and measured.trusted and measured.hours_seen.any()):
            return None
        shares = np.stack([measured.empty_seen, measured.full_seen], axis=-1)
        hours = np.where(np.isnan(shares), 0, measured.hours_seen[..., None])
        around = over_three_hours(hours, axis=1)
        seen = over_three_hours(np.nan_to_num(shares) * hours, axis=1) / np.maximum(around, 1e-12)
        return cls(seen[:, None], (MOST_WEIGHT * hours / (hours + DAYS_FOR_HALF))[:, None])

    def blend(self, chain: Floats, docks: Integers) -> Floats:
        """Move the chain's chances toward the shares, and its bikes along with them."""
        blended = chain.copy()
        blended[..., _OUT] += self.weight * (self.seen - chain[..., _OUT])
        top = docks[:, None, None]
        between, now_between = (1 - hours[..., _OUT].sum(axis=-1) for hours in (chain, blended))
        middle = (chain[..., BIKES] - top * chain[..., FULL]) / np.maximum(between, 1e-3)
        bikes = top * blended[..., FULL] + np.clip(middle, 1, top - 1) * np.maximum(now_between, 0)
        blended[..., BIKES] = np.where(self.weight.any(axis=-1), bikes, chain[..., BIKES])
        return blended

    def after(self, rows: NDArray[np.intp], old: Floats, new: Floats) -> Self:
        """Return what status would have shown at these rows, had the chain gone from old to new.

        A chance that falls takes the seen share down in proportion; one that rises does the same
        to the time without an outage. So a what-if that changes nothing moves nothing.
        """
        seen, old, new = self.seen[rows], old[rows][..., _OUT], new[..., _OUT]
        lower = seen * new / np.maximum(old, 1e-30)
        higher = 1 - (1 - seen) * (1 - new) / np.maximum(1 - old, 1e-30)
        return type(self)(
            np.select([new < old, new > old], [lower, higher], seen), self.weight[rows]
        )
