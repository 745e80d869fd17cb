"""A meeting in words, for the terminal and the notebook alike."""

import math
from collections.abc import Mapping
from typing import Any

from bikemeet_reports.numbers import chance, duration, readable_number

_STEPS = {
    "sync": "In a step, every bike makes one trip.",
    "async": "In a step, one of the bikes makes a trip.",
}


def meeting_sentences(meeting: Mapping[str, Any]) -> list[str]:
    """Say when bikes meet, given a meeting's figures and summary."""
    *others, last = (start["name"] for start in meeting["starts"])
    bikes = f"Bikes from {', '.join(others)} and {last}"
    if math.isinf(meeting["mean_time"]):
        return [f"{bikes} never meet: moving in step, they stay out of phase. Try --mode async."]
    sentences = _when(f"{bikes} first meet", meeting, meeting)
    if at := meeting["at"]:
        sentences += _when(f"They meet at {at['name']}", at, meeting)
    return [*sentences, f"{_STEPS.get(meeting['mode'], '')} {meeting['pace']['note']}".strip()]


def _when(event: str, times: Mapping[str, Any], meeting: Mapping[str, Any]) -> list[str]:
    if math.isinf(times["mean_time"]):
        return [f"{event} at no time: moving in step, they never reach it together."]
    labels = {
        "sd_time": "standard deviation",
        "median_time": "median",
        "p90_time": "90th percentile",
    }
    spread = (
        f"{label} {readable_number(times[key])}" for key, label in labels.items() if key in times
    )
    pace = meeting["pace"]
    return [
        f"{event} after {readable_number(times['mean_time'])} {meeting['unit']} on average "
        f"({', '.join(spread)}).",
        f"That is {duration(times['mean_days'])} {pace['phrase']}, and the chance within "
        f"{pace['month_days']} days is {chance(times['month_chance'])}.",
    ]
