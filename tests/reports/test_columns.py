import re
from pathlib import Path

import pytest

from bikemeet_reports.columns import meaning

MANUAL = (Path(__file__).parents[2] / "docs" / "outputs.md").read_text(encoding="utf-8")
TABLES = [
    *("stations", "od", "encounters", "rebalancing", "moves", "districts", "bad_rows"),
    *("docks", "hourly", "daily", "outages"),
]


def section(title):
    return re.split(r"\n#+ ", MANUAL.partition(f"# {title}\n")[2])[0]


def keys_within(value):
    if isinstance(value, list):
        return {key for item in value for key in keys_within(item)}
    return set(value) if isinstance(value, dict) else set()


@pytest.mark.parametrize("table", TABLES)
def test_the_manual_explains_each_column_in_order_and_as_the_workbook_does(analysis, table):
    columns = [column for column in getattr(analysis, table) if column != "geometry"]
    documented = re.findall(r"^\| `(\w+)` \| (.+) \|$", section(f"{table}.csv"), re.MULTILINE)
    assert all(meaning(table, column) for column in columns)
    assert documented == [(column, meaning(table, column)) for column in columns]


def test_the_manual_names_each_key_of_the_summary(analysis):
    parts = [
        analysis.summary[key]
        for key in ("period", "networks", "rebalancing", "fits", "docks", "status", "pace")
    ]
    documented = set(
        re.findall(r"`(\w+)`", MANUAL.partition("## summary.json")[2].partition("\n## ")[0])
    )
    assert keys_within([analysis.summary, *parts]) <= documented
