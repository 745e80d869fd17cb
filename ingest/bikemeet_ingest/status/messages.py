"""What a user should know of an archive: snapshots skipped, another city, a clock that is off."""

from collections.abc import Iterator

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.status.clock import Clock
from bikemeet_ingest.status.levels import Status

_NAMED = 5
_BAD_SHARE = 0.01


def archive_warnings(status: Status, passed_over: Clock) -> Iterator[str]:
    """Yield each warning. ``passed_over`` is the clock that came second, or the one used."""
    for name, cause in dict.fromkeys(status.skipped[:_NAMED]):
        yield f"{name}: this snapshot is skipped, as {cause}."
    if (more := len(status.skipped) - _NAMED) > 0:
        yield f"{more:,} more snapshots are skipped; the summary names them under status."
    if (bad := status.dropped["bad_row"]) > _BAD_SHARE * status.rows_read:
        yield (
            f"{status.name}: {bad:,} of {status.rows_read:,} rows of status are left out, as they "
            "lack a readable station, time or number of bikes."
        )
    try:
        status.check_is_usable()
    except InputError as error:
        yield str(error)
    else:
        yield from _clock_warnings(status, passed_over)


def _clock_warnings(status: Status, other: Clock) -> Iterator[str]:
    clock = status.clock
    if clock.source == "trips" and other.source == "places":
        yield (
            f"{status.name}: the levels do not follow the trips in the stations' time zone, "
            f"{other.zone}, but do in {clock.zone}, which is used instead. One of the two clocks "
            "is off: if it is that of the trips, so are all hours of the day."
        )
    elif status.follows_trips is False:
        remedy = "Check that they are of the same system and days, and that no trips are missing."
        if other.source == "trips" and other is not clock:
            remedy = f"They would in {other.zone}: check --timezone."
        yield (
            f"{status.name}: the levels do not follow the trips. The change in bikes equals the "
            f"net trips in {clock.agreement:.0%} of the steps, where 70% or more is usual. {remedy}"
        )
    if clock.source == "none" and len(status.used_by_day):
        yield (
            f"{status.name}: times are in UTC, and neither places nor trips tell the time zone. "
            "For local hours pass --timezone, as in Europe/Oslo."
        )
