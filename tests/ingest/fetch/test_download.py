"""Downloads from moto's S3 server, and from a server that misbehaves; both on loopback."""

import pandas as pd
import pytest
from filelock import FileLock

from bikemeet_ingest import InputError, OptionError
from bikemeet_ingest.fetch import bucket, fetch
from bikemeet_ingest.fetch.catalogue import SYSTEMS, month_name, months_of_key, parse_months
from support.cli import run

KEYS = {
    "tripdata": [
        *("2023-citibike-tripdata.zip", "202401-citibike-tripdata.zip", "index.html"),
        *("JC-201708 citibike-tripdata.csv.zip", "JC-202207-citbike-tripdata.csv.zip"),
        *("JC-202208-citibike-tripdata.csv.zip", "JC-202401-citibike-tripdata.csv.zip"),
    ],
    "divvy-tripdata": ["Divvy_Trips_2017_Q1Q2.zip", "Divvy_Trips_2017_Q3Q4.zip"],
    "hubway-data": [
        *("hubway_Trips_2014_1.csv", "hubway_Trips_2014_2.csv", "Hubway_Stations_2011_2016.csv"),
        "202401-bluebikes-tripdata.zip",
    ],
    "capitalbikeshare-data": [
        *("2017-capitalbikeshare-tripdata.zip", "201712-capitalbikeshare-tripdata.zip"),
    ],
    "baywheels-data": ["201801-fordgobike-tripdata.csv.zip"],
}


@pytest.fixture(scope="module", autouse=True)
def _buckets(s3):
    for name, keys in KEYS.items():
        s3.put(name, keys)


def visible(folder):
    return sorted(path.name for path in folder.iterdir() if not path.name.startswith("."))


@pytest.mark.parametrize(
    ("system", "months", "keys"),
    [
        ("citibike-jc", "2017-08", KEYS["tripdata"][3:4]),
        ("Jersey City", "202207..202208", KEYS["tripdata"][4:6]),
        ("citibike", "2023-11..2024-01", KEYS["tripdata"][:2]),
        ("divvy", "2017-07", KEYS["divvy-tripdata"][1:]),
        ("bluebikes", "2014", KEYS["hubway-data"][:2]),
        ("capital", "2017-12", KEYS["capitalbikeshare-data"][1:]),
        ("baywheels", "2018-01", KEYS["baywheels-data"]),
    ],
)
def test_irregular_keys_are_matched_to_months(s3, tmp_path, system, months, keys):
    fetch(system, months, tmp_path, endpoint=s3.url)
    assert visible(tmp_path) == sorted(keys)
    assert all(key.encode() in (tmp_path / key).read_bytes() for key in keys)


def test_every_month_of_the_real_citi_bike_bucket_is_found(s3, tmp_path, real_data):
    keys = pd.read_csv(next((real_data / "bucket").glob("*.tsv")), sep="\t")["key"]
    s3.put("tripdata", keys)
    for system, months in (("citibike", "2013..2026-06"), ("citibike-jc", "2015-09..2026-06")):
        assert fetch(system, months, tmp_path, endpoint=s3.url).warnings == []
    owners = [
        [bool(months_of_key(SYSTEMS[name], key)) for name in ("citibike", "citibike-jc")]
        for key in keys
    ]
    assert [key for key, own in zip(keys, owners, strict=True) if sum(own) != 1] == ["index.html"]


def test_the_listing_is_followed_past_its_first_page(s3, tmp_path, monkeypatch):
    monkeypatch.setenv("MOTO_S3_DEFAULT_MAX_KEYS", "2")
    pages = []
    read_page = bucket.Bucket._page
    monkeypatch.setattr(bucket.Bucket, "_page", lambda *given: pages.append(1) or read_page(*given))
    fetch("bluebikes", "2014-05", tmp_path, endpoint=s3.url)
    assert visible(tmp_path) == KEYS["hubway-data"][:2]
    assert len(pages) == 2


