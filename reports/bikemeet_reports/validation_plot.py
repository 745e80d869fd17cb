"""How well each ranking of stations foresaw the next month's relocations."""

from pathlib import Path

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from bikemeet_reports.plot_style import plot_style

_DASHES = ("-", "--", "-.", (0, (1, 1)), (0, (5, 1, 1, 1, 1, 1)))
_GUIDE = "#7b8791"


def write_validation_plot(
    scores: pd.DataFrame, months: pd.DataFrame, capture: pd.DataFrame, path: Path
) -> None:
    with plot_style():
        figure = Figure(figsize=(12, 4.8), layout="constrained")
        _draw_scores(figure.add_subplot(1, 2, 1), scores, months)
        _draw_capture(figure.add_subplot(1, 2, 2), scores, capture)
        figure.savefig(path, dpi=130)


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
