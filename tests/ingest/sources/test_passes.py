"""A table that is read in pieces gives what it gives when read whole."""

import pytest

from bikemeet_ingest import add_to_store, packing
from bikemeet_ingest.files import pieces, tidying
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.files.encodings import Text
from bikemeet_ingest.sources import passes, scanning
from support.trip_files import CAFE, HEADER, QUAY, as_csv, read, rides, trip, write

RARE = ("Rare Row", "9", 50.13, 4.15)
ROWS = [*rides(130), trip(RARE, QUAY, ride="X", rider="casual", kind="electric_bike"), *rides(9)]
LINES = as_csv(ROWS).replace("Café", "Cafe").splitlines(keepends=True)


def cut_small(monkeypatch):
    monkeypatch.setattr(pieces, "LEAST_BYTES", 6_000)


def with_faults(end):
    lines = list(LINES)
    lines[20] = lines[20].replace("2024-06", "soon", 1)
    lines[52] = lines[52].replace("Mill", '"Mill\nRoad"', 1)
    lines[60:60] = [lines[0], "\n"]
    lines[90] = 'R0,"classic_bi\n'
    lines[125] = lines[125].replace("Cafe", "Café")
    return "".join(lines).replace("\n", end).encode("cp1252")


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_faults_have_the_same_lines_and_effects_in_pieces(tmp_path, monkeypatch, end):
    path = write(tmp_path / "trips.csv", with_faults(end))
    whole = read(path)
    cut_small(monkeypatch)
    in_pieces = read(path)
    assert whole.data.bad_rows["line"].tolist() == [21, 92]
    assert in_pieces.data.bad_rows.equals(whole.data.bad_rows)
    assert (in_pieces.result, in_pieces.warned) == (whole.result, whole.warned)


def test_only_the_piece_with_a_bad_row_is_tidied(tmp_path, monkeypatch):
    path = write(tmp_path / "trips.csv", "".join([*LINES[:70], "cut,short\n", *LINES[70:]]))
    sizes = []

    def watched(table, target, piece, lines_before):
        sizes.append(piece.stat().st_size)
        return tidying.write_tidy_copy(table, target, piece, lines_before)

    cut_small(monkeypatch)
    monkeypatch.setattr(passes, "write_tidy_copy", watched)
    assert read(path).data.bad_rows["line"].tolist() == [71]
    assert len(sizes) == 1
    assert sizes[0] < path.stat().st_size / 2


def test_a_station_and_a_kind_that_occur_once_and_late_keep_their_text(tmp_path, monkeypatch):
    path = write(tmp_path / "trips.csv", ROWS)
    cut_small(monkeypatch)
    monkeypatch.setattr(packing, "_BYTES_WORTH_LEARNING", 0)
    monkeypatch.setattr(packing, "_ROWS_TO_LEARN_FROM", 10)
    add_to_store(path, tmp_path / "store")
    for source in (path, tmp_path / "store"):
        found = read(source, filters={"rider": "casual", "bike_type": "electric"})
        assert found.stations["name"].tolist() == ["Quay", "Rare Row"]
        assert found.dropped == {"duplicate": 9, "filtered": 130}


def test_no_cut_falls_inside_a_cell_that_spans_lines(tmp_path, monkeypatch):
    row = trip(("Two\nand\nthree", *CAFE[1:]), QUAY)
    path = write(tmp_path / "trips.csv", [row, *rides(7)] * 40)
    monkeypatch.setattr(pieces, "LEAST_BYTES", 101)
    content, found = path.read_bytes(), pieces.cut(Text(File(path.name, path)))
    assert len(found) > 20
    assert all(content[: piece.stop].count(b'"') % 2 == 0 for piece in found)
    assert sum(piece.count_lines() for piece in found) == content.count(b"\n")


@pytest.mark.parametrize("cell", ["NA", '"4,12"', "unknown"])
def test_a_late_coordinate_that_is_no_plain_number_needs_no_tidying(tmp_path, monkeypatch, cell):
    lines = list(LINES)
    lines[128] = lines[128].replace("4.12", cell, 1)
    expected = read(write(tmp_path / "plain.csv", "".join(LINES))).result
    cut_small(monkeypatch)
    monkeypatch.setattr(scanning, "plain_coordinates", lambda roles: {roles["start_lon"]})
    monkeypatch.setattr(passes, "write_tidy_copy", None)
    assert cell in lines[128]
    assert read(write(tmp_path / "trips.csv", "".join(lines))).result == expected


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        ("ended_at", ""),
        ("ended_at", "NA"),
        ("ended_at", "1900-01-01 00:00:00"),
        ("started_at", ""),
        ("started_at", " 2024-06-18 01:00:10 "),
        ("started_at", "2024-06-18 01:00:10 PM"),
        ("started_at", "soon"),
        ("ride_id", "1.23E+15"),
        ("ride_id", " R1"),
        ("end_station_name", "Mill\nRoad"),
    ],
)
def test_the_query_for_plain_rows_changes_no_result(tmp_path, monkeypatch, column, cell):
    rows = rides(70)
    for row in rows[60:62]:
        row[HEADER.index(column)] = cell
    path = write(tmp_path / "trips.csv", rows)
    cut_small(monkeypatch)
    quick = read(path)
    monkeypatch.setattr(scanning, "plain_time", lambda *_, **__: None)
    careful = read(path)
    assert (quick.result, quick.warned) == (careful.result, careful.warned)


def test_plain_rows_need_no_other_query_even_after_a_bad_row(tmp_path, monkeypatch):
    lines, outcomes, attempt = list(LINES), {}, scanning._packed_as_plain
    lines[20] = lines[20].replace("2024-06", "soon", 1)

    def watched(cells, rows, part):
        return outcomes.setdefault(cells.number, attempt(cells, rows, part))

    cut_small(monkeypatch)
    monkeypatch.setattr(scanning, "_packed_as_plain", watched)
    path = write(tmp_path / "trips.csv", "".join(lines))
    assert read(path).dropped["bad_row"] == 1
    others = len(pieces.cut(Text(File(path.name, path)))) - 1
    assert sorted(outcomes.values()) == [False] + [True] * others
