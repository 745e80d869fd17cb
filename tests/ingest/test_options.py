from datetime import date

import pytest

from bikemeet_ingest import Filters, OptionError, ReadOptions


@pytest.mark.parametrize(
    ("text", "hours"), [("7-10", {7, 8, 9}), ("22:00-24:00", {22, 23}), ("8, 23-1", {8, 23, 0})]
)
def test_hours_include_the_first_and_not_the_last(text, hours):
    assert Filters.parse(hours=text).hours == hours


@pytest.mark.parametrize(
    ("text", "days"),
    [("weekdays", {0, 1, 2, 3, 4}), ("Mon, tuesday", {0, 1}), ("sat-mon", {5, 6, 0})],
)
def test_days_are_numbered_from_monday(text, days):
    assert Filters.parse(days=text).days == days


@pytest.mark.parametrize(
    ("option", "values"),
    [
        ("--hours", {"hours": "7-7"}),
        ("--hours", {"hours": "7-25"}),
        ("--hours", {"hours": "morning"}),
        ("--days", {"days": "t"}),
        ("--from", {"from_date": "01/06/2024"}),
        ("--from", {"from_date": "2024-06-02", "to_date": date(2024, 6, 1)}),
        ("--rider", {"rider": "staff"}),
        ("--min-trips", {"min_trips": -1}),
    ],
)
def test_a_malformed_filter_is_named(option, values):
    with pytest.raises(OptionError, match=option):
        Filters.parse(**values)


@pytest.mark.parametrize(
    "values", [{"timezone": "Mars/Base"}, {"encoding": "hex"}, {"columns": {"colour": "a"}}]
)
def test_a_malformed_reading_option_is_named(values):
    with pytest.raises(OptionError, match=r"--\w+ \S+: no such"):
        ReadOptions(**values)
