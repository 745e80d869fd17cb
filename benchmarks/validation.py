"""The forecasts' scores on every real system that has station status or bike ids.

python -m benchmarks.validation
"""

import os
import warnings
from pathlib import Path

import bikemeet
from tests.support.status import REAL_SETS

SYSTEMS = {
    "Jersey City, 2019-01 to 2020-01": "citibike/jc-2019",
    "Pittsburgh, 2016": "pittsburgh",
    "Pittsburgh, without dock counts": "pittsburgh/*rentals*",
    "Boston, 2016-01 and 02": "boston",
    "Jersey City, 2020-09 and 10": "citibike/jc-overlap",
    "Bay Wheels, halves of 2018-01": "baywheels",
    "Los Angeles, half months of spring 2020": "la",
    "Jersey City, halves of 2016-11 and 2017-03": "citibike/jc-odd",
    "Jersey City, halves of 2021-01": "citibike/jc-schema-change",
}


def print_outages(data):
    results = {
        name: bikemeet.validate(
            [data / path for path in paths], from_date=first, split=split, to_date=last
        )
        for name, (paths, first, split, last) in REAL_SETS.items()
    }
    tests = [result.summary["outages"] for result in results.values()]
    tables = [result.outages.set_index("forecast") for result in results.values()]

    def row(title, cells, form):
        print(f"| {title} |", " | ".join(form.format_map(cell) for cell in cells), "|")

    print("| empty / full |", " | ".join(results), "|\n|---|--:|--:|--:|")
    row("stations", tests, "{stations}")
    row("real share of the time", tests, "{empty_share:.1%} / {full_share:.1%}")
    for figure, form in (("lift", ".2f"), ("mean", ".1%")):
        for name in tables[0].index[1:]:
            cells = [table.loc[name] for table in tables]
            row(
                f"{figure}, `{name}`",
                cells,
                f"{{empty_{figure}:{form}}} / {{full_{figure}:{form}}}",
            )
    named = "{empty_share_when_named:.0%} / {full_share_when_named:.0%}"
    row("real share in the hours that `trips` names", tests, named)
    riders = [test["turned_away"] for test in tests]
    row("turned away: forecast, measured", riders, "{forecast:.1f}, {measured:.1f}")
    row(
        "its rank correlation: forecast, trips",
        riders,
        "{correlation:.2f}, {trips_correlation:.2f}",
    )
    for rule in ("unchanged", "usual"):
        form = f"{{empty_over_{rule}:.2f}} / {{full_over_{rule}:.2f}}"
        row(f"outlook over {rule}", [test["outlook"] for test in tests], form)
    print()


def print_bike_ids(data):
    results = {
        title: bikemeet.validate(sorted(data.glob(files))) for title, files in SYSTEMS.items()
    }
    print(
        "| system | trials | `rank` | paper | trips | net flow | last relocations | need ÷ real |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for title, result in results.items():
        summary = result.summary
        scores = " | ".join(f"{score:.3f}" for score in result.scores["score"])
        size = summary["need_per_day"] / summary["relocations_per_day"]
        print(f"| {title} | {summary['pairs']} | {scores} | {size:.1f} |")
    print("\n| system | predicted ÷ observed meetings | rank correlation over stations |")
    print("|---|--:|--:|")
    for title, result in results.items():
        met = result.summary["meetings"]
        print(f"| {title} | {met['predicted'] / met['observed']:.2f} | {met['correlation']:.2f} |")
    print("\n| system | a day | a week | four weeks |\n|---|--:|--:|--:|")
    for title, result in results.items():
        pairs = result.summary["pair_meetings"]
        cells = [f"{row['predicted']:.2f}, {row['observed']:.2f}" for row in pairs]
        print(f"| {title} |", " | ".join(cells + [""] * (3 - len(cells))), "|")


def main():
    warnings.simplefilter("ignore", bikemeet.DataWarning)
    data = Path(os.environ["BIKEMEET_REAL_DATA"])
    print_outages(data)
    print_bike_ids(data)


if __name__ == "__main__":
    main()
