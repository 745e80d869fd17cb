"""How well the forecasts foresaw real outages, and the rankings the next month's relocations."""

from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from bikemeet_reports.plot_style import plot_style

_DASHES = ("-", "--", "-.", (0, (1, 1)), (0, (5, 1, 1, 1, 1, 1)))
_GUIDE = "#7b8791"


def write_validation_plot(
    scores: pd.DataFrame,
    months: pd.DataFrame,
    capture: pd.DataFrame,
    outages: tuple[pd.DataFrame, pd.DataFrame] | None,
    path: Path,
) -> None:
    """Draw a row for the ``outages`` (scores and calibration) and one for the rankings."""
    rows = (outages is not None) + (not scores.empty)
    with plot_style():
        figure = Figure(figsize=(12, 4.8 * rows), layout="constrained")
        panels = figure.subfigures(rows, squeeze=False)[:, 0]
        if outages is not None:
            for axes, side in zip(panels[0].subplots(1, 2), ("empty", "full"), strict=True):
                _draw_calibration(axes, *outages, side)
        if not scores.empty:
            _draw_scores(panels[-1].add_subplot(1, 2, 1), scores, months)
            _draw_capture(panels[-1].add_subplot(1, 2, 2), scores, capture)
        figure.savefig(path, dpi=130)


def _draw_calibration(axes: Axes, lifts: pd.DataFrame, groups: pd.DataFrame, side: str) -> None:
    groups = groups[groups["outage"] == side].dropna()
    top = 1.08 * max([0.05, *groups["forecast_share"], *groups["real_share"]])
    for number, row in enumerate(lifts[lifts["forecast"] != "guess"].to_dict("records")):
        curve, lift = groups[groups["forecast"] == row["forecast"]], row[f"{side}_lift"]
        label = row["label"] + ("" if pd.isna(lift) else f": lift {lift:.1f}")
        shares = curve["forecast_share"], curve["real_share"]
        axes.plot(*shares, marker="o", markersize=5, linestyle=_DASHES[number], label=label)
    axes.plot([0, top], [0, top], ":", color=_GUIDE, linewidth=1, label="Exactly as forecast")
    axes.set(xlim=(0, top), ylim=(0, top))
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.set_title(f"Were stations {side} as often as forecast?")
    axes.set_xlabel(f"Forecast chance of being {side}, in groups of station-hours")
    axes.set_ylabel(f"Time really {side} on the later days")
    axes.legend(loc="upper left", fontsize=9)


def _draw_scores(axes: Axes, scores: pd.DataFrame, months: pd.DataFrame) -> None:
    for row, (ranking, score) in enumerate(zip(scores["ranking"], scores["score"], strict=True)):
        monthly = months.loc[months["ranking"] == ranking, "score"]
        axes.plot(monthly, [row] * len(monthly), "o", color=f"C{row}", alpha=0.35)
        axes.plot(score, row, "D", color=f"C{row}", markersize=10)
        axes.text(score, row - 0.17, f"{score:.2f}", ha="center", fontweight="bold", clip_on=True)
    axes.set_yticks(range(len(scores)), scores["label"].tolist())
    axes.set_ylim(len(scores) - 0.5, -0.6)
    axes.set_xlim(min(0, months["score"].min() - 0.05), 1.03)
    axes.set_title("Does the ranking foresee next month's relocations?")
    axes.set_xlabel("Rank correlation in each month, and the mean (1 is perfect)")


def _draw_capture(axes: Axes, scores: pd.DataFrame, capture: pd.DataFrame) -> None:
    def draw(ranking: str, label: str, colour: str, dashes: object, width: float) -> None:
        curve = capture[capture["ranking"] == ranking]
        shares = curve["station_share"], curve["work_share"]
        axes.plot(*shares, label=label, color=colour, linestyle=dashes, linewidth=width)

    draw("perfect", "With hindsight", _GUIDE, "-", 1)
    for row, (ranking, label) in enumerate(zip(scores["ranking"], scores["label"], strict=True)):
        draw(ranking, label, f"C{row}", _DASHES[row % len(_DASHES)], 1.8)
    axes.plot([0, 1], [0, 1], ":", color=_GUIDE, linewidth=1, label="At random")
    axes.set(xlim=(0, 1), ylim=(0, 1.01))
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set_title("How much of the work do its top stations hold?")
    axes.set_xlabel("Stations visited, in the ranking's order")
    axes.set_ylabel("Next month's relocations")
    axes.legend(loc="lower right", frameon=True, framealpha=1, edgecolor="none")
