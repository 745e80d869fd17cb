import re
from pathlib import Path

import geopandas as gpd
import pytest
from shapely import box

import bikemeet
from bikemeet_ingest.sample import write_city
from bikemeet_reports.columns import meaning

MANUAL = (Path(__file__).parents[2] / "docs" / "outputs.md").read_text(encoding="utf-8")
TABLES = ["stations", "od", "encounters", "rebalancing", "moves", "districts", "bad_rows"]


def section(title):
    return re.split(r"\n#+ ", MANUAL.partition(f"# {title}\n")[2])[0]


def keys_within(value):
    if isinstance(value, list):
        return {key for item in value for key in keys_within(item)}
    return set(value) if isinstance(value, dict) else set()


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """A true analysis, so that a column added there cannot go unexplained."""
    folder = tmp_path_factory.mktemp("city")
    write_city(folder / "trips", stations=12, trips=2000, days=7)
    world = gpd.GeoDataFrame({"name": ["World"]}, geometry=[box(-179, -80, 179, 80)], crs=4326)
    world.to_file(folder / "world.geojson")
    return bikemeet.analyze(folder / "trips", boundaries=folder / "world.geojson")


@pytest.mark.parametrize("table", TABLES)
def test_the_manual_explains_each_column_in_order_and_as_the_workbook_does(report, table):
    columns = [column for column in getattr(report, table) if column != "geometry"]
    documented = re.findall(r"^\| `(\w+)` \| (.+) \|$", section(f"{table}.csv"), re.MULTILINE)
    assert documented == [(column, meaning(table, column)) for column in columns]


def test_the_manual_names_each_key_of_the_summary(report):
    parts = [report.summary[key] for key in ("period", "networks", "rebalancing", "fits")]
    documented = set(re.findall(r"`(\w+)`", section("summary.json")))
    assert keys_within([report.summary, *parts]) <= documented
