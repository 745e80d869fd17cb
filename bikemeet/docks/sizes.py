"""How many docks each station has, and how that is known."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.docks.demand import Demand
from bikemeet.docks.measured import Measured
from bikemeet_ingest import OptionError, TripData

USUAL_DOCKS = 19
"""The median station of Boston and of Pittsburgh; Helsinki's and Jersey City's are within three."""
DOCKS_PER_ROOT = 2
"""A busy station has about this many docks for each square root of its daily trip ends."""
ENOUGH_FOR_MEDIAN = 10
_NO_DOCKS = "these trips run between zones, which have no docks. Leave --docks out."


@dataclass(frozen=True)
class DockOptions:
    """What the user says of the stations' sizes.

    Attributes
    ----------
    default
        The docks of each station whose count is unknown. None estimates them.
    what_if
        Docks to try instead of a station's own, by its row in the station table.

    Examples
    --------
    >>> DockOptions(25, {0: 60}).what_if
    {0: 60}
    """

    default: int | None = None
    what_if: Mapping[int, int] = field(default_factory=dict)


def known_sizes(
    data: TripData, in_system: NDArray[np.bool_], measured: Measured | None, default: int | None
) -> pd.DataFrame:
    """Return id, name, in_system, docks (NaN if unknown) and docks_source."""
    stations = data.stations[["id", "name"]].assign(in_system=in_system)
    if data.zones is not None:
        if default:
            raise OptionError(f"--docks {default}: {_NO_DOCKS}")
        return stations.assign(docks=np.nan, docks_source="zone")
    counts = {
        "real": data.stations["docks"].to_numpy(dtype=float, na_value=np.nan).round(),
        "status": measured.docks.round() if measured else np.nan,
        "given": np.where(in_system, default or np.nan, np.nan),
    }
    # Feeds write 0 for a count that they do not know.
    usable = [np.isfinite(count) & (count > 0) for count in counts.values()]
    return stations.assign(
        docks=np.select(usable, list(counts.values()), np.nan),
        docks_source=np.select(usable, list(counts), "estimated"),
    )


def typical_docks(stations: pd.DataFrame) -> int:
    counted = stations["in_system"] & stations["docks_source"].isin(["real", "status"])
    counts = stations.loc[counted, "docks"]
    return round(counts.median()) if len(counts) >= ENOUGH_FOR_MEDIAN else USUAL_DOCKS


def with_estimates(known: pd.DataFrame, demand: Demand) -> pd.DataFrame:
    """Take a station of unknown size to be typical, or larger if it is busy."""
    by_traffic = np.round(DOCKS_PER_ROOT * np.sqrt(demand.mean_rates.sum(axis=(1, 2))))
    estimates = pd.Series(np.maximum(by_traffic, typical_docks(known)))
    return known.assign(docks=known["docks"].fillna(estimates))


def with_what_ifs(sizes: pd.DataFrame, what_if: Mapping[int, int]) -> pd.DataFrame:
    changed = sizes.copy()
    for row, docks in what_if.items():
        if sizes.loc[row, "docks_source"] == "zone":
            raise OptionError(f"--docks {sizes['name'].iloc[row]}={docks}: {_NO_DOCKS}")
        changed.loc[row, "docks"], changed.loc[row, "docks_source"] = docks, "what-if"
    return changed
