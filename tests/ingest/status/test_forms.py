import gzip
import json
import zipfile

import numpy as np
import pandas as pd
import pytest

from bikemeet_ingest import InputError, ReadOptions, read_trips
from bikemeet_ingest.status import documents, read_snapshot
from support.status import feeds, local_times, with_status

LEVELS = ["num_bikes_available", "num_docks_available"]


def folder_of_snapshots(rows, folder):
    for time, feed in feeds(rows).items():
        (folder / f"{time}.json").write_text(json.dumps(feed, indent=1, sort_keys=True))


def zip_of_gzipped_snapshots(rows, folder):
    with zipfile.ZipFile(folder / "april.zip", "w") as archive:
        for time, feed in feeds(rows).items():
            archive.writestr(f"feed/{time}.json.gz", gzip.compress(json.dumps(feed).encode()))


def version_3_on_lines(rows, folder):
    rows = rows.assign(last_updated=[time.isoformat() for time in local_times(rows)])
    rows = rows.astype({"is_renting": bool, "is_installed": bool})
    rows = rows.rename(columns={"num_bikes_available": "num_vehicles_available"})
    (folder / "a.jsonl").write_text("\n".join(map(json.dumps, feeds(rows).values())))


def snapshots_run_together_in_utf_16(rows, folder):
    (folder / "a.json").write_text("".join(map(json.dumps, feeds(rows).values())), "utf-16")


def list_of_wrapped_snapshots(rows, folder):
    wrapped = [{"fetched_at": t * 1000, "body": feed["data"]} for t, feed in feeds(rows).items()]
    (folder / "a.json").write_text(json.dumps(wrapped))


def lines_led_by_their_time(rows, folder):
    lines = [f"{time}\t{json.dumps(feed['data'])}" for time, feed in feeds(rows).items()]
    (folder / "a.txt").write_text("\n".join(lines).replace("last_reported", "other"))


def other_words_and_times_only_in_names(rows, folder):
    words = {"station_id": "id", "num_bikes_available": "free_bikes"}
    table = rows.rename(columns=words | {"num_docks_available": "empty_slots"})
    for time, stations in table.drop(columns="last_updated").groupby(local_times(rows)):
        stations.to_json(folder / f"{time:%Y-%m-%dT%H-%M}.json", orient="records")


def a_table_for_each_poll(rows, folder):
    for time, stations in rows.drop(columns="last_updated").groupby(rows["last_updated"]):
        if time % 1800:
            stations.to_csv(folder / f"{time}.csv", index=False)
        else:
            stations.to_parquet(folder / f"{pd.Timestamp(time, unit='s'):%Y%m%d_%H%M%SZ}.parquet")


def a_row_on_each_line(rows, folder):
    rows.to_json(folder / "a.ndjson", orient="records", lines=True)


def parquet_with_zoned_times(rows, folder):
    table = rows.assign(last_updated=local_times(rows)).astype({"is_renting": bool})
    table.to_parquet(folder / "a.parquet")


def parquet_with_naive_utc(rows, folder):
    rows.assign(last_updated=pd.to_datetime(rows["last_updated"], unit="s")).to_parquet(
        folder / "a.parquet"
    )


def local_text_with_capacity(rows, folder):
    table = {
        "Station": rows["station_id"],
        "Date": local_times(rows).dt.strftime("%Y/%m/%d"),
        "Time": local_times(rows).dt.strftime("%I:%M %p"),
        "Available Bikes": rows["num_bikes_available"].astype(float),
        "Total Docks": rows["num_bikes_available"] + rows["num_docks_available"],
    }
    pd.DataFrame(table).sample(frac=1, random_state=0).to_csv(folder / "a.csv", sep=";")


def local_and_utc_files_mixed(rows, folder):
    rows[::2].to_csv(folder / "a.csv.bz2", index=False)
    local = rows.assign(last_updated=local_times(rows).dt.tz_localize(None))
    local[1::2].to_csv(folder / "b.csv", index=False)


def nested_fields(rows, folder):
    for time, poll in rows.groupby("last_updated"):
        stations = [
            {"number": station, "now": {"available": {"bikes": bikes, "stands": docks}}}
            for station, bikes, docks in poll[["station_id", *LEVELS]].to_numpy().tolist()
        ]
        (folder / f"{time}.json").write_text(json.dumps(stations))


