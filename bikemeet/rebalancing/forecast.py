"""How many bikes the trucks will have to bring to or remove from each station."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.city.period import Period
from bikemeet.mobility.intervals import LEVEL, NORMAL_QUANTILE
from bikemeet.rebalancing.activity import Tally, tally_activity
from bikemeet.rebalancing.hours import peak_hours
from bikemeet.rebalancing.service import service_days
from bikemeet_ingest import Filters, TripData

Floats = NDArray[np.float64]

# One set of constants for every city; docs/rebalancing.md says how they were chosen.
REFUSAL_WEIGHT = 0.45
DRAIN_WEIGHT = 0.3
CHANCE_WEIGHT = 0.25
HALF_LIFE_DAYS = 28
TIMELESS_TRAFFIC_WEIGHT = 0.1

ONE_WAY_SHARE = 1 / 3
"""Net flow of this share of the need makes it one-way: twice as much that way as the other."""
NEGLIGIBLE_NEED = 0.1
RESAMPLES = 400
MIN_DAYS_FOR_INTERVAL = 3


@dataclass(frozen=True, eq=False)
class Forecast:
    need: pd.DataFrame
    """A row for each station, in the order of the station table."""
    hourly: pd.DataFrame
    method: str
    unit: str
    note: str

    def describe(self, moves: pd.DataFrame) -> dict[str, object]:
        """Return the entry in the summary, with the totals of the planned moves."""
        return {
            "method": self.method,
            "note": self.note,
            "unit": self.unit,
            "need_per_day": float(self.need["need_per_day"].sum()),
            "bikes_moved_per_day": float(moves["bikes_per_day"].sum()),
            "bike_km_per_day": float((moves["bikes_per_day"] * moves["km"]).sum()),
        }


def forecast_need(
    data: TripData,
    period: Period | None,
    *,
    table_days: float | None = None,
    system: pd.DataFrame | None = None,
) -> Forecast:
    """Forecast the trucks' work from trips alone; bike ids play no part.

    ``table_days`` is the number of days behind trips that have no times. ``system`` is the station
    table before any closures: it sets the typical dock, so that a closure changes need only nearby.
    """
    if period is None:
        return _from_totals(data, table_days)
    activity = tally_activity(data, period, data.stations if system is None else system)
    by_day, by_hour = activity.by_day, activity.by_hour
    in_service, status = service_days(by_day.departures + by_day.arrivals, period.traffic)
    days_open = in_service.sum(axis=1)
    net = _net_flow(data) * period.timed_share / days_open
    # Of a morning's net flow, trucks need undo only what the evening's riders do not.
    undone = np.clip(-activity.hidden_net_flow / days_open, np.minimum(net, 0), np.maximum(net, 0))
    work = _daily_work(by_day, in_service, period, net=net, undone=undone)
    work[status == "closed"] = 0
    need = _split(work[:, 0], net, _interval(work, len(period.days))).assign(status=status)
    for column, way, refusals in (
        ("empty_hours", "bring", by_hour.lacking),
        ("full_hours", "remove", by_hour.excess),
    ):
        need[column] = np.where(
            need["direction"].isin([way, "both"]), [*map(peak_hours, refusals)], ""
        )
    hourly = _hourly(
        data.stations["id"],
        by_hour.departures / days_open[:, None],
        by_hour.arrivals / days_open[:, None],
    )
    return Forecast(need, hourly, "replay", "bikes a day", _replay_note(data, period))


def _daily_work(
    by_day: Tally, in_service: NDArray[np.bool_], period: Period, *, net: Floats, undone: Floats
) -> Floats:
    """Return each station's need (first column), and the same for resamples of the days.

    Recency decides whose pattern counts, not its size: sums are scaled to the period's average day.
    """
    recency = 0.5 ** ((period.days[-1] - period.days) / HALF_LIFE_DAYS)
    resamples = np.random.default_rng(0).exponential(size=(len(recency), RESAMPLES))
    weights = recency[:, None] * np.column_stack([np.ones_like(recency), resamples])
    exposure = in_service @ (weights * period.traffic[:, None]) / period.traffic.mean()

    def per_day(tally: Floats) -> Floats:
        return np.asarray(tally @ weights / np.maximum(exposure, np.finfo(float).tiny))

    gain = per_day(by_day.arrivals - by_day.departures) - undone[:, None]
    work = (
        REFUSAL_WEIGHT * per_day(by_day.lacking + by_day.excess)
        + DRAIN_WEIGHT * np.maximum(-gain, 0)
        + CHANCE_WEIGHT * np.sqrt(per_day(by_day.departures + by_day.arrivals))
    )
    # Whatever else happens, the net flow that lasts has to be undone.
    lasting = (net - undone)[:, None] + (gain - gain[:, :1])
    return np.asarray(np.maximum(work, np.abs(lasting)))


def _interval(work: Floats, days: int) -> tuple[Floats, Floats]:
    if days < MIN_DAYS_FOR_INTERVAL:
        unknown = np.full(len(work), np.nan)
        return unknown, unknown
    low, high = np.quantile(work[:, 1:], [(1 - LEVEL) / 2, (1 + LEVEL) / 2], axis=1)
    return np.minimum(low, work[:, 0]), np.maximum(high, work[:, 0])


def _from_totals(data: TripData, table_days: float | None) -> Forecast:
    """Without an order of events, need is the net flow plus a share of the traffic."""
    days = table_days or 1
    net = _net_flow(data)
    ends = (data.stations["departures"] + data.stations["arrivals"]).to_numpy(dtype=float)
    round_trips = data.od[data.od["origin"] == data.od["dest"]]
    one_way = ends - 2 * np.bincount(round_trips["origin"], round_trips["count"], len(ends))
    doubt = NORMAL_QUANTILE * np.sqrt(one_way)
    low, work, high = (
        (np.maximum(np.abs(net) + error, 0) + TIMELESS_TRAFFIC_WEIGHT * ends) / days
        for error in (-doubt, 0, doubt)
    )
    need = _split(work, net / days, (low, high)).assign(
        status="open", empty_hours="", full_hours=""
    )
    note = (
        "The trips have no times, so docks could not be replayed. Need is the size of the net flow "
        f"plus {TIMELESS_TRAFFIC_WEIGHT:.0%} of the departures and arrivals"
    )
    if table_days:
        unit, note = "bikes a day", f"{note}, over the {table_days:g} days given."
    else:
        unit = "bikes in the whole table"
        note += ", for the whole table; --table-days turns it into bikes a day."
    nothing = np.empty((0, 24))
    return Forecast(
        need, _hourly(data.stations["id"][:0], nothing, nothing), "net_flow", unit, note
    )


def _net_flow(data: TripData) -> Floats:
    return (data.stations["arrivals"] - data.stations["departures"]).to_numpy(dtype=float)


def _split(need: Floats, net: Floats, interval: tuple[Floats, Floats]) -> pd.DataFrame:
    """Divide need into bikes brought and removed, which must differ by the net flow."""
    surplus = np.clip(net, -need, need)
    cases = [need < NEGLIGIBLE_NEED, np.abs(net) < ONE_WAY_SHARE * need, net < 0]
    return pd.DataFrame(
        {
            "net_per_day": net,
            "need_per_day": need,
            "direction": np.select(cases, ["none", "both", "bring"], "remove"),
            "need_low": interval[0],
            "need_high": interval[1],
            "bring_per_day": (need - surplus) / 2,
            "remove_per_day": (need + surplus) / 2,
        }
    )


def _hourly(ids: pd.Series, departures: Floats, arrivals: Floats) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "id": ids.repeat(24).to_numpy(),
            "hour": np.tile(np.arange(24), len(ids)),
            "departures": departures.ravel(),
            "arrivals": arrivals.ravel(),
        }
    )


def _replay_note(data: TripData, period: Period) -> str:
    known = int((data.stations["docks"] > 0).sum())
    days = len(period.days)
    sentences = [
        f"Each dock's departures and returns over {days} day{'s' * (days != 1)} were replayed in "
        "order; need grows with those it could not have served. Recent weeks weigh more.",
        f"Dock counts were known for {known:,} of {len(data.stations):,} stations."
        if known
        else "No dock counts were given, so all stations were taken to be of one size.",
    ]
    if _hides_trips(data.filters):
        sentences.append(
            "All trips were replayed, since a dock feels them all; only the need that arose from "
            "the trips chosen by the filters is counted, for each day they allow. Net flow and "
            "truck moves are those of the chosen trips, even where other trips would undo them."
        )
    if days < 7:
        sentences.append("Less than a week of trips gives only a rough forecast.")
    return " ".join(sentences)


def _hides_trips(filters: Filters) -> bool:
    return any((filters.hours, filters.days, filters.rider, filters.bike_type))
