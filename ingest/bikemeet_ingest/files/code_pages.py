"""Guess the code page of text that is not Unicode."""

import re
import unicodedata
from collections.abc import Sequence

from bikemeet_ingest.columns.words import foreign_sense

WESTERN = "cp1252"

_CODE_PAGES = [f"cp{number}" for number in (*range(1250, 1258), 850, 932, 949, 950)]
_CODE_PAGES += ["gb18030", "mac_roman"]
# Read as cp1252, other code pages give rare signs, or runs of accented letters.
_NOT_WESTERN = re.compile(
    rb"[^\x00-\x7f\x80\x85\x91-\x94\x96\x97\x9c\xa0\xaa\xab\xae\xb0\xb4\xb7\xba\xbb\xbd\xc0-\xff]"
    rb"|[\xc0-\xff]{4}|[a-z][\x80\x85\x91\x93\x94\x96\x97][a-z]{2}"
)
# Each of these pages keeps its everyday characters in a block of their own. Korean's lies inside
# that of Chinese, so it is tried first.
_EVERYDAY = {
    "cp949": re.compile(rb"(?:[\xb0-\xc8][\xa1-\xfe]){2,}"),
    "gb18030": re.compile(rb"(?:[\xb0-\xd7][\xa1-\xfe]){2,}"),
    "cp932": re.compile(rb"(?:[\x81-\x83\x88-\x98][\x40-\xfc]){2,}"),
    "cp950": re.compile(rb"(?:[\xa4-\xc6][\x40-\x7e\xa1-\xfe]){2,}"),
}
# Of the 28 ways a Korean syllable may end; Chinese read as Korean has many of the others.
_USUAL_FINALS = {0, 1, 4, 7, 8, 16, 17, 19, 21, 26}
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")


def guess_code_page(opening: bytes, lines: Sequence[bytes], words: Sequence[bytes]) -> str:
    """Choose the page that makes sense of the headers or, failing that, of the other words.

    >>> guess_code_page("站点名称,经度".encode("gbk"), [], [])
    'gb18030'
    """
    sense = {page: foreign_sense(opening.decode(page, "replace")) for page in _CODE_PAGES}
    pages = [page for page in _CODE_PAGES if sense[page] == max(sense.values())]
    if len(pages) == 1:
        return pages[0]
    text = b"".join(lines)
    eastern = next((page for page in _EVERYDAY if page in pages and _is_everyday(text, page)), None)
    # Statistics on a few station names often miss the Western page, but it has no long runs.
    odd_words = sum(bool(_NOT_WESTERN.search(word)) for word in words)
    if WESTERN in pages and odd_words <= len(words) / 20 and eastern not in ("cp949", "gb18030"):
        return WESTERN
    if eastern:
        return eastern
    import charset_normalizer  # slow to import, and seldom needed

    sample = b" ".join(words)
    pages = [page for page in pages if _gives_only_letters(sample, page)] or pages
    best = charset_normalizer.from_bytes(sample, cp_isolation=pages).best()
    return best.encoding if best else WESTERN


def _is_everyday(text: bytes, code_page: str) -> bool:
    if "\N{REPLACEMENT CHARACTER}" in text.decode(code_page, "replace"):
        return False
    syllables = {ord(x) - ord("가") for x in text.decode(code_page) if "가" <= x <= "힣"}
    if 4 * sum(syllable % 28 not in _USUAL_FINALS for syllable in syllables) > len(syllables):
        return False
    rest = _EVERYDAY[code_page].sub(b"", text)
    return len(_HIGH_BYTE.findall(rest)) <= 0.15 * len(_HIGH_BYTE.findall(text))


def _gives_only_letters(sample: bytes, code_page: str) -> bool:
    """Rule out a page that puts signs such as a cube or a pound in the middle of words."""
    foreign = {letter for letter in sample.decode(code_page, "replace") if not letter.isascii()}
    return all(unicodedata.category(letter)[0] in "LMPZ" for letter in foreign)
