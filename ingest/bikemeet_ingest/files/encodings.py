"""Read lines of text whatever their encoding and their line ends."""

import codecs
import re
from collections.abc import Iterator
from functools import cached_property
from itertools import filterfalse, islice
from pathlib import Path

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.code_pages import WESTERN, guess_code_page
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.limits import MAX_LINE_BYTES

# UTF-32 comes first because its mark begins with that of UTF-16.
_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}
_UNDECODED = re.compile("[\udc80-\udcff]")
_FOREIGN_WORD = re.compile(r'[^\s,;|"]{0,40}[^\x00-\x7f][^\s,;|"]*')
_UNDECODED_WORD = re.compile('[^\\s,;|"]{0,40}[\udc80-\udcff][^\\s,;|"]*')
_OPENING_LINES = 8
_SAMPLE_LINES = 2000


class Text:
    """A text file. A line is UTF-8 if it can be, so files joined from several sources work."""

    def __init__(self, file: File, code_page: str | None = None) -> None:
        self.file = file
        self._given_code_page = code_page
        self._unicode_form = _unicode_form(file)
        self.guessed_word: str | None = None
        self.encoding = self._unicode_form

    def lines(self, piece: Path | None = None) -> Iterator[str]:
        """Yield the lines, each ending in a newline: all, or those in a copy of a piece of it."""
        for line in self._raw_lines(piece):
            yield line if line.isascii() or not _UNDECODED.search(line) else self._decode(line)

    def _raw_lines(self, piece: Path | None = None) -> Iterator[str]:
        errors = "surrogateescape" if self._unicode_form == "utf-8" else "replace"
        with (piece or self.file.path).open(encoding=self._unicode_form, errors=errors) as stream:
            while line := stream.readline(MAX_LINE_BYTES + 1):
                if not line.endswith("\n"):
                    if len(line) > MAX_LINE_BYTES:
                        raise InputError(
                            f"{self.file.name}: a line is longer than the limit of "
                            f"{MAX_LINE_BYTES // 10**6} MB. Check that this is a table of trips."
                        )
                    line += "\n"
                yield line.lstrip("\ufeff")

    def _decode(self, line: str) -> str:
        self.encoding = self._code_page
        line = self._in_code_page(line)
        if not (self._given_code_page or self.guessed_word):
            self.guessed_word = next(iter(_FOREIGN_WORD.findall(line)), line)[:40]
        return line

    def _in_code_page(self, text: str) -> str:
        if self._code_page == WESTERN:
            # Byte by byte, which spares any UTF-8 in the same line.
            return _UNDECODED.sub(lambda byte: _raw(byte[0]).decode(WESTERN, "replace"), text)
        return _raw(text).decode(self._code_page, "replace")

    @cached_property
    def _code_page(self) -> str:
        if self._given_code_page:
            return self._given_code_page
        unusual = filterfalse(str.isascii, self._raw_lines())
        foreign = list(islice(filter(_UNDECODED.search, unusual), _SAMPLE_LINES))
        words = {_raw(word) for line in foreign for word in _UNDECODED_WORD.findall(line)}
        opening = "".join(filter(_UNDECODED.search, islice(self._raw_lines(), _OPENING_LINES)))
        return guess_code_page(_raw(opening[:5000]), list(map(_raw, foreign)), sorted(words))


def _raw(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _unicode_form(file: File) -> str:
    with file.path.open("rb") as stream:
        head = stream.read(200)
    for marks, form in _MARKS.items():
        if head.startswith(marks):
            return form
    # Without a mark, UTF-16 shows as a zero beside every Latin letter.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"
