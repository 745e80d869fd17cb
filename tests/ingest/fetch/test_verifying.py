import errno
import hashlib
import os
import random

import pytest
from boto3.s3.transfer import TransferConfig

from bikemeet_ingest import InputError
from bikemeet_ingest.fetch import fetch

# "parts" is an upload in uneven parts whose sizes the server tells; "unknown parts" it does not.
ETAGS = ["md5", "parts", "unknown parts", "opaque"]
KINDS = [(suffix, etag) for suffix in ("zip", "csv") for etag in ETAGS]
CHECKSUMMED = [(suffix, etag) for suffix, etag in KINDS if suffix == "zip" or etag in ETAGS[:2]]


@pytest.mark.parametrize(("suffix", "etag"), KINDS)
def test_a_byte_flipped_on_the_way_costs_another_download(unreliable, suffix, etag):
    unreliable.publish(suffix, etag)
    unreliable.faults = ["flip"]
    warnings = unreliable.fetch().warnings
    assert unreliable.file.read_bytes() == unreliable.content
    expected = (2, False) if (suffix, etag) in CHECKSUMMED else (3, True)
    assert (len(unreliable.offsets), "no checksum" in "".join(warnings)) == expected
    assert unreliable.fetch().files[0].already_there


@pytest.mark.parametrize(("suffix", "etag"), CHECKSUMMED)
def test_a_mirror_with_a_flipped_byte_leaves_nothing(unreliable, suffix, etag):
    unreliable.publish(suffix, etag)
    unreliable.faults = ["flip"] * 9
    with pytest.raises(InputError, match=r"(match its ETag|archive is damaged.*), so it was not"):
        unreliable.fetch()
    assert not list(unreliable.folder.glob("*JC-*"))


def test_an_archive_that_was_published_broken_is_downloaded_once_and_not_kept(unreliable):
    unreliable.content = unreliable.content[:-30]
    unreliable.etag = hashlib.md5(unreliable.content).hexdigest()
    with pytest.raises(InputError, match="archive is damaged"):
        unreliable.fetch()
    assert (unreliable.file.exists(), unreliable.offsets) == (False, [0])


@pytest.mark.parametrize(("suffix", "etag"), KINDS)
def test_a_file_republished_at_the_same_size_is_noticed(unreliable, suffix, etag):
    unreliable.publish(suffix, etag)
    unreliable.fetch()
    first = unreliable.content
    unreliable.publish(suffix, etag, seed=1)
    assert len(first) == len(unreliable.content)
    with pytest.raises(InputError, match="published another version"):
        unreliable.fetch()
    assert unreliable.file.read_bytes() == first


@pytest.mark.parametrize(("suffix", "etag"), CHECKSUMMED)
def test_a_file_that_came_by_other_means_is_verified(unreliable, suffix, etag):
    unreliable.publish(suffix, etag)
    unreliable.folder.mkdir()
    content = unreliable.content
    unreliable.file.write_bytes(content)
    assert unreliable.fetch().files[0].already_there
    unreliable.file.write_bytes(content[:5000] + bytes([content[5000] ^ 1]) + content[5001:])
    with pytest.raises(InputError, match="Move it away"):
        unreliable.fetch()


@pytest.mark.parametrize("etag", ETAGS)
def test_two_versions_are_not_joined_by_a_mirror_that_ignores_if_match(unreliable, etag):
    unreliable.publish("csv", etag)
    unreliable.faults = ["cut", lambda: unreliable.publish("csv", etag, seed=1)]
    with pytest.raises(InputError, match="changed during the download"):
        unreliable.fetch()
    unreliable.fetch()
    assert unreliable.file.read_bytes() == unreliable.content
    assert not list(unreliable.folder.glob(".*.part"))


def test_an_etag_that_only_looks_like_a_checksum_is_not_held_against_the_file(unreliable):
    unreliable.etag, unreliable.extra_headers = (
        "0" * 32,
        {"x-amz-server-side-encryption": "aws:kms"},
    )
    unreliable.fetch()
    assert unreliable.file.read_bytes() == unreliable.content


@pytest.mark.parametrize("part_bytes", [5 << 20, 5_300_000], ids=["usual", "odd"])
def test_the_etag_of_a_real_upload_in_parts_is_worked_out(s3, tmp_path, part_bytes):
    key, upload = "201901-baywheels-tripdata.csv", tmp_path / "upload"
    upload.write_bytes(random.Random(0).randbytes(5_400_000))
    s3.put("baywheels-data", [])
    in_parts = TransferConfig(multipart_threshold=1, multipart_chunksize=part_bytes)
    s3.client.upload_file(upload, "baywheels-data", key, {"ACL": "public-read"}, Config=in_parts)
    assert s3.client.head_object(Bucket="baywheels-data", Key=key)["ETag"].endswith('-2"')
    assert fetch("baywheels", "2019-01", tmp_path, endpoint=s3.url).warnings == []
    assert (tmp_path / key).read_bytes() == upload.read_bytes()


def test_a_rename_that_is_refused_for_a_moment_is_tried_again(unreliable, monkeypatch):
    replace, refused = os.replace, set()

    def once_in_use(source, target):
        if target not in refused:
            refused.add(target)
            raise PermissionError(errno.EACCES, "In use")
        replace(source, target)

    monkeypatch.setattr(os, "replace", once_in_use)
    unreliable.fetch()
    assert (unreliable.file.exists(), len(refused)) == (True, 2)
