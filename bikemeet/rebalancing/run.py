"""From trips to the need and the docks' forecast, with one pass over the trips for both."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.city import extent
from bikemeet.city.period import Period
from bikemeet.docks.chain import Floats
from bikemeet.docks.chances import EMPTY, FULL
from bikemeet.docks.evidence import Evidence
from bikemeet.docks.forecast import DockForecast
from bikemeet.docks.measured import Measured
from bikemeet.docks.model import Model, at_work
from bikemeet.docks.sizes import USUAL_DOCKS, DockOptions, known_sizes, with_what_ifs
from bikemeet.docks.summary import describe_docks, hides_trips
from bikemeet.rebalancing.activity import Activity, Room
from bikemeet.rebalancing.forecast import Forecast
from bikemeet.rebalancing.need import (
    TIMELESS_TRAFFIC_WEIGHT,
    Flags,
    need_from_replay,
    need_from_totals,
)
from bikemeet_ingest import OptionError, TripData
from bikemeet_ingest.progress import Advance, unwatched


class Unfinished(NamedTuple):
    for_trucks: Forecast
    """Has nothing from the docks' chain yet, but all that ``plan_moves`` needs."""
    finish: Callable[[], Forecast]


def forecast_stations(
    as_read: TripData,
    in_system: Flags,
    *,
    docks: DockOptions | None = None,
    after_closures: TripData | None = None,
    measured: Measured | None = None,
    table_days: float | None = None,
    advance: Advance = unwatched,
) -> Forecast:
    """Forecast the trucks' work and the docks' outages. Bike ids play no part.

    All that stations share is settled before any what-if or closure, so that these move only the
    stations whose docks or trips they change.

    Parameters
    ----------
    as_read
        The trips before any closure. The next three arguments refer to its stations' rows.
    in_system
        False for stations that get no forecast.
    docks
        A size for stations of unknown size, and sizes to try.
    measured
        What station status showed; it gives sizes, and is blended into the chances.
    after_closures
        The trips with some stations closed.
    table_days
        The number of days behind trips that have no times.
    advance
        Is told now and then what share of the work is done.

    Returns
    -------
    Forecast
        With a row for each station that is left after the closures.

    Raises
    ------
    OptionError
        If sizes are given for zones, or tried at a station that has no forecast.

    Examples
    --------
    >>> from bikemeet_ingest import read_trips
    >>> with read_trips(["data"]) as data:
    ...     forecast = forecast_stations(data, extent.in_system(data), docks=DockOptions(500))
    >>> forecast.docks_summary["turned_away_per_day"]
    0.0
    """
    data, docks = after_closures or as_read, docks or DockOptions()
    return begin_forecast(as_read, in_system, docks, data, measured, table_days, advance).finish()


def begin_forecast(
    as_read: TripData,
    in_system: Flags,
    docks: DockOptions,
    data: TripData,
    measured: Measured | None,
    table_days: float | None,
    advance: Advance,
) -> Unfinished:
    """Do the part of ``forecast_stations`` that reads trips. ``data`` is after the closures."""
    rows = pd.Index(as_read.stations["id"]).get_indexer(pd.Index(data.stations["id"]))
    known = known_sizes(as_read, in_system, measured, docks.default)
    _check_what_ifs(known, docks, rows)
    period = Period.of(as_read)
    if period is None:
        sizes = with_what_ifs(known, docks.what_if)["docks"].fillna(USUAL_DOCKS).to_numpy()
        whole = _without_times(data, table_days, sizes[rows], in_system[rows])
        return Unfinished(whole, lambda: whole)

    has_changes = bool(docks.what_if) or data is not as_read
    # Each pass over the trips, and the chain of the docks, take about as long.
    steps = 2 + has_changes
    room = Room.of(as_read, period, known["docks"])
    activity = Activity.of(as_read, period, room, lambda share: advance(share / steps))
    model = Model.of(as_read, activity.demand, known)
    stations = with_what_ifs(model.stations, docks.what_if)
    if has_changes:
        old, new = (table["docks"].to_numpy() for table in (model.stations, stations))
        room = room.resized(old, new, rows)
        activity = Activity.of(data, period, room, lambda share: advance((1 + share) / steps))
    stations = stations.iloc[rows].reset_index(drop=True)
    need = need_from_replay(data, activity, in_system[rows])
    surplus = need["net_per_day"].where(at_work(stations, activity.demand), 0)
    ids, note = data.stations["id"], _replay_note(data, period, known)
    days_a_week = len(data.filters.days or range(7))
    begun = Forecast(need, surplus.set_axis(ids), pd.DataFrame(), "replay", note, days_a_week)

    def finish() -> Forecast:
        before = DockForecast(model, Evidence.of(model, measured), data.filters.hours)
        advance(1 - 0.7 / steps)
        after = before.what_if(stations, activity.demand, rows) if has_changes else before
        hourly = after.hourly_columns()
        if measured:
            hourly["empty_seen"] = measured.empty_seen[rows]
            hourly["full_seen"] = measured.full_seen[rows]
        return replace(
            begun,
            need=need.assign(
                empty_hours=after.likely_hours(EMPTY), full_hours=after.likely_hours(FULL)
            ),
            hourly=_hourly(ids, hourly),
            docks=after.table,
            docks_before=before.table,
            docks_summary=describe_docks(after, before, data.filters),
        )

    return Unfinished(begun, finish)


