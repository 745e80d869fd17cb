"""Open a zip that calls its members' names UTF-8 when they are not."""

import mmap
import shutil
import struct
import zipfile
from pathlib import Path

_END, _ENTRY = b"PK\x05\x06", b"PK\x01\x02"
# Where an entry, and a member's own header, keep the flag that says UTF-8.
_IN_ENTRY, _IN_MEMBER, _FLAG = 9, 7, 0x08


def with_plain_names(path: Path, copy: Path) -> Path:
    """Return the zip or, if its names cannot be read, a copy that claims nothing about them."""
    try:
        zipfile.ZipFile(path).close()
    except UnicodeDecodeError:
        shutil.copyfile(path, copy)
    else:
        return path
    with copy.open("r+b") as stream, mmap.mmap(stream.fileno(), 0) as content:
        at = content.rfind(_END, 0)
        [entries] = struct.unpack_from("<H", content, at + 10)
        while entries and (at := content.rfind(_ENTRY, 0, at)) >= 0:
            content[at + _IN_ENTRY] &= ~_FLAG
            entries -= 1
        content.flush()
        with zipfile.ZipFile(copy) as archive:
            for entry in archive.infolist():
                if 0 <= entry.header_offset < len(content) - _IN_MEMBER:
                    content[entry.header_offset + _IN_MEMBER] &= ~_FLAG
    return copy
