"""How well a ranking foresaw what followed."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

TOP_SHARE = 0.2
LIFT_SHARE = 0.1
STATION_SHARES = np.linspace(0, 1, 51)


def rank_correlation(priority: pd.Series, work: pd.Series) -> float:
    """Return Spearman's correlation; 0 for a ranking that tells no two stations apart."""
    return float(priority.rank().corr(work.rank())) if priority.nunique() > 1 else 0.0


def work_caught(priority: pd.Series, work: pd.Series) -> NDArray[np.float64]:
    """Return the share of the work at the top of the ranking, for each of ``STATION_SHARES``.

    Tied stations share their work evenly, so that the order of ids earns nothing.

    >>> work_caught(pd.Series([3, 1, 1, 1, 1]), pd.Series([4, 6, 0, 0, 0]))[[10, 20]].tolist()
    [0.4, 0.55]
    """
    tiers = work.groupby(priority).agg(["size", "sum"]).sort_index(ascending=False)
    stations, caught = (np.append(0, tiers[name].cumsum() / tiers[name].sum()) for name in tiers)
    return np.asarray(np.interp(STATION_SHARES, stations, caught))


def lift(forecast: pd.Series, real: pd.Series) -> float:
    """Return the mean of ``real`` in the tenth that is forecast highest, over its mean in all.

    A guess scores 1. If nothing happened at all, there is no lift: NaN.

    >>> lift(pd.Series([9] + [0] * 9), pd.Series([0.5, 0.5] + [0] * 8))
    5.0
    """
    if not real.sum() > 0:
        return np.nan
    caught = np.interp(LIFT_SHARE, STATION_SHARES, work_caught(forecast.fillna(0), real))
    return float(caught / LIFT_SHARE)
