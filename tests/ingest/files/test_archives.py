import bz2
import gzip
import io
import lzma
import tarfile

import pytest

from bikemeet_ingest import InputError
from bikemeet_ingest.files import archives
from bikemeet_ingest.files.discovery import File
from support.trip_files import as_csv, read, rides, write, zipped

TEXT = as_csv(rides(3)).encode("utf-8")


def unpacked(path):
    scratch = (path.with_name(f"scratch-{number}") for number in range(99))
    files = archives.unpack(File(path.name, path), scratch.__next__)
    return {file.name: file.path.read_bytes() for file in files}


def nested(depth):
    content = zipped({"june.csv": TEXT})
    for _ in range(depth - 1):
        content = zipped({"inner.zip": content})
    return content


def test_zips_within_zips_are_read_without_the_resource_forks(tmp_path):
    june = zipped({"june_1.csv": TEXT, "june_2.csv": as_csv(rides(2, first=3))})
    year = zipped({"2024/june.zip": june, "__MACOSX/2024/._june.csv": b"\0\5\26\7"})
    reading = read(write(tmp_path / "2024.zip", year))
    assert reading.data.trips == 5
    assert reading.data.inputs[0]["file"].endswith("2024.zip/2024/june.zip/june_1.csv")


@pytest.mark.parametrize("codec", [gzip, bz2, lzma])
def test_compression_is_known_by_content_not_by_name(tmp_path, codec):
    assert unpacked(write(tmp_path / "june.csv", codec.compress(TEXT))) == {"june.csv": TEXT}


def test_a_compressed_tar_is_read(tmp_path):
    with tarfile.open(tmp_path / "all.tgz", "w:gz") as archive:
        entry = tarfile.TarInfo("a/june.csv")
        entry.size = len(TEXT)
        archive.addfile(entry, io.BytesIO(TEXT))
    assert unpacked(tmp_path / "all.tgz") == {"all.tgz/a/june.csv": TEXT}


def test_a_members_name_never_becomes_a_path(tmp_path):
    archive = write(tmp_path / "in" / "a.zip", zipped({"../june.csv": TEXT}))
    assert list(unpacked(archive).values()) == [TEXT]
    assert [path.name for path in tmp_path.rglob("*")] == ["in", "a.zip"]


def test_four_levels_are_allowed_and_five_refused(tmp_path):
    assert list(unpacked(write(tmp_path / "a.zip", nested(4))).values()) == [TEXT]
    with pytest.raises(InputError, match="limit of 4 deep"):
        unpacked(write(tmp_path / "a.zip", nested(5)))


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped({"june.csv": content})])
def test_a_member_is_refused_only_when_both_large_and_much_grown(tmp_path, monkeypatch, pack):
    archive = write(tmp_path / "june", pack(b"0" * 3_000_000))
    assert len(unpacked(archive)) == 1
    monkeypatch.setattr(archives, "MAX_GROWN_BYTES", 1_000_000)
    with pytest.raises(InputError, match="limit of 200-fold"):
        unpacked(archive)
    monkeypatch.setattr(archives, "MAX_GROWTH", 2000)
    assert len(unpacked(archive)) == 1


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("cut.zip", nested(1)[:-30]),
        ("flipped.zip", nested(1)[:60] + b"\xff" * 9 + nested(1)[69:]),
        ("page.zip", b"<html>Access denied</html>"),
        ("cut.gz", gzip.compress(TEXT)[:-20]),
        ("flipped.gz", gzip.compress(TEXT)[:-8] + b"\0" * 8),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_archive_is_named_with_the_remedy(tmp_path, name, content):
    with pytest.raises(InputError, match=f"{name}.*: the archive is damaged.*Download it again"):
        unpacked(write(tmp_path / name, content))


def test_names_that_are_falsely_called_utf8_do_not_stop_a_zip(tmp_path):
    content = zipped({"junié.csv": as_csv(rides(3))}).replace("ié.".encode(), b"i\xb4\xeb.")
    assert read(write(tmp_path / "a.zip", content)).data.trips == 3
