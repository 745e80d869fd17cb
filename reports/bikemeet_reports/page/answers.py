"""The facts behind the three answers of a report's first screen; the template words them."""

from typing import Any

import numpy as np
import pandas as pd

from bikemeet_reports.page.sources import Sources

_LISTED_NEEDS = 5
_LISTED_MEETINGS = 3


def neediest(sources: Sources) -> pd.DataFrame:
    needy = sources.stations[sources.stations["direction"] != "none"]
    return needy.sort_values("rank").head(_LISTED_NEEDS)


def meeting_answer(sources: Sources) -> dict[str, Any] | None:
    """Describe the fewest bikes in the busiest network, and name the best station of the others."""
    encounters = sources.report.encounters
    if encounters.empty:
        return None
    fewest = encounters[encounters["bikes"] == encounters["bikes"].min()]
    fewest = fewest.sort_values(["network", "rank"])
    possible = fewest[np.isfinite(fewest["mean_time"])]
    leaders = possible.drop_duplicates("network").to_dict("records")
    main = fewest[fewest["network"] == (leaders[0]["network"] if leaders else 1)]
    return {
        **fewest.iloc[0][["bikes", "unit", "mode"]].to_dict(),
        "top": main[np.isfinite(main["mean_time"])].head(_LISTED_MEETINGS).to_dict("records"),
        "typical": main["mean_time"].quantile(0.5, interpolation="lower"),
        "elsewhere": leaders[1:],
    }


def trust_answer(sources: Sources) -> dict[str, Any]:
    stations, summary = sources.stations, sources.report.summary
    wanted = summary["rows_read"] - summary["dropped"]["filtered"] - summary["dropped"]["duplicate"]
    top = neediest(sources)
    return {
        "used_share": summary["trips"] / max(wanted, 1),
        "need_margin": _margin(top["need_per_day"], top["need_low"], top["need_high"]),
        "thin_stations": int(stations["few_trips"].sum()),
        "thin_share": sources.trips[stations["few_trips"]].sum() / sources.trips.sum(),
    }


def _margin(values: pd.Series, low: pd.Series, high: pd.Series) -> float | None:
    """Return the typical half-width of intervals as a share of their values."""
    margins = ((high - low) / 2 / values)[high > low]
    return None if margins.empty else float(margins.median())
