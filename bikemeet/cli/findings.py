"""The short account of an analysis that the terminal shows."""

from typing import Any

from bikemeet import Analysis
from bikemeet.cli.terminal import say, show_table
from bikemeet_reports.numbers import amount, counted, percent, readable_number, signed

TOP = 8


def show_findings(analysis: Analysis) -> None:
    _show_input(analysis.summary)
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
        f"{counted(summary['stations'], 'station')}{dates}."
    )
    dropped = [f"{count:,} {reason}" for reason, count in summary["dropped"].items() if count]
    say(f"Dropped: {', '.join(dropped) or 'none'}.")
    for closure in summary["closed"]:
        say(f"Closed {closure['name']}; its trips go to {closure['to_name']}.")
    for network in summary["networks"]:
        real, imaginary = network["lambda2"]
        lambda2 = f"{real:.4f}" + (f"{imaginary:+.4f}i" if round(imaginary, 4) else "")
        say(
            f"Network {network['network']}: {counted(network['stations'], 'station')}, "
            f"{counted(network['trips'], 'trip')}, lambda_2 = {lambda2}."
        )


def _show_need(analysis: Analysis) -> None:
    show_table(
        f"Stations that most need trucks ({analysis.summary['rebalancing']['unit']})",
        ["Rank", "Station", "Need", "Direction", "Net flow"],
        (
            [
                str(row["rank"]),
                row["name"],
                amount(row["need_per_day"]),
                row["direction"],
                signed(row["net_per_day"]),
            ]
            for row in analysis.rebalancing.head(TOP).to_dict("records")
        ),
        left=("Station", "Direction"),
    )


def _show_encounters(analysis: Analysis) -> None:
    first = analysis.encounters[analysis.encounters["network"] == 1]
    times = first.pivot(index="id", columns="bikes", values="mean_time")
    stations = analysis.stations.set_index("id")
    top = stations.loc[first.drop_duplicates("id")["id"].head(TOP)]
    show_table(
        f"Where bikes meet soonest in network 1 (mean {first['unit'].iloc[0]})",
        ["Station", "OD-rank", *(counted(bikes, "bike") for bikes in first["bikes"].unique())],
        (
            [
                station["name"],
                percent(station["od_rank"]),
                *map(readable_number, times.loc[[id_]].iloc[0]),
            ]
            for id_, station in top.iterrows()
        ),
        left=("Station",),
    )
    if analysis.summary["rates"]:
        say(analysis.summary["rates"]["note"])
