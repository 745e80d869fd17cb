"""The rows and facts behind a report's answers and sections; the templates word them."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet_reports.numbers import WORTH_NAMING
from bikemeet_reports.page.scales import empty_or_full
from bikemeet_reports.page.sources import Sources

Rows = list[dict[Any, Any]]
_IN_ANSWER = 5
_IN_SECTION = 10


def first_screen(sources: Sources) -> dict[str, Any]:
    """Return what the templates of the three answers read."""
    stations, docks = sources.stations, sources.summary["docks"]
    needy = stations[stations["direction"] != "none"].sort_values("rank")
    return {
        "summary": sources.summary,
        "inside": len(stations),
        "outside": len(sources.everywhere) - len(stations),
        "measured_days": sources.measured_days if "empty_share" in stations else None,
        "mapped": stations["lat"].notna().any(),
        "resized": docks["what_ifs"] if docks else [],
        "failing": _failing(sources),
        "neediest": needy.head(_IN_SECTION).to_dict("records"),
        "trust": _trust(sources, needy.head(_IN_ANSWER)),
    }


def sections(sources: Sources) -> dict[str, Any]:
    """Return what the templates below the map read."""
    moves, districts = crew_moves(sources), sources.report.districts
    return {
        "moves": moves.nlargest(_IN_SECTION, "bikes_per_day").to_dict("records"),
        "measured": _measured(sources.stations),
        "meeting": _meeting(sources),
        "districts": [] if districts is None else districts.to_dict("records"),
        "unlinked": int(sources.stations["network"].isna().sum()),
        "bad_rows": len(sources.report.bad_rows),
    }


def crew_moves(sources: Sources) -> pd.DataFrame:
    """Return the moves that come to a whole bike."""
    moves = sources.report.moves
    return moves[moves["whole_bikes"] > 0] if "whole_bikes" in moves else moves


def _failing(sources: Sources) -> Rows:
    """Return the stations that turn most riders away, with a colour for each hour.

    ``peaks`` has the hour and the chance at which each is likeliest to be empty, and full.
    """
    if (chances := sources.chances) is None:
        return []
    turned_away = sources.stations["turned_away_per_day"]
    rows = turned_away[turned_away >= WORTH_NAMING].nlargest(_IN_ANSWER).index
    stations = sources.stations.loc[rows].to_dict("records")
    # Under --hours, no trip departs in the others.
    chosen = sources.report.hourly.groupby("hour")["departures"].sum().to_numpy() > 0
    return [
        {
            **station,
            "strip": empty_or_full(empty, full).colours,
            "peaks": {"empty": _peak(empty * chosen), "full": _peak(full * chosen)},
        }
        for station, (empty, full) in zip(stations, chances[rows], strict=True)
    ]


def _peak(day: NDArray[np.float64]) -> dict[str, float]:
    return {"hour": int(day.argmax()), "chance": float(day.max())}


def _measured(stations: pd.DataFrame) -> Rows:
    """Return the stations whose outages probably lost most trips, or else lasted longest."""
    if "empty_share" not in stations:
        return []
    seen = stations.dropna(subset="empty_share").assign(
        lost=stations[["lost_departures_per_day", "lost_returns_per_day"]].sum(axis=1),
        out=stations[["empty_share", "full_share"]].sum(axis=1),
    )
    return seen.nlargest(_IN_SECTION, ["lost", "out"]).to_dict("records")


def _meeting(sources: Sources) -> dict[str, Any] | None:
    """Describe the fewest bikes in the busiest network, and name the best station of the others."""
    encounters = sources.encounters
    if encounters.empty:
        return None
    fewest = encounters[encounters["bikes"] == encounters["bikes"].min()]
    fewest = fewest.sort_values(["network", "rank"])
    leaders = fewest[np.isfinite(fewest["mean_time"])].drop_duplicates("network").to_dict("records")
    main = fewest[fewest["network"] == (leaders[0] if leaders else fewest.iloc[0])["network"]]
    return {
        **fewest.iloc[0][["bikes", "unit", "mode"]].to_dict(),
        "top": main[np.isfinite(main["mean_time"])].head(_IN_ANSWER).to_dict("records"),
        "typical": main.iloc[(len(main) - 1) // 2].to_dict(),
        "elsewhere": leaders[1:],
    }


def _trust(sources: Sources, neediest: pd.DataFrame) -> dict[str, Any]:
    summary, thin = sources.summary, sources.stations["few_trips"]
    dropped = summary["dropped"]
    usable = summary["trips"] + dropped["filtered"]
    unusable = dropped["no_station"] + dropped["bad_row"]
    low, high = neediest["need_low"], neediest["need_high"]
    margins = ((high - low) / 2 / neediest["need_per_day"])[high > low]
    return {
        "used_share": usable / max(usable + unusable, 1),
        "need_margin": None if margins.empty else float(margins.median()),
        "thin_stations": int(thin.sum()),
        "thin_share": sources.trips[thin].sum() / max(sources.trips.sum(), 1),
    }
