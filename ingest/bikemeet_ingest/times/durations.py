"""The unit of a column of durations."""

from bikemeet_ingest.columns.words import meanings_of

SECONDS_IN = {"milliseconds": 0.001, "seconds": 1.0, "minutes": 60.0, "hours": 3600.0}


def named_unit(header: str) -> str | None:
    """Return the unit that a header states.

    >>> named_unit("Total duration (ms)")
    'milliseconds'
    """
    return next((unit for unit in SECONDS_IN if unit in meanings_of(header)), None)


def likely_unit(median: float | None) -> str:
    """Return the unit that makes the median trip last between 1.5 and 90 minutes, or so.

    >>> likely_unit(14), likely_unit(640), likely_unit(640_000)
    ('minutes', 'seconds', 'milliseconds')
    """
    if median is not None and median < 90:
        return "minutes"
    return "milliseconds" if median is not None and median > 30_000 else "seconds"
