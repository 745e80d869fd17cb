"""What each of two reports is of, and what keeps them from being compared fairly."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import pandas as pd

from bikemeet.city.closures import CLOSURE_CAUTION
from bikemeet.city.extent import stray_stations
from bikemeet.city.filter_text import as_typed
from bikemeet.city.geography import positions
from bikemeet_ingest import Filters
from bikemeet_reports import Report, SavedReport
from bikemeet_reports.numbers import amount

Side: TypeAlias = Report | SavedReport

WEEK = 7
_KINDS = ("hours", "days", "rider", "bike_type", "min_trips")
_KNOWN_SIZES = ("real", "status")


def inside(side: Side) -> "pd.Series[bool]":
    """Mark the system's own stations. Release 1.0.0 did not, but its flows tell."""
    stations = side.stations
    if "in_system" in stations:
        return stations["in_system"].astype(bool)
    departures, arrivals = (stations[name].to_numpy(float) for name in ("departures", "arrivals"))
    return pd.Series(~stray_stations(departures, arrivals, positions(stations)), stations.index)


def describe_side(side: Side, name: str) -> dict[str, Any]:
    summary = side.summary
    period, options = summary["period"] or {}, summary.get("options", {})
    filters = as_typed(Filters.parse(**{kind: options.get(kind) for kind in _KINDS}))
    resized = (summary.get("docks") or {}).get("what_ifs", [])
    return {
        "name": name,
        **{key: period.get(key) for key in ("first", "last", "days")},
        "trips": summary["trips"],
        "stations": int(inside(side).sum()),
        "version": summary.get("version"),
        "filters": [f"--{kind.replace('_', '-')} {value}" for kind, value in filters.items()],
        "closures": len(summary.get("closed", [])),
        "what_ifs": [f"{station['name']} closed" for station in summary.get("closed", [])]
        + [f"{station['name']} with {station['docks']:,} docks" for station in resized],
    }


def in_words(summary: dict[str, Any]) -> list[str]:
    """Say what a comparison is of, and its totals."""
    sentences = [
        *(f"{when.title()}: {_side_in_words(side)}." for when, side in summary["sides"].items()),
        f"Stations: {summary['closed']:,} only before, {summary['opened']:,} only after.",
    ]
    if summary["outside"]:
        sentences[-1] += f" Left out, as outside the system: {summary['outside']:,}."
    before, after = summary["turned_away_before"], summary["turned_away_after"]
    if before is not None and after is not None:
        sentences.append(
            f"Riders turned away a day, by the forecast: {amount(before)} before, "
            f"{amount(after)} after."
        )
        if any(side["closures"] for side in summary["sides"].values()):
            sentences.append(CLOSURE_CAUTION)
    return sentences


def _side_in_words(side: dict[str, Any]) -> str:
    dates = f"{side['first']} to {side['last']}" if side["first"] else "no dates"
    scope = f"{side['trips']:,} trips at {side['stations']:,} stations, {dates}"
    return "; ".join([scope, " ".join(side["filters"]) or "no filters", *side["what_ifs"]])


def doubts(old: Side, new: Side, was: dict[str, Any], now: dict[str, Any]) -> Iterator[str]:
    """Yield each reason why a difference may not mean what it seems to."""
    if was["filters"] != now["filters"]:
        before, after = (" ".join(side["filters"]) or "no filters" for side in (was, now))
        yield (
            f"The reports are not comparable: they count different trips ({before}, against "
            f"{after}). Run both with the same filters."
        )
    if any(was[end] != now[end] for end in ("first", "last")):
        if was["what_ifs"] != now["what_ifs"]:
            yield (
                "The reports differ in both their dates and their what-ifs, so no change can be "
                "put down to either. Run both on the same dates."
            )
        if any(side["days"] and side["days"] < WEEK for side in (was, now)):
            yield "One report covers under a week: weekday and weather may be all that differs."
    if old.summary.get("zones") != new.summary.get("zones"):
        yield "The reports are not comparable: their zones differ. Give both the same --zones."
    if _starts(old) != _starts(new):
        yield "The bikes start at different stations, so encounter times are not comparable."
    yield from _doubts_of_method(old, new)


def _doubts_of_method(old: Side, new: Side) -> Iterator[str]:
    versions = [side.summary.get("version") for side in (old, new)]
    if versions[0] != versions[1]:
        yield (
            f"The reports are from bikemeet {versions[0]} and {versions[1]}, which may work out "
            "need differently. Run the older analysis again for a fair comparison."
        )
    before, after = (side.summary.get("docks") for side in (old, new))
    if not (before and after):
        return
    if before["uses_status"] != after["uses_status"]:
        yield "Only one forecast had station status to learn from, which alone moves its figures."
    elif _sizes_known(before) != _sizes_known(after):
        yield (
            "Only one report knows most stations' dock counts, which alone moves need and outages. "
            "Give both the same --stations."
        )
    elif _default_size(old) != _default_size(new):
        yield "The reports assume different sizes for stations of unknown size (--docks N)."


def _starts(side: Side) -> list[str]:
    return [station["name"] for station in side.summary.get("starts", [])]


def _sizes_known(docks: dict[str, Any]) -> bool:
    sources = docks["sources"]
    return bool(2 * sum(sources.get(name, 0) for name in _KNOWN_SIZES) > sum(sources.values()))


def _default_size(side: Side) -> list[str]:
    return [text for text in side.summary["options"].get("docks", []) if "=" not in text]
