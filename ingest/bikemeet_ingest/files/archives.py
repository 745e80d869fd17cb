"""Unpack archives one member at a time, within the limits on depth and growth."""

import bz2
import errno
import gzip
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from io import BufferedIOBase
from pathlib import Path, PurePosixPath
from typing import IO

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.discovery import File, Span, may_hold_data
from bikemeet_ingest.files.formats import Format, format_of
from bikemeet_ingest.files.zip_names import with_plain_names
from bikemeet_ingest.limits import MAX_ARCHIVE_DEPTH, MAX_GROWN_BYTES, MAX_GROWTH

_Stream = IO[bytes] | BufferedIOBase
# A member's name, its content and the bytes it takes in the archive.
_Member = tuple[str, _Stream, int]
OnDamage = Callable[[str, InputError], bool]

_DECOMPRESSORS: dict[Format, Callable[[Path], _Stream]] = {
    Format.GZIP: gzip.GzipFile,
    Format.BZIP2: bz2.BZ2File,
    Format.XZ: lzma.LZMAFile,
}
DAMAGE = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    UnicodeDecodeError,
    NotImplementedError,
)
_CHUNK_BYTES = 1 << 20


def unpack(
    file: File, scratch_file: Callable[[], Path], on_damage: OnDamage | None = None, depth: int = 0
) -> Iterator[File]:
    """Yield the plain files in an archive, or the file itself if it is none.

    Each lasts until the next is asked for. Members' names never become paths on disk.
    ``on_damage`` may excuse a damaged file or member, which is then passed over.
    """

    def excuse(name: str, cause: object) -> None:
        error = InputError(
            f"{name}: the archive is damaged or incomplete ({cause}). Download it again."
        )
        if not (on_damage and on_damage(name, error)):
            raise error from None

    found = format_of(file.path)
    if found is Format.OTHER_ARCHIVE:
        raise InputError(f"{file.name}: this kind of archive is not read. Unpack it first.")
    if found not in (Format.ZIP, Format.TAR, *_DECOMPRESSORS):
        if file.suffix == ".zip" and found is not Format.WORKBOOK:
            excuse(file.name, "it does not begin as a zip does")
        else:
            yield file
        return
    if depth == MAX_ARCHIVE_DEPTH:
        raise InputError(
            f"{file.name}: archives are nested beyond the limit of {MAX_ARCHIVE_DEPTH} deep. "
            "Unpack the outer ones first."
        )
    done, size, total = file.span
    end, scale = done + size, size / max(file.path.stat().st_size, 1)
    try:
        if found is Format.ZIP:
            file = replace(file, path=with_plain_names(file.path, scratch_file()))
        for name, stream, packed_bytes in _members(file, found):
            span = Span(done, min(packed_bytes * scale, end - done), total)
            done += span.size
            member = File(name, scratch_file(), file.named and found in _DECOMPRESSORS, span)
            if damage := _extract(stream, member, packed_bytes):
                excuse(name, damage)
            else:
                yield from unpack(member, scratch_file, on_damage, depth + 1)
            member.path.unlink()
    except DAMAGE as error:
        excuse(file.name, error)
    except OSError as error:
        if error.errno != errno.EINVAL:  # how a zip's garbled offset shows
            raise
        excuse(file.name, "it points outside itself")


def check_growth(name: str, packed_bytes: int, grown_bytes: int) -> None:
    """Refuse what unpacks to far more than any table of trips does."""
    if grown_bytes > max(MAX_GROWN_BYTES, MAX_GROWTH * packed_bytes):
        raise InputError(
            f"{name}: grows beyond the limit of {MAX_GROWTH}-fold and "
            f"{MAX_GROWN_BYTES // 10**6} MB when unpacked. If you trust it, unpack it yourself."
        )


def _members(file: File, found: Format) -> Iterator[_Member]:
    if found is Format.ZIP:
        yield from _zip_members(file)
    elif found is Format.TAR:
        yield from _tar_members(file)
    else:
        with _DECOMPRESSORS[found](file.path) as stream:
            yield file.name, stream, file.path.stat().st_size


def _zip_members(file: File) -> Iterator[_Member]:
    with zipfile.ZipFile(file.path) as archive:
        for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
            inner = entry.filename.replace("\\", "/")
            if entry.is_dir() or not may_hold_data(PurePosixPath(inner)):
                continue
            name = f"{file.name}/{inner}"
            check_growth(name, entry.compress_size, entry.file_size)
            try:
                stream = archive.open(entry)
            except RuntimeError as error:
                raise InputError(
                    f"{name}: needs a password or an unusual unpacker. Unpack it first."
                ) from error
            with stream:
                yield name, stream, entry.compress_size


def _tar_members(file: File) -> Iterator[_Member]:
    with tarfile.open(file.path, "r:", errors="replace") as archive:
        for entry in archive:
            wanted = entry.isfile() and may_hold_data(PurePosixPath(entry.name))
            if wanted and (stream := archive.extractfile(entry)):
                yield f"{file.name}/{entry.name}", stream, file.path.stat().st_size


def _extract(stream: _Stream, member: File, packed_bytes: int) -> Exception | None:
    """Write a member to its path, and return the damage that stopped that, if any."""
    with member.path.open("wb") as target:
        while True:
            try:
                chunk = stream.read(_CHUNK_BYTES)
            except (OSError, *DAMAGE) as error:  # gzip and bz2 raise the first
                return error
            if not chunk:
                return None
            target.write(chunk)
            check_growth(member.name, packed_bytes, target.tell())
