import gzip
import json
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bikemeet_ingest import InputError
from support.status import feeds, with_status


def accounted(status):
    return status.used_by_day.sum() + sum(status.dropped.values())


def test_broken_snapshots_are_skipped_and_named(rows, data, tmp_path):
    texts = [json.dumps(feed).encode() for feed in feeds(rows[:60]).values()]
    broken = {0: texts[0][:9], 2: texts[2][:400], 3: b"", 4: b"<html>502</html>", 5: b'{"a": 1}'}
    for number, text in enumerate(texts):
        (tmp_path / f"{number}.json").write_bytes(broken.get(number, text))
    (tmp_path / "cut.json.gz").write_bytes(gzip.compress(texts[0])[:90])
    found = with_status(data, tmp_path)
    names = [f"{tmp_path}/{name}" for name in (*(f"{n}.json" for n in broken), "cut.json.gz")]
    assert [name for name, _ in found.status.skipped] == names
    assert found.status.rows_read == accounted(found.status) == 30
    assert found.warnings[0].startswith(f"{names[0]}: this snapshot is skipped")


@pytest.mark.parametrize(("between", "place"), [("\n", ", line 3"), ("", "")])
def test_a_cut_snapshot_spoils_no_other_in_its_file(rows, data, tmp_path, between, place):
    texts = list(map(json.dumps, feeds(rows[:30]).values()))
    texts[2] = texts[2][:300]
    (tmp_path / "a.json").write_text(between.join(texts))
    status = with_status(data, tmp_path).status
    assert [name for name, _ in status.skipped] == [f"{tmp_path}/a.json{place}"]
    assert status.rows_read == 24


def test_a_broken_file_of_another_kind_is_still_an_error(rows, data, tmp_path):
    rows.to_csv(tmp_path / "status.csv")
    (tmp_path / "trips.json").write_text('[{"from": "a", "to"')
    with pytest.raises(InputError, match=r"trips\.json"):
        with_status(data, tmp_path)


def test_a_station_table_saved_at_each_poll_is_read_once_a_day(rows, data, tmp_path):
    places = data.stations[["id", "lat", "lon"]].rename(columns={"id": "station_id"})
    table = json.dumps({"data": {"stations": places.to_dict("records")}})
    for number, (time, feed) in enumerate(feeds(rows[:24]).items()):
        (tmp_path / f"{time}_status.json").write_text(json.dumps(feed))
        (tmp_path / f"{time}_information.json").write_text(table if number < 3 else table[:9])
    found = with_status(data, tmp_path)
    assert len(found.listed) == 6
    assert [name for name, _ in found.status.skipped] == [f"{tmp_path}/{time}_information.json"]


def test_every_row_is_used_or_dropped_with_its_reason(rows, data, tmp_path):
    rows = rows.assign(last_reported=rows["last_updated"]).astype(object)
    rows.loc[0, "num_bikes_available"], rows.loc[1, "num_bikes_available"] = -3, "many"
    rows.loc[2, ["last_updated", "last_reported"]] = "never"
    rows.loc[3, "station_id"] = "unheard of"
    rows.loc[4, "is_installed"], rows.loc[5, "is_renting"] = "false", 0
    rows.loc[6, ["num_bikes_available", "num_docks_available"]] = 0
    rows.loc[7, "last_reported"] -= 2 * 86_400
    rows.loc[8, ["last_updated", "last_reported"]] = 1_500_000_000
    text = pd.concat([rows, rows[20:24]]).to_csv(index=False)
    (tmp_path / "a.csv").write_text(text + "1712000000,GC00")
    status = with_status(data, tmp_path).status
    assert status.dropped == {
        "bad_row": 4,
        "no_station": 1,
        "duplicate": 4,
        "stale": 1,
        "out_of_service": 3,
        "other_dates": 1,
    }
    assert status.rows_read == accounted(status) == len(rows) + 5


def test_a_feed_that_never_moves_last_reported_is_believed(rows, data):
    assert with_status(data, rows.assign(last_reported=1_600_000_000)).status.dropped["stale"] == 0


@pytest.mark.parametrize("form", ["json", "csv", "parquet", "json.gz"])
def test_cut_and_garbled_bytes_give_a_result_or_our_error(rows, data, tmp_path, form):
    lines = "\n".join(map(json.dumps, feeds(rows[:18]).values())).encode()
    whole = {
        "json": lines,
        "json.gz": gzip.compress(lines, mtime=0),
        "csv": rows[:18].to_csv(index=False).encode(),
        "parquet": rows[:18].to_parquet(),
    }[form]
    places = st.integers(0, len(whole) - 1)
    junk = st.binary(max_size=3) | st.sampled_from([b'"', b"{", b"]", b"\n", b",", b"e99", b"-"])

    @settings(max_examples=8)
    @given(st.lists(st.tuples(places, junk), min_size=1, max_size=4), st.none() | places)
    def check(changes, cut):
        content = bytearray(whole)
        for at, text in changes:
            content[at : at + len(text)] = text
        (tmp_path / f"status.{form}").write_bytes(content[:cut])
        with suppress(InputError):
            status = with_status(data, status=tmp_path / f"status.{form}").status
            assert status.rows_read == accounted(status)
            assert min(status.dropped.values()) >= 0
            assert np.all(np.diff(status.spells.key) > 0)

    check()
