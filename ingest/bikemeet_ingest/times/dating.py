"""Settle how to read a file's dates, from a list of them all."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from bikemeet_ingest.times.day_order import DayOrder, decide_order, is_numeric_date
from bikemeet_ingest.times.mending import Mending, mend_half_swapped, mend_mixed, mixes_orders


@dataclass(frozen=True)
class Hints:
    """What is known of a file's order of day and month besides its values.

    ``may_wait`` says that neighbouring files are still to be read.
    """

    option: bool | None = None
    neighbours: bool | None = None
    may_wait: bool = False


@dataclass(frozen=True)
class Dating:
    """``is_thorough`` says that all of the file's dates were looked at."""

    order: DayOrder | None = None
    mending: Mending | None = None
    is_thorough: bool = False

    @property
    def day_first(self) -> bool | None:
        return self.order.day_first if self.order else None


def weigh_dates(
    counted_spans: Sequence[tuple[str, str, int]], file: str, headers: Sequence[str], hints: Hints
) -> Dating:
    """Decide from each distinct start and end date, as written, and its number of rows."""
    spans = [(start, end) for start, end, _ in counted_spans]
    starts: Counter[str] = Counter()
    for start, _, rows in counted_spans:
        starts[start] += rows
    texts = {text for span in spans for text in span if text}
    if mixes_orders(starts):
        return Dating(None, mend_mixed(texts, file), is_thorough=True)
    order = None
    if any(map(is_numeric_date, texts)):
        order = decide_order(spans, file=file, headers=headers, **vars(hints))
    day_first = bool(order and order.day_first)
    mending = mend_half_swapped(starts, texts, day_first=day_first, file=file)
    return Dating(order, mending, is_thorough=True)
