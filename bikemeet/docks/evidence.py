"""How often each station was out in each hour, blended into the chain's forecast.

The past knows what mean rates cannot: which stations the trucks neglect, and which they favour.
Status shows it; without status, the hindcast infers it from the trips.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from bikemeet.docks.chain import Floats, Integers
from bikemeet.docks.chances import BIKES, EMPTY, FULL
from bikemeet.docks.hindcast import inferred_shares
from bikemeet.docks.measured import Measured
from bikemeet.docks.model import Model
from bikemeet.docks.rates import over_three_hours

MOST_WEIGHT = 0.75
DAYS_FOR_HALF = 5
"""An hour seen on this many days has half the greatest weight."""
HINDCAST_WEIGHT = 0.25
_OUT = [EMPTY, FULL]


@dataclass(frozen=True, eq=False)
class Evidence:
    """The shares of time empty and full, and their weights: [station, kind of day, hour, way]."""

    seen: Floats
    weight: Floats
    from_status: bool

    @classmethod
    def of(cls, model: Model, measured: Measured | None) -> Self:
        """Take for each station the status, or the hindcast if that has more weight."""
        seen, weight = np.zeros((2, len(model.docks), 2, 24, 2))
        if measured and measured.trusted:
            shares = np.stack([measured.empty_seen, measured.full_seen], axis=-1)
            hours = np.where(np.isnan(shares), 0, measured.hours_seen[..., None])
            out, known = (
                over_three_hours(x, axis=1) for x in (np.nan_to_num(shares) * hours, hours)
            )
            seen[:] = (out / np.maximum(known, 1e-12))[:, None]
            weight[:] = (MOST_WEIGHT * hours / (hours + DAYS_FOR_HALF))[:, None]
        inferred = inferred_shares(model, weight.mean(axis=(1, 2)).max(axis=1) < HINDCAST_WEIGHT)
        rows = ~np.isnan(inferred).any(axis=(1, 2, 3))
        seen[rows], weight[rows] = inferred[rows], HINDCAST_WEIGHT
        return cls(seen, weight, from_status=bool(weight[~rows].any()))

    def blend(self, chain: Floats, docks: Integers) -> Floats:
        """Move the chain's chances toward the shares, and its bikes along with them."""
        blended = chain.copy()
        top = docks[:, None, None]
        # After a what-if the shares may add up to more than all; one dock is always out.
        seen = self.seen / np.maximum(self.seen.sum(axis=-1, keepdims=True), 1)
        weight = self.weight * (top > 1)[..., None]
        blended[..., _OUT] += weight * (seen - chain[..., _OUT])
        between, now_between = (1 - hours[..., _OUT].sum(axis=-1) for hours in (chain, blended))
        middle = (chain[..., BIKES] - top * chain[..., FULL]) / np.maximum(between, 1e-3)
        bikes = top * blended[..., FULL] + np.clip(middle, 1, top - 1) * np.maximum(now_between, 0)
        blended[..., BIKES] = np.where(weight.any(axis=-1), bikes, chain[..., BIKES])
        return blended

    def after(self, rows: NDArray[np.intp], old: Floats, new: Floats) -> Self:
        """Return what would have been seen at these rows, had the chain gone from old to new.

        A chance that falls takes the seen share down in proportion; one that rises does the same
        to the time without an outage. So a what-if that changes nothing moves nothing.
        """
        seen, old, new = self.seen[rows], old[rows][..., _OUT], new[..., _OUT]
        lower = seen * new / np.maximum(old, 1e-30)
        higher = 1 - (1 - seen) * (1 - new) / np.maximum(1 - old, 1e-30)
        return type(self)(
            np.select([new < old, new > old], [lower, higher], seen),
            self.weight[rows],
            self.from_status,
        )
