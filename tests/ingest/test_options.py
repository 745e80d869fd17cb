from datetime import date

import pandas as pd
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


@pytest.mark.parametrize(
    ("natural", "typed"),
    [
        ({"hours": (7, 10)}, {"hours": "7-10"}),
        ({"hours": [(7, 10), 17]}, {"hours": "7-10,17-18"}),
        ({"hours": range(7, 9)}, {"hours": "7-9"}),
        ({"days": ["Sat", "sunday"]}, {"days": "weekends"}),
        ({"days": range(5)}, {"days": "weekdays"}),
        ({"to_date": pd.Timestamp("2024-06-30 23:00-04:00")}, {"to_date": "2024-06-30"}),
    ],
)
def test_filters_take_python_values(natural, typed):
    assert Filters.parse(**natural) == Filters.parse(**typed)


@pytest.mark.parametrize("name", ["from_date", "hours", "days", "rider", "bike_type", "min_trips"])
def test_a_filter_of_the_wrong_type_is_named(name):
    with pytest.raises(OptionError, match=f"^{name}=2.5: give .*, not float"):
        Filters.parse(**{name: 2.5})
