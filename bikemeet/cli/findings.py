"""The short account of an analysis that the terminal shows."""

from typing import Any

import pandas as pd

from bikemeet import Analysis
from bikemeet.city.closures import CLOSURE_CAUTION
from bikemeet.cli.terminal import say, show_table
from bikemeet_reports.numbers import (
    WORTH_NAMING,
    amount,
    chance,
    counted,
    duration,
    percent,
    readable_number,
    signed,
)

TOP = 8


def show_findings(analysis: Analysis) -> None:
    _show_input(analysis.summary)
    _show_what_ifs(analysis.summary)
    if analysis.docks is not None:
        _show_docks(analysis, analysis.docks)
    if analysis.outages is not None:
        _show_measured(analysis.summary["status"])
    _show_need(analysis)
    if not analysis.encounters.empty:
        _show_encounters(analysis)


def _show_input(summary: dict[str, Any]) -> None:
    if summary["generated"]:
        say("These trips are generated: no such city exists.", style="bold")
    period = summary["period"]
    dates = f", {period['first']} to {period['last']}" if period else ""
    say(
        f"Read {counted(summary['rows_read'], 'row')}: {counted(summary['trips'], 'trip')} at "
        f"{counted(summary['stations_in_system'], 'station')}{dates}."
    )
    if outside := summary["stations"] - summary["stations_in_system"]:
        say(f"Outside the system, and seen only through stray trips: {outside:,} more.")
    if summary["timezone"]:
        say(f"Hours are those of {summary['timezone']}.")
    dropped = [f"{count:,} {reason}" for reason, count in summary["dropped"].items() if count]
    say(f"Dropped: {', '.join(dropped) or 'none'}.")
    for network in summary["networks"]:
        real, imaginary = network["lambda2"]
        lambda2 = f"{real:.4f}" + (f"{imaginary:+.4f}i" if round(imaginary, 4) else "")
        say(
            f"Network {network['network']}: {counted(network['stations'], 'station')}, "
            f"{counted(network['trips'], 'trip')}, lambda_2 = {lambda2}."
        )


def _show_what_ifs(summary: dict[str, Any]) -> None:
    for closure in summary["closed"]:
        show_table(
            f"Closed {closure['name']}: who takes its trips, and the riders they turn away a day",
            ["Station", "Metres", "Share", "Before", "After"],
            (
                [
                    taker["name"],
                    f"{taker['metres']:,}",
                    percent(taker["share"]),
                    *(_if_known(taker[f"turned_away_{when}"]) for when in ("before", "after")),
                ]
                for taker in closure["shared"]
            ),
            left=("Station",),
        )
    if summary["closed"] and summary["docks"]:
        say(CLOSURE_CAUTION)
    for station in summary["docks"]["what_ifs"] if summary["docks"] else []:
        say(
            f"With {counted(station['docks'], 'dock')} instead of {station['docks_before']:,} "
            f"({station['docks_source_before']}), {station['name']} would turn away "
            f"{amount(station['turned_away_after'])} riders a day instead of "
            f"{amount(station['turned_away_before'])}."
        )


def _if_known(value: float | None) -> str:
    return "" if value is None else amount(value)


def _show_docks(analysis: Analysis, docks: pd.DataFrame) -> None:
    failing = docks[docks["turned_away_per_day"] >= WORTH_NAMING]
    if failing.empty:
        say("\nForecast: no station is likely to turn riders away.")
        return
    hours = analysis.rebalancing[["id", "empty_hours", "full_hours"]]
    top = failing.nlargest(TOP, "turned_away_per_day").merge(hours, on="id")
    show_table(
        "Forecast: the stations that turn most riders away",
        ["Station", "Riders a day", "Often empty", "Often full", "Docks", "Weekday target"],
        (
            [
                row["name"],
                amount(row["turned_away_per_day"]),
                row["empty_hours"],
                row["full_hours"],
                "" if row["docks"] is None else f"{row['docks']:,}",
                f"{row['target_weekday']:,}",
            ]
            for row in top.to_dict("records")
        ),
        left=("Station", "Often empty", "Often full"),
    )
    say(f"A target is the bikes to have there at 05:00. {analysis.summary['docks']['note']}")


def _show_measured(status: dict[str, Any]) -> None:
    shares = [
        f"{state} {percent(share)}"
        for state in ("empty", "full")
        if (share := status[f"{state}_share"]) is not None
    ]
    if shares:
        say(
            f"\nMeasured from the status of {counted(status['stations'], 'station')} on "
            f"{counted(status['days'], 'day')}: {' and '.join(shares)} of the time."
        )


def _show_need(analysis: Analysis) -> None:
    totals, need = analysis.summary["rebalancing"], analysis.rebalancing
    # With pyarrow, isin is slow for each id that it is given, and few stations are outside.
    own = need[~need["id"].isin(analysis.stations.loc[~analysis.stations["in_system"], "id"])]
    show_table(
        f"Stations that most need trucks ({totals['unit']})",
        ["Rank", "Station", "Need", "Direction", "Net flow"],
        (
            [
                str(row["rank"]),
                row["name"],
                amount(row["need_per_day"]),
                row["direction"],
                signed(row["net_per_day"]),
            ]
            for row in own.head(TOP).to_dict("records")
        ),
        left=("Station", "Direction"),
    )
    say(
        f"On trucks: about {amount(totals['bikes_on_trucks_per_day'])} {totals['unit']}, of which "
        f"{amount(totals['drift_per_day'])} undo the lasting drift, and the rest the daily swing."
    )


def _show_encounters(analysis: Analysis) -> None:
    first = analysis.encounters[analysis.encounters["network"] == 1]
    times = first.pivot(index="id", columns="bikes", values="mean_time")
    od_rank, pace = analysis.stations.set_index("id")["od_rank"], analysis.summary["pace"]
    top = first.drop_duplicates("id").head(TOP).to_dict("records")
    fewest, *more = (counted(bikes, "bike") for bikes in sorted(first["bikes"].unique()))
    show_table(
        f"Where bikes meet soonest in network 1 (mean {top[0]['unit']}; days {pace['phrase']})",
        ["Station", "OD-rank", fewest, "That is", f"In {pace['month_days']} days", *more],
        (
            [
                row["name"],
                percent(od_rank[row["id"]]),
                readable_number(row["mean_time"]),
                duration(row["mean_days"]),
                chance(row["month_chance"]),
                *map(readable_number, times.loc[[row["id"]]].iloc[0, 1:]),
            ]
            for row in top
        ),
        left=("Station",),
    )
    say(pace["note"])
