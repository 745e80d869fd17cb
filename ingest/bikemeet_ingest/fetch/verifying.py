"""Tell whether a file on disk is the object that a bucket lists.

S3's ETag is the MD5 of an object or, if that came in N parts, the MD5 of the parts' MD5s and
``-N``. Other servers, and objects encrypted with KMS, have ETags that only name a version.
"""

import hashlib
import lzma
import math
import re
import zipfile
import zlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from bikemeet_ingest.fetch.bucket import Bucket, Entry

_MD5_FORM = re.compile(r"[0-9a-f]{32}(?:-([1-9]\d{0,4}))?")
_MIB = 1 << 20
# The defaults of common uploaders; the odd one is that of Amazon's web console.
_USUAL_PART_BYTES = (8 * _MIB, 17_179_870, *(n * _MIB for n in (16, 5, 10, 15, 32, 50, 64, 100)))


def matches_etag(path: Path, entry: Entry, bucket: Bucket) -> bool | None:
    """Compare a file with the listed ETag. None means that the ETag cannot tell."""
    form = _MD5_FORM.fullmatch(entry.version)
    if not form:
        return None
    if form[1] is None:
        if _part_digests(path, [entry.size]).hex() == entry.version:
            return True
    else:
        count = int(form[1])
        # The listing does not give the size of the parts. Guessing saves a request for each.
        guesses = [entry.size] if count == 1 else _USUAL_PART_BYTES
        for size in guesses:
            fits = size and math.ceil(entry.size / size) == count
            if fits and _multipart_etag(path, [size] * count) == entry.version:
                return True
        sizes = [entry.size] if count == 1 else bucket.part_sizes(entry, count)
        if sizes is None:
            return None
        if _multipart_etag(path, sizes) == entry.version:
            return True
    return None if bucket.is_encrypted_with_kms(entry) else False


def archive_fault(path: Path) -> str | None:
    """Unpack a zip to nowhere, which checks each member against its CRC."""
    try:
        with zipfile.ZipFile(path) as archive:
            for member in archive.infolist():
                # A password or an unusual method of packing is no damage.
                with suppress(RuntimeError), archive.open(member) as content:
                    while content.read(_MIB):
                        pass
    except (
        *(zipfile.BadZipFile, zlib.error, lzma.LZMAError),
        *(EOFError, NotImplementedError, OSError, ValueError),
    ) as error:
        return f"the archive is damaged ({error})"
    return None


def _multipart_etag(path: Path, sizes: Sequence[int]) -> str:
    joined = hashlib.md5(_part_digests(path, sizes), usedforsecurity=False)
    return f"{joined.hexdigest()}-{len(sizes)}"


def _part_digests(path: Path, sizes: Sequence[int]) -> bytes:
    digests = b""
    with path.open("rb") as file:
        for size in sizes:
            digest = hashlib.md5(usedforsecurity=False)
            for start in range(0, size, _MIB):
                digest.update(file.read(min(_MIB, size - start)))
            digests += digest.digest()
    return digests
