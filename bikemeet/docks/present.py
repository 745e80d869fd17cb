"""A snapshot of station status as the start of an outlook, and what makes it a poor one."""

from typing import Any

import numpy as np
import pandas as pd

from bikemeet.city.period import DAY_SECONDS, to_date
from bikemeet.docks.demand import kind_of
from bikemeet.docks.model import Model
from bikemeet_ingest import InputError
from bikemeet_ingest.status import Snapshot

OTHER_SEASON_DAYS = 60
NOTABLY_MISSING = 0.1
_WESTERNMOST = "Etc/GMT+12"


def levels_now(snapshot: Snapshot, sizes: pd.DataFrame) -> pd.DataFrame:
    """Return bikes and free_docks for the rows of the system's stations that are in service.

    The snapshot's own free docks come first, since they leave out those that are broken or blocked.
    """
    bikes, free = snapshot.levels["bikes"], snapshot.levels["free_docks"]
    tried = sizes["docks_source"] == "what-if"
    bikes = bikes.mask(tried & (bikes > sizes["docks"]), sizes["docks"])
    guessed = free.isna() & ~tried
    # A station that holds more than its estimated size is not known to be full.
    room = (sizes["docks"] - bikes).clip(lower=1 * (sizes["docks_source"] == "estimated"))
    levels = pd.DataFrame({"bikes": bikes, "free_docks": free.mask(guessed | tried, room)})
    levels = levels[sizes["in_system"] & bikes.notna()].astype(np.int64)
    if levels.empty:
        raise InputError(
            f"{snapshot.file}: none of the stations that these trips start from is in service "
            "there. Give a snapshot of the same system, taken while it is open."
        )
    return levels.assign(guessed=guessed)


def outlook_totals(ahead: pd.DataFrame, snapshot: Snapshot, ours: pd.Series) -> dict[str, Any]:
    """Add up the outlook, and account for the stations that have none."""
    listed = snapshot.levels["listed"]
    lost, at_best = (float(ahead[name].sum()) for name in ("turned_away", "turned_away_at_best"))
    digits = int(lost < 10)
    return {
        "stations": len(ahead),
        "empty_now": int(np.sum(ahead["bikes"] == 0)),
        "full_now": int(np.sum(ahead["bikes"] == ahead["docks"])),
        "out_of_service": int(np.sum(ours & listed)) - len(ahead),
        "not_in_snapshot": int(np.sum(ours & ~listed)),
        "not_in_trips": snapshot.unknown_stations + int(np.sum(~ours & listed)),
        "turned_away": lost,
        "turned_away_at_best": at_best,
        "headline": (
            f"If no truck comes, about {lost:,.{digits}f} riders will find no bike or no free "
            f"dock; with the best number of bikes everywhere, {at_best:,.{digits}f}."
        ),
    }


def snapshot_warnings(
    snapshot: Snapshot, levels: pd.DataFrame, model: Model, within: float
) -> list[str]:
    warnings = list(snapshot.warnings)
    clock = pd.Timestamp.now("UTC").tz_convert(snapshot.timezone or _WESTERNMOST).tz_localize(None)
    if clock - snapshot.time > pd.Timedelta(hours=min(within, 1)):
        warnings.append(
            f"The snapshot is of {snapshot.time:%Y-%m-%d %H:%M}, so the outlook starts then, not "
            "now. Fetch a fresh station_status before sending a truck."
        )
    days, today = model.demand.period.days, int(snapshot.time.timestamp()) // DAY_SECONDS
    if (gap := np.abs(days - today).min()) > OTHER_SEASON_DAYS:
        warnings.append(
            f"The trips ({to_date(days[0])} to {to_date(days[-1])}) are {gap:,} days from the "
            "snapshot, and riders change with the season. Give trips of the weeks before it."
        )
    if (kind := kind_of(np.array(today))) not in kind_of(days):
        warnings.append(
            f"The trips cover no {('weekday', 'weekend')[kind]}, and the snapshot is of one, so "
            "the riders of other days stand in. Give a whole week of trips."
        )
    ours = int(model.working.sum())
    if (missing := ours - int(model.working[levels.index].sum())) > NOTABLY_MISSING * ours:
        warnings.append(
            f"{missing:,} of the {ours:,} stations of the trips are out of service or not in the "
            "snapshot, and have no outlook."
        )
    if guessed := int(levels["guessed"].sum()):
        warnings.append(
            f"The snapshot gives no free docks for {guessed:,} of the stations, so their sizes "
            "come from --stations or --docks, or else are estimated."
        )
    return warnings
