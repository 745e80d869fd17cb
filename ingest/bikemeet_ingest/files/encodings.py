"""Read lines of text whatever their encoding and their line ends."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.limits import MAX_LINE_BYTES

# UTF-32 comes first because its mark begins with that of UTF-16.
_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}
_CODE_PAGES = [f"cp{number}" for number in (*range(1250, 1258), 850, 932, 949, 950)]
_CODE_PAGES += ["gb18030", "mac_roman"]
_UNDECODED = re.compile("[\udc80-\udcff]")
_UNDECODED_WORD = re.compile('[^\\s,;|"]{0,40}[\udc80-\udcff][^\\s,;|"]*')
_WESTERN = "cp1252"
# Read as cp1252, other code pages give rare signs, or runs of accented letters.
_NOT_WESTERN = re.compile(
    rb"[^\x00-\x7f\x80\x85\x91-\x94\x96\x97\x9c\xa0\xaa\xab\xae\xb0\xb4\xb7\xba\xbb\xbd\xc0-\xff]"
    rb"|[\xc0-\xff]{4}|[a-z][\x80\x85\x91\x93\x94\x96\x97][a-z]{2}"
)
_SAMPLE_LINES = 2000


class Text:
    """A text file. A line is UTF-8 if it can be, so files joined from several sources work."""

    def __init__(self, file: File, code_page: str | None = None) -> None:
        self.file = file
        self._given_code_page = code_page
        self._unicode_form = _unicode_form(file)
        self.guessed_word: str | None = None
        self.encoding = self._unicode_form

    def lines(self) -> Iterator[str]:
        """Yield the lines, each ending in a newline."""
        for line in self._raw_lines():
            yield line if line.isascii() or not _UNDECODED.search(line) else self._decode(line)

    def _raw_lines(self) -> Iterator[str]:
        errors = "surrogateescape" if self._unicode_form == "utf-8" else "replace"
        with self.file.path.open(encoding=self._unicode_form, errors=errors) as stream:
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
        if not (self._given_code_page or self.guessed_word):
            self.guessed_word = self._in_code_page(_UNDECODED_WORD.findall(line)[0])[:40]
        return self._in_code_page(line)

    def _in_code_page(self, text: str) -> str:
        if self._code_page == _WESTERN:
            # Byte by byte, which spares any UTF-8 in the same line.
            return _UNDECODED.sub(lambda byte: _raw(byte[0]).decode(_WESTERN, "replace"), text)
        return _raw(text).decode(self._code_page, "replace")

    @cached_property
    def _code_page(self) -> str:
        if self._given_code_page:
            return self._given_code_page
        foreign = islice(filter(_UNDECODED.search, self._raw_lines()), _SAMPLE_LINES)
        words = {_raw(word) for line in foreign for word in _UNDECODED_WORD.findall(line)}
        return _guess_code_page(sorted(words))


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


def _guess_code_page(words: list[bytes]) -> str:
    """Prefer the Western page, which statistics on a few station names often miss."""
    if sum(bool(_NOT_WESTERN.search(word)) for word in words) <= len(words) / 20:
        return _WESTERN
    import charset_normalizer  # slow to import, and seldom needed

    sample = b" ".join(words)
    pages = [page for page in _CODE_PAGES if _gives_only_letters(sample, page)] or _CODE_PAGES
    best = charset_normalizer.from_bytes(sample, cp_isolation=pages).best()
    return best.encoding if best else _WESTERN


def _gives_only_letters(sample: bytes, code_page: str) -> bool:
    """Rule out a page that puts signs such as a cube or a pound in the middle of words."""
    foreign = {letter for letter in sample.decode(code_page, "replace") if not letter.isascii()}
    return all(unicodedata.category(letter)[0] in "LMPZ" for letter in foreign)
