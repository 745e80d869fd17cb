"""Read a header as a set of meanings, however its words are spelt, ordered or run together."""

import re
import unicodedata
from collections import defaultdict
from functools import cache

from bikemeet_ingest import knowledge

UNKNOWN = "unknown"
_LONGEST_HEADER = 120
# Before a capital, and where Latin letters meet those of East Asia.
_JOINTS = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=[\u1100-\u11ff\u3040-\u9fff])")
_WORD = re.compile(r"[^\W\d_]+|#")


def words_of(header: str) -> list[str]:
    """Split a header into lower-case words without accents.

    >>> words_of("Año_deInicio 2")
    ['ano', 'de', 'inicio']
    """
    letters = unicodedata.normalize("NFKD", header)
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return _WORD.findall(_JOINTS.sub(" ", plain).casefold())


def meanings_of(header: str) -> frozenset[str]:
    """Return what a header's words mean, with ``UNKNOWN`` if some are not in the table.

    >>> sorted(meanings_of("STARTSTATIONNAME")), sorted(meanings_of("end_borough"))
    (['name', 'start', 'station'], ['end', 'unknown'])
    """
    if len(header) > _LONGEST_HEADER:
        return frozenset({UNKNOWN})
    words = words_of(header)
    known = _segment("".join(words)) or [part for word in words for part in _read_word(word)]
    vocabulary = _vocabulary()
    found = frozenset(meaning for word in known for meaning in vocabulary.get(word, {UNKNOWN}))
    return found - {"filler"}


def foreign_sense(text: str) -> int:
    """Count the letters of header words that are not ASCII, to tell if a text is rightly decoded.

    >>> foreign_sense("id,위도,capacité"), foreign_sense("id,À§µµ,capacitй")
    (12, 0)
    """
    runs = [run for run in _WORD.findall(text) if not run.isascii()]
    words = [word for run in runs for word in words_of(run)]
    latin = [word for word in words if word.isascii() and len(word) > 4 and word in _vocabulary()]
    scripts = [word for word in _vocabulary() if not word.isascii() and len(word) > 1]
    letters = " ".join(words)
    return sum(map(len, latin)) + sum(len(word) for word in scripts if word in letters)


@cache
def _vocabulary() -> dict[str, set[str]]:
    meanings = defaultdict(set)
    for meaning, words in knowledge.table("header_words").items():
        for word in words_of(words):
            meanings[word].add(meaning)
    return dict(meanings)


def _read_word(word: str) -> list[str]:
    if word in _vocabulary():
        return [word]
    return _segment(word) or [_respelt(word)]


def _segment(text: str) -> list[str] | None:
    """Cut text into the fewest known words of two letters or more, or one ideograph."""
    best: dict[int, list[str]] = {0: []}
    for end in range(1, len(text) + 1):
        cuts = [
            [*words, text[start:end]]
            for start, words in best.items()
            if (end - start > 1 or not text[start].isascii()) and text[start:end] in _vocabulary()
        ]
        if cuts:
            best[end] = min(cuts, key=len)
    return best.get(len(text))


def _respelt(word: str) -> str:
    """Mend swapped or doubled letters, as in ``weigth``; not the first, for ``altitude``."""
    return _misspellings().get(word, word)


@cache
def _misspellings() -> dict[str, str]:
    return {
        word[:at] + slip + word[at + 2 :]: word
        for word in _vocabulary()
        if len(word) >= 6
        for at in range(1, len(word) - 1)
        for slip in (word[at + 1] + word[at], word[at] * 2 + word[at + 1])
    }
