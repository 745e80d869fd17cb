"""The rankings' scores and the meeting rates on every real system that has bike ids.

python -m benchmarks.validation
"""

import os
from pathlib import Path

import bikemeet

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


def main():
    data = Path(os.environ["BIKEMEET_REAL_DATA"])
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


if __name__ == "__main__":
    main()