def need_alone(data: TripData, period: Period) -> pd.Series:
    """Return ``need_per_day`` alone, as ``forecast_stations`` gives it without status.

    Parameters
    ----------
    data, period
        Trips with times, and their days.

    Returns
    -------
    pandas.Series
        A value for each row of ``data.stations``.

    Examples
    --------
    >>> from bikemeet_ingest import read_trips
    >>> with read_trips(["data"]) as data:
    ...     bool(need_alone(data, Period.of(data)).min() > 0)
    True
    """
    in_system = extent.in_system(data)
    room = Room.of(data, period, known_sizes(data, in_system, None, None)["docks"])
    return need_from_replay(data, Activity.of(data, period, room), in_system)["need_per_day"]


def _check_what_ifs(known: pd.DataFrame, docks: DockOptions, left: NDArray[np.intp]) -> None:
    for row, size in docks.what_if.items():
        option = f"--docks {known['name'].iloc[row]}={size}"
        if row not in left:
            raise OptionError(f"{option}: --close closes that station. Ask one or the other.")
        if not known["in_system"].iloc[row]:
            raise OptionError(
                f"{option}: these files see that station only through stray trips, so it has no "
                "forecast. Add the files of its own system."
            )


def _without_times(data: TripData, days: float | None, sizes: Floats, in_system: Flags) -> Forecast:
    need = need_from_totals(data, days or 1, np.sqrt(sizes / USUAL_DOCKS), in_system)
    need = need.assign(empty_hours="", full_hours="")
    note = (
        "The trips have no times, so docks could not be replayed. Need is the size of the net flow "
        f"plus {TIMELESS_TRAFFIC_WEIGHT:.0%} of the departures and arrivals"
    )
    if (sizes != USUAL_DOCKS).any():
        note += f" (less above {USUAL_DOCKS} docks, and more below)"
    if days:
        note += f", over the {days:g} days given."
    else:
        note += ", for the whole table; --table-days turns it into bikes a day."
    columns = ["departures", "arrivals", "empty_chance", "full_chance", "expected_bikes"]
    hourly = _hourly(data.stations["id"][:0], dict.fromkeys(columns, np.empty((0, 24))))
    surplus = need["lasting_per_day"].set_axis(data.stations["id"])
    return Forecast(need, surplus, hourly, "net_flow", note, 7 if days else None)


def _hourly(ids: pd.Series, columns: dict[str, Floats]) -> pd.DataFrame:
    keys = {"id": ids.repeat(24).to_numpy(), "hour": np.tile(np.arange(24), len(ids))}
    return pd.DataFrame(keys | {name: values.ravel() for name, values in columns.items()})


def _replay_note(data: TripData, period: Period, known: pd.DataFrame) -> str:
    sized = known.loc[known["in_system"], "docks"].notna()
    days = len(period.days)
    sentences = [
        f"Each dock's departures and returns over {days} day{'s' * (days != 1)} were replayed in "
        "order; need grows with those it could not have served. Recent weeks weigh more.",
        f"Dock counts were known for {sized.sum():,} of {len(sized):,} stations."
        if sized.any()
        else "No dock counts were given, so the replay took all stations to be of one size.",
    ]
    if hides_trips(data.filters):
        sentences.append(
            "All trips were replayed, since a dock feels them all; only the need that arose from "
            "the trips chosen by the filters is counted, for each day they allow. Net flow and "
            "truck moves are those of the chosen trips, even where other trips would undo them."
        )
    if days < 7:
        sentences.append("Less than a week of trips gives only a rough forecast.")
    return " ".join(sentences)
