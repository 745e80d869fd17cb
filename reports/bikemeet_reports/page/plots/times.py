"""Trips by date, so that a gap or a storm is seen, and by the hour of the day."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from bikemeet_reports.numbers import amount, counted, percent, readable_number
from bikemeet_reports.page.scales import GREY
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.page.wording import clock, long_date

_RIDERS = {"member": "members", "casual": "casual riders"}
_BIKE_TYPES = {"classic": "classic bikes", "electric": "electric bikes"}
_DATE_TICKS = 4


def by_day_and_rider(axes: Axes, sources: Sources) -> str | None:
    if (daily := _daily(sources)) is None:
        return None
    shares = _stack_kinds(axes, daily, _RIDERS)
    if not shares:
        _draw_days(axes, daily, {"Trips": daily["trips"]})
    trips = daily["trips"].dropna()
    busiest, quietest = (long_date(str(day)) for day in (trips.idxmax(), trips.idxmin()))
    gaps = len(daily) - len(trips)
    return (
        f"The busiest day was {busiest}, with {counted(trips.max(), 'trip')}, and the quietest"
        f" {quietest}, with {amount(trips.min())}."
        + (f" The files do not cover {counted(gaps, 'day')} (shaded)." if gaps else "")
        + (f" {shares}" if shares else "")
    )


def by_day_and_bike_type(axes: Axes, sources: Sources) -> str | None:
    return None if (daily := _daily(sources)) is None else _stack_kinds(axes, daily, _BIKE_TYPES)


def trips_by_hour(axes: Axes, sources: Sources) -> str | None:
    if sources.report.hourly.empty:
        return None
    departures = sources.report.hourly.groupby("hour")["departures"].sum()
    axes.bar(departures.index, departures, width=0.85, align="edge")
    hours = range(0, 25, 6)
    axes.set_xticks(hours, list(map(clock, hours)))
    axes.yaxis.set_major_formatter(lambda trips, _: readable_number(trips))
    zone = sources.summary["timezone"] or "as written in the files"
    axes.set(xlim=(0, 24), xlabel=f"Time of day ({zone})", ylabel="Departures an hour")
    return (
        f"The busiest hour starts at {clock(departures.index[int(departures.argmax())])}, with"
        f" {counted(departures.max(), 'departure')} on an average day."
    )


def _daily(sources: Sources) -> pd.DataFrame | None:
    daily = sources.report.daily
    if daily is None or daily["covered"].sum() < 2:
        return None
    covered = np.flatnonzero(daily["covered"])
    daily = daily.iloc[covered[0] : covered[-1] + 1]
    dates = pd.to_datetime(daily["date"]).dt.strftime("%Y-%m-%d")
    counts = daily.drop(columns=["date", "covered"]).astype(float)
    return counts.where(daily["covered"], axis=0).set_index(dates)


def _stack_kinds(axes: Axes, daily: pd.DataFrame, kinds: Mapping[str, str]) -> str | None:
    """Stack two kinds of trip and say their shares, unless the trips are all of one."""
    totals = daily[list(kinds)].sum()
    if not (totals > 0).all():
        return None
    series = {label.capitalize(): daily[kind] for kind, label in kinds.items()}
    if (untold := daily["trips"] - daily[list(kinds)].sum(axis=1)).sum() > 0:
        series["Not told"] = untold
    _draw_days(axes, daily, series)
    axes.legend(loc="upper left", ncols=3, fontsize=9, handlelength=0.9, columnspacing=0.8)
    (first, second), shares = kinds.values(), totals / totals.sum()
    told = " whose kind is told" if "Not told" in series else ""
    return (
        f"{first.capitalize()} account for {percent(shares.iloc[0])} of the trips{told},"
        f" and {second} for {percent(shares.iloc[1])}."
    )


def _draw_days(axes: Axes, daily: pd.DataFrame, series: Mapping[str, pd.Series]) -> None:
    """Stack the series over every date. One outline each is far quicker than a bar a day."""
    dates = pd.date_range(daily.index[0], daily.index[-1]).strftime("%Y-%m-%d")
    edges, floor = np.arange(len(dates) + 1) - 0.5, np.zeros(len(dates))

    def fill(low: ArrayLike, high: ArrayLike, **style: Any) -> None:
        ends = [np.pad(np.broadcast_to(end, len(dates)), (0, 1), "edge") for end in (low, high)]
        axes.fill_between(edges, ends[0], ends[1], step="post", linewidth=0, **style)

    for (label, trips), colour in zip(series.items(), ("C0", "C4", GREY), strict=False):
        top = floor + trips.reindex(dates).fillna(0).to_numpy()
        fill(floor, top, label=label, color=colour)
        floor = top
    ceiling = 1.2 * max(floor.max(), 1)
    fill(0, ceiling * dates.isin(daily.index[daily["trips"].isna()]), color=GREY, alpha=0.35)
    ticks = np.unique(np.linspace(0.06, 0.9, _DATE_TICKS) * len(dates) // 1).astype(int)
    axes.set_xticks(ticks, [long_date(dates[tick]) for tick in ticks], fontsize=9)
    axes.yaxis.set_major_formatter(lambda trips, _: readable_number(trips))
    axes.locator_params(axis="y", integer=True, nbins=5)
    axes.set(xlim=(edges[0], edges[-1]), ylim=(0, ceiling), ylabel="Trips a day")
