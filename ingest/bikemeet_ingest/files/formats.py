"""Tell a file's format from its first bytes, since names are often wrong."""

import zipfile
from enum import Enum, auto
from pathlib import Path


class Format(Enum):
    ZIP = auto()
    TAR = auto()
    GZIP = auto()
    BZIP2 = auto()
    XZ = auto()
    OTHER_ARCHIVE = auto()
    WORKBOOK = auto()
    PARQUET = auto()
    JSON = auto()
    TEXT = auto()


_SIGNATURES = {
    (b"PK\x03\x04", b"PK\x05\x06"): Format.ZIP,
    (b"\x1f\x8b",): Format.GZIP,
    tuple(b"BZh%d1AY" % level for level in range(1, 10)): Format.BZIP2,
    (b"\xfd7zXZ",): Format.XZ,
    (b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd"): Format.OTHER_ARCHIVE,
    (b"\xd0\xcf\x11\xe0",): Format.WORKBOOK,
    (b"PAR1",): Format.PARQUET,
}
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_BLANKS_AND_MARKS = b" \t\r\n\x00\xef\xbb\xbf\xfe\xff"


def format_of(path: Path) -> Format:
    with path.open("rb") as stream:
        head = stream.read(512)
    for signatures, found in _SIGNATURES.items():
        if head.startswith(signatures):
            return Format.WORKBOOK if found is Format.ZIP and _is_workbook(path) else found
    if head[257:263] in (b"ustar\x00", b"ustar "):
        return Format.TAR
    opening = head.translate(None, _BLANKS_AND_MARKS)
    return Format.JSON if opening.startswith((b'{"', b"[{", b"[[")) else Format.TEXT


def _is_workbook(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return not _WORKBOOK_MEMBERS.isdisjoint(archive.namelist())
    except (zipfile.BadZipFile, UnicodeDecodeError, NotImplementedError):
        return False
