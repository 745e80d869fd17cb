"""Cut a text file between rows, so that a fault slows down only the piece that holds it."""

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bikemeet_ingest.files.encodings import Text

# A quoted cell may span this many lines; beyond that, its quote is taken for a stray one.
MOST_LINES_IN_A_ROW = 6
PIECES = 20
LEAST_BYTES, MOST_BYTES = 8_000_000, 64_000_000

_BLOCK_BYTES = 1 << 18
# After so many lines whose quotes pair up, no cell is open.
_BETWEEN_ROWS = re.compile(
    rb'\n(?:[^"\r\n]*+(?:"[^"\r\n]*+"[^"\r\n]*+)*+\r?\n){%d}' % MOST_LINES_IN_A_ROW
)


class Piece(NamedTuple):
    """The bytes of a file from ``start`` up to ``stop``."""

    path: Path
    start: int
    stop: int

    def copy_to(self, target: Path) -> None:
        """Write over what the target holds, which is twice as quick as filling a new file."""
        target.touch()
        with target.open("r+b") as stream:
            stream.writelines(self._blocks())
            stream.truncate()

    def count_lines(self) -> int:
        """Count the line ends, of which a CR and the LF after it are one."""
        lines, last = 0, b""
        for block in self._blocks():
            lines += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
            if b"\r" in block or last == b"\r":
                lines += block.count(b"\r") - (last + block).count(b"\r\n")
            last = block[-1:]
        return lines

    def _blocks(self) -> Iterator[bytes]:
        with self.path.open("rb", buffering=0) as stream:
            stream.seek(self.start)
            while block := stream.read(min(_BLOCK_BYTES, self.stop - stream.tell())):
                yield block


def cut(text: Text) -> list[Piece]:
    """Return the pieces in order. The first are small: later ones gain from what they show."""
    path = text.file.path
    size = path.stat().st_size
    step = min(max(size // PIECES, LEAST_BYTES), MOST_BYTES)
    cuts = {0}
    if size > step and not text.encoding.startswith(("utf-16", "utf-32")):
        with path.open("rb") as stream:
            for offset in (step // 8, step // 4, *range(step, size, step)):
                stream.seek(offset)
                if found := _BETWEEN_ROWS.search(stream.read(_BLOCK_BYTES)):
                    cuts.add(offset + found.end())
    return [Piece(path, *span) for span in pairwise([*sorted(cuts - {size} | {0}), size])]
