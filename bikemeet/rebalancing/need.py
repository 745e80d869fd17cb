"""How many bikes the trucks will have to bring to or remove from each station."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.docks.chain import Floats
from bikemeet.mobility.intervals import LEVEL, NORMAL_QUANTILE
from bikemeet.rebalancing.activity import Activity
from bikemeet_ingest import TripData

Flags = NDArray[np.bool_]

# One set of constants for every city; docs/rebalancing.md says how they were chosen.
REFUSAL_WEIGHT = 0.45
DRAIN_WEIGHT = 0.3
CHANCE_WEIGHT = 0.25
HALF_LIFE_DAYS = 28
TIMELESS_TRAFFIC_WEIGHT = 0.1
ROOMY = 1.5
"""Beyond this share of the usual room, a dock absorbs more and more of what chance brings."""

ONE_WAY_SHARE = 1 / 3
"""Net flow of this share of the need makes it one-way: twice as much that way as the other."""
NEGLIGIBLE_NEED = 0.1
RESAMPLES = 400
MIN_DAYS_FOR_INTERVAL = 3


def need_from_replay(data: TripData, activity: Activity, in_system: Flags) -> pd.DataFrame:
    demand = activity.demand
    net = _net_flow(data) * demand.period.timed_share / demand.days_open
    # Of a morning's net flow, trucks need undo only what the evening's riders do not.
    hidden = (demand.by_day - demand.chosen_by_day).sum(axis=1) @ [-1, 1]
    undone = np.clip(-hidden / demand.days_open, np.minimum(net, 0), np.maximum(net, 0))
    served = in_system & (demand.status != "closed")
    work = _daily_work(activity, net=net, undone=undone) * served[:, None]
    need = _split(work[:, 0], net, _interval(work, len(demand.period.days)))
    return need.assign(status=demand.status, lasting_per_day=np.where(served, net - undone, 0))


def need_from_totals(data: TripData, days: float, share: Floats, in_system: Flags) -> pd.DataFrame:
    """Without an order of events, need is the net flow plus a part of the traffic."""
    net = _net_flow(data)
    ends = (data.stations["departures"] + data.stations["arrivals"]).to_numpy(dtype=float)
    round_trips = data.od[data.od["origin"] == data.od["dest"]]
    one_way = ends - 2 * np.bincount(round_trips["origin"], round_trips["count"], len(ends))
    doubt = NORMAL_QUANTILE * np.sqrt(one_way)
    traffic = TIMELESS_TRAFFIC_WEIGHT * ends / share
    low, work, high = (
        in_system * (np.maximum(np.abs(net) + error, 0) + traffic) / days
        for error in (-doubt, 0, doubt)
    )
    need = _split(work, net / days, (low, high))
    return need.assign(status="open", lasting_per_day=np.where(in_system, net / days, 0))


def _daily_work(activity: Activity, *, net: Floats, undone: Floats) -> Floats:
    """Return each station's need (first column), and the same for resamples of the days.

    Recency decides whose pattern counts, not its size: sums are scaled to the period's average day.
    """
    demand, period = activity.demand, activity.demand.period
    recency = 0.5 ** ((period.days[-1] - period.days) / HALF_LIFE_DAYS)
    resamples = np.random.default_rng(0).exponential(size=(len(recency), RESAMPLES))
    weights = recency[:, None] * np.column_stack([np.ones_like(recency), resamples])
    allowed = np.searchsorted(period.covered, period.days)
    exposure = demand.in_service[:, allowed] @ (weights * period.traffic[:, None])
    exposure = np.maximum(exposure / period.traffic.mean(), 1e-12)

    def per_day(tally: Floats) -> Floats:
        # A chosen trip that ends on a day which the filters rule out goes with the day before.
        return np.asarray(
            np.add.reduceat(tally, np.r_[0, allowed[1:]], axis=1) @ weights / exposure
        )

    gain = per_day(demand.chosen_by_day @ [-1, 1]) - undone[:, None]
    exposed = (ROOMY / np.maximum(activity.room.share, ROOMY))[:, None] ** 2
    work = (
        REFUSAL_WEIGHT * per_day(activity.refusals)
        + DRAIN_WEIGHT * np.maximum(-gain, 0)
        + CHANCE_WEIGHT * exposed * np.sqrt(per_day(demand.chosen_by_day.sum(axis=2)))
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
