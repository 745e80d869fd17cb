"""The figures of a station in a report's table, tooltips and panel."""

from collections.abc import Iterator

from bikemeet_reports.joins import bike_counts
from bikemeet_reports.numbers import amount, chance, duration, percent, readable_number, signed
from bikemeet_reports.page.fields import Field, Span
from bikemeet_reports.page.sources import Sources
from bikemeet_reports.page.wording import DOCK_SOURCES, per_day

_INTERVAL = "90% interval: {} to {}"


def station_fields(sources: Sources) -> list[Field]:
    """Return them in order. Those whose columns the report lacks are left out later."""
    forecast, unit = bool(sources.summary["docks"]), sources.need_unit
    need_span = Span(_INTERVAL, "need_low", "need_high", amount)
    od_rank_span = Span(_INTERVAL, "od_rank_low", "od_rank_high", percent)
    return [
        Field("rank", "Rank by need"),
        Field("need_per_day", "Need", unit=unit, span=need_span),
        Field("direction", "Action", str.capitalize),
        *(_dock_fields(sources) if forecast else [Field("docks", "Docks", in_table=False)]),
        *_measured_fields(sources),
        Field("departures", "Departures", unit="in all"),
        Field("arrivals", "Arrivals", unit="in all", in_table=not forecast),
        Field("net_per_day", "Net flow", signed, unit),
        *_encounter_fields(sources),
        Field("encounter_rank", "Rank by meeting time", in_table=False),
        Field("od_rank", "OD-rank", percent, span=od_rank_span, in_table=not forecast),
        Field("network", "Network", in_table=len(sources.summary["networks"]) > 1),
        Field("district", "District", str),
        Field("merged_ids", "Other ids", str, in_table=False),
    ]


def _dock_fields(sources: Sources) -> list[Field]:
    riders, hours = (per_day(noun, sources.summary) for noun in ("riders", "hours"))
    return [
        Field("turned_away_per_day", "Turned away, forecast", unit=riders),
        Field("empty_hours_per_day", "Empty, forecast", unit=hours),
        Field("full_hours_per_day", "Full, forecast", unit=hours),
        Field("docks_in_forecast", "Docks"),
        Field("docks_source", "Dock count", DOCK_SOURCES.__getitem__, in_table=False),
        Field("target_weekday", "Target, weekdays", unit="bikes"),
        Field("target_weekend", "Target, weekends", unit="bikes", in_table=False),
        Field(
            "hours_to_outage", "From target to an outage", readable_number, "hours", in_table=False
        ),
        Field("gain_per_dock", "One more dock saves", "{:.2f}".format, riders, in_table=False),
        Field("spare_docks", "Docks to spare", lambda n: amount(n) if n else "", in_table=False),
    ]


def _measured_fields(sources: Sources) -> list[Field]:
    lost = per_day("trips", sources.summary)
    return [
        Field("empty_share", "Empty, measured", chance, "of the time"),
        Field("full_share", "Full, measured", chance, "of the time"),
        Field("cluster_empty_share", "Empty, with all neighbours", chance, in_table=False),
        Field("cluster_full_share", "Full, with all neighbours", chance, in_table=False),
        Field("longest_outage_hours", "Longest outage", unit="hours", in_table=False),
        Field("lost_departures_per_day", "Departures probably lost", unit=lost, in_table=False),
        Field("lost_returns_per_day", "Returns probably lost", unit=lost, in_table=False),
    ]


def _encounter_fields(sources: Sources) -> Iterator[Field]:
    for bikes in bike_counts(sources.report):
        column, unit = f"mean_time_{bikes}", sources.report.encounters["unit"].iloc[0]
        span = Span(_INTERVAL, f"{column}_low", f"{column}_high", readable_number)
        yield Field(column, f"{bikes} bikes meet in", readable_number, unit, span)
        if sources.summary["pace"]:
            label = f"That is, {sources.summary['pace']['phrase']}"
            yield Field(f"mean_days_{bikes}", label, duration, in_table=False)
            yield Field(f"month_chance_{bikes}", "Chance within a month", chance, in_table=False)