def other_language_and_clock_in_numbers(rows, folder):
    times = local_times(rows).dt
    table = rows[["station_id", *LEVELS]].set_axis(
        ["Estação", "Bicicletas", "Vagas livres"], axis=1
    )
    table = table.assign(date=times.date, hour=(times.hour - 1) % 12 + 1, minute=times.minute)
    table.assign(pm=times.hour // 12).to_csv(folder / "a.csv")


def ids_without_their_prefix_and_short_years(rows, folder):
    times = local_times(rows).dt.strftime("%d.%m.%y %H:%M:%S")
    rows.assign(station_id=rows["station_id"].str[2:], last_updated=times).to_csv(folder / "a.csv")


def assert_levels_are(rows, status):
    for column, found in zip(("num_bikes_available", "num_docks_available"), range(2), strict=True):
        table = rows.assign(time=local_times(rows).dt.tz_localize(None))
        table = table.pivot(index="station_id", columns="time", values=column)
        times = table.columns.to_numpy("M8[s]").astype(np.int64)
        np.testing.assert_array_equal(status.sample(table.index, times + 60)[found], table)


@pytest.mark.parametrize(
    "write",
    [
        folder_of_snapshots,
        zip_of_gzipped_snapshots,
        version_3_on_lines,
        snapshots_run_together_in_utf_16,
        list_of_wrapped_snapshots,
        lines_led_by_their_time,
        other_words_and_times_only_in_names,
        a_table_for_each_poll,
        a_row_on_each_line,
        parquet_with_zoned_times,
        parquet_with_naive_utc,
        local_text_with_capacity,
        local_and_utc_files_mixed,
        nested_fields,
        other_language_and_clock_in_numbers,
        ids_without_their_prefix_and_short_years,
    ],
)
def test_every_form_gives_the_same_levels_at_the_same_local_times(write, rows, data, tmp_path):
    rows = rows[6 * 20 : 6 * 80]
    write(rows, tmp_path)
    found = with_status(data, tmp_path)
    assert_levels_are(rows, found.status)
    assert found.warnings == data.warnings
    assert found.status.rows_read == found.status.used_by_day.sum() == len(rows)


def test_dates_that_begin_with_a_short_year(rows, data, tmp_path):
    times = local_times(rows).dt.strftime("%y-%m-%d %H:%M")
    rows.assign(last_updated=times).to_csv(tmp_path / "a.csv")
    assert_levels_are(rows, with_status(data, tmp_path).status)


@pytest.mark.parametrize("key", ["id", "name"])
def test_a_column_for_each_station_is_status_if_the_user_says_so(key, rows, data, tmp_path):
    rows = rows.assign(time=local_times(rows).dt.tz_localize(None))
    wide = rows.pivot(index="time", columns="station_id", values=LEVELS[0])
    headers = data.stations.set_index("id", drop=False)[key]
    wide.rename(columns=headers).to_csv(tmp_path / "a.csv")
    assert with_status(data, tmp_path).status is None
    status = with_status(data, tmp_path, status=tmp_path / "a.csv").status
    times = wide.index.to_numpy("M8[s]").astype(np.int64)
    np.testing.assert_array_equal(status.sample(wide.columns, times + 60)[0], wide.T)


@pytest.mark.parametrize("write", [version_3_on_lines, snapshots_run_together_in_utf_16])
def test_a_file_too_long_to_hold_is_read_in_pieces(write, rows, data, tmp_path, monkeypatch):
    monkeypatch.setattr(documents, "MOST_CHARACTERS", 3_000)
    write(rows, tmp_path)
    status = with_status(data, tmp_path).status
    assert_levels_are(rows, status)
    assert not status.skipped


def test_a_frame_is_status_among_the_inputs_or_by_name_and_is_left_unchanged(rows, files):
    frame = rows.assign(last_updated=local_times(rows)).set_index("station_id")
    before = frame.copy()
    for inputs, given in (([*files, frame], ()), (files, frame)):
        with read_trips(inputs, options=ReadOptions(status=given)) as data:
            assert_levels_are(rows, data.status)
            assert data.stations["docks"].isna().all()
            assert [entry["kind"] for entry in data.inputs] == ["trips", "status"]
    pd.testing.assert_frame_equal(frame, before)


def test_status_both_found_and_given_is_read_once(rows, data, tmp_path):
    rows.to_csv(tmp_path / "a.csv")
    assert with_status(data, tmp_path, status=tmp_path / "a.csv").status.rows_read == len(rows)


def test_a_log_with_names_and_places_is_a_station_table_too(rows, data, tmp_path):
    od = pd.DataFrame({"from": ["GC0001", "GC0002"], "to": ["GC0002", "GC0001"], "trips": 5})
    log = rows.merge(
        data.stations[["id", "name", "lat", "lon"]], left_on="station_id", right_on="id"
    )
    with read_trips([od, log.assign(capacity=30)]) as named:
        assert named.stations["name"].tolist() == data.stations["name"][:2].tolist()
        assert named.stations["docks"].tolist() == [30, 30]


def test_tables_that_only_resemble_status_are_not_taken(data, tmp_path):
    (tmp_path / "counts.csv").write_text("station,time,bikes\nGC0001,2024-04-01 08:00,3\n")
    (tmp_path / "stations.csv").write_text("id,name,bikes_available,docks\nGC0001,Quay,3,9\n")
    assert with_status(data, tmp_path).status is None
    with pytest.raises(InputError, match=r"stations\.csv: the status has no times"):
        with_status(data, status=tmp_path / "stations.csv")
    with pytest.raises(InputError, match=r"counts\.csv: no station status found"):
        with_status(data, status=tmp_path / "counts.csv")


def test_the_latest_levels_come_by_station_row_with_their_local_time(rows, data):
    rows.loc[len(rows) - 1, "is_renting"] = 0
    rows.loc[len(rows) - 2, "station_id"] = "elsewhere"
    last = rows[-6:].assign(last_updated=1751371200)  # noon UTC, on 1 July 2025
    snapshot = read_snapshot(last, data)
    assert (snapshot.time, snapshot.unknown_stations) == (pd.Timestamp("2025-07-01 07:00"), 1)
    np.testing.assert_array_equal(
        snapshot.levels["bikes"], [*last["num_bikes_available"][:4], np.nan, np.nan]
    )
    assert snapshot.levels["listed"].tolist() == [True] * 4 + [False, True]


@pytest.mark.parametrize(
    ("name", "rows_read"),
    [
        ("citibike-2024-03-16-snapshots.zip", 6630),
        ("long-oslo-2022.csv", 9880),
        ("oslo-2025-station_status.json", 256),
        ("v1-citibike-2019-station_status.json", 845),
        ("v2.3-rouen-2025-station_status.json", 122),
        ("v3.0-spec-fixture-station_status.json", 1),
    ],
)
def test_real_feeds_are_read_whole_and_known_for_another_city(real_data, data, name, rows_read):
    found = with_status(data, real_data / "status/forms" / name)
    assert found.status.rows_read == found.status.dropped["no_station"] == rows_read
    assert "another city" in found.warnings[-1]
