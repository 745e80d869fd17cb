"""How the forecasts did against real status archives. Tests hold these figures to a fresh run."""

from typing import Any

CITIES = ["Boston", "Jersey City"]
ARCHIVES = 3
LIFTS = {
    "trips": {"empty": (3.2, 4.1), "full": (2.3, 4.2)},
    "chain": {"empty": (3.2, 4.4), "full": (2.6, 4.2)},
    "combined": {"empty": (3.3, 4.6), "full": (2.6, 4.2)},
}
"""The least and greatest lift over the archives: from trips, with sizes too, and with status."""


def forecast_record(*, with_sizes: bool, with_status: bool) -> dict[str, Any]:
    lifts = LIFTS["combined" if with_status else "chain" if with_sizes else "trips"]
    empty, full = lifts["empty"], lifts["full"]
    return {
        "archives": ARCHIVES,
        "cities": CITIES,
        "lift_empty": list(empty),
        "lift_full": list(full),
        "sentence": (
            f"Tried on {ARCHIVES} archives of real status from {' and '.join(CITIES)}, the tenth "
            "of station-hours that this forecast put highest were later empty "
            f"{empty[0]} to {empty[1]} times as often as the average, and full "
            f"{full[0]} to {full[1]} times."
        ),
    }


OUTLOOK_OVER_UNCHANGED = (0.51, 0.59)
"""The least and greatest ratio of the outlook's Brier score to that of "nothing changes"."""
OUTLOOK_RECORD = (
    f"This is a forecast from the riders of an ordinary day. Tried on {ARCHIVES} archives of real "
    f"status from {' and '.join(CITIES)}, its chances for three hours later had "
    f"{OUTLOOK_OVER_UNCHANGED[0]:.0%} to {OUTLOOK_OVER_UNCHANGED[1]:.0%} of the error (Brier "
    "score) of assuming that nothing changes."
)