def test_missing_months_and_wider_files_are_pointed_out(s3, tmp_path):
    missing, wider = fetch("divvy", "2017-12..2018-01", tmp_path, endpoint=s3.url).warnings
    assert "no file for 2018-01" in missing
    assert "holds 2017-07 to 2017-12" in wider
    with pytest.raises(InputError, match="bucket holds 2017-01 to 2017-12"):
        fetch("divvy", "2030-01", tmp_path, endpoint=s3.url)


def test_the_command_downloads_once(s3, tmp_path):
    arguments = "fetch", "baywheels", "2018-01", tmp_path, "--endpoint", s3.url
    first = run(*arguments)
    assert "downloaded" in first.stdout
    assert "Downloading" in first.stderr
    assert run(*arguments, "--json").json["files"][0]["already_there"] is True


@pytest.mark.parametrize(
    ("faults", "offsets"),
    [
        ([503, 429], [0, 0, 0]),
        (["silence"], [0, 0]),
        (["cut", "cut"], [0, 1000, 2000]),
        (["cut", "ignore range"], [0, 0]),
        (["long"], [0, 0]),
        (["cut"] * 10, list(range(0, 11_000, 1000))),
    ],
)
def test_passing_faults_are_retried_from_where_they_struck(unreliable, tmp_path, faults, offsets):
    unreliable.faults = list(faults)
    unreliable.fetch()
    assert unreliable.file.read_bytes() == unreliable.content
    assert unreliable.offsets == offsets


def test_a_failed_download_has_no_final_name_and_resumes_later(unreliable, tmp_path):
    unreliable.faults = ["cut", 403]
    with pytest.raises(InputError, match="403 Forbidden"):
        unreliable.fetch()
    assert visible(tmp_path / "trips") == []
    unreliable.fetch()
    assert unreliable.offsets[-1] == 1000
    assert unreliable.file.read_bytes() == unreliable.content
    assert not list((tmp_path / "trips").glob(".*.part"))


@pytest.mark.parametrize(
    ("fault", "cause"), [("short", "only 0 of"), ("long", "larger"), (412, "changed")]
)
def test_a_file_that_is_not_the_listed_one_is_never_kept(unreliable, tmp_path, fault, cause):
    unreliable.faults = [fault] * 9
    with pytest.raises(InputError, match=cause):
        unreliable.fetch()
    assert visible(tmp_path / "trips") == []


@pytest.mark.parametrize("prefix", ["JC-/../../", "JC-\\..\\..\\"])
def test_a_key_cannot_write_outside_the_folder(unreliable, tmp_path, prefix):
    unreliable.key = prefix + unreliable.file.name
    unreliable.fetch()
    assert (visible(tmp_path), visible(tmp_path / "trips")) == (["trips"], [unreliable.file.name])


def test_another_file_of_the_same_name_is_left_alone(unreliable, tmp_path):
    own = unreliable.file
    own.parent.mkdir()
    own.write_bytes(b"mine")
    with pytest.raises(InputError, match="Move it away"):
        unreliable.fetch()
    assert own.read_bytes() == b"mine"


def test_a_second_fetch_into_the_folder_is_refused(unreliable, tmp_path):
    (tmp_path / "trips").mkdir()
    with (
        FileLock(tmp_path / "trips" / ".bikemeet-fetch.lock"),
        pytest.raises(InputError, match="another fetch"),
    ):
        unreliable.fetch()


def test_a_login_page_is_not_taken_for_an_empty_bucket(unreliable):
    unreliable.listing = b"<html><body>Sign in to the guest network</body></html>"
    with pytest.raises(InputError, match="not a bucket listing"):
        unreliable.fetch()


@pytest.mark.parametrize("months", ["August", "2024-13", "2024-09..2024-08", "2024..2025..2026"])
def test_malformed_months_are_refused(months):
    with pytest.raises(OptionError):
        parse_months(months)


def test_a_year_stands_for_its_months():
    assert [month_name(month) for month in parse_months("2024")[::11]] == ["2024-01", "2024-12"]


def test_an_unknown_system_lists_the_known_ones(unreliable, tmp_path):
    with pytest.raises(OptionError, match="divvy, bluebikes"):
        fetch("atlantis", "2024", tmp_path, endpoint=f"http://127.0.0.1:{unreliable.server_port}")
