import re
from pathlib import Path

import pytest

from bikemeet_reports.columns import meaning
from support.reports import small_report, with_districts

MANUAL = (Path(__file__).parents[2] / "docs" / "outputs.md").read_text(encoding="utf-8")
TABLES = ["stations", "od", "encounters", "rebalancing", "moves", "districts", "bad_rows"]


def section(title):
    return re.split(r"\n#+ ", MANUAL.partition(f"# {title}\n")[2])[0]


def keys_within(value):
    if isinstance(value, list):
        return {key for item in value for key in keys_within(item)}
    return set(value) if isinstance(value, dict) else set()


@pytest.fixture(scope="module")
def report():
    return with_districts(small_report())


@pytest.mark.parametrize("table", TABLES)
def test_the_manual_explains_each_column_in_order_and_as_the_workbook_does(report, table):
    columns = [column for column in getattr(report, table) if column != "geometry"]
    documented = re.findall(r"^\| `(\w+)` \| (.+) \|$", section(f"{table}.csv"), re.MULTILINE)
    assert documented == [(column, meaning(table, column)) for column in columns]


def test_the_manual_names_each_key_of_the_summary(report):
    parts = [report.summary[key] for key in ("period", "networks", "rebalancing", "fits")]
    documented = set(re.findall(r"`(\w+)`", section("summary.json")))
    assert keys_within([report.summary, *parts]) <= documented
