"""Compare ids and names in spite of what spreadsheets and typists do to them."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import cache, lru_cache

from bikemeet_ingest import knowledge

_NUMBER = re.compile(r"0*(\d+?)(?:[.,](\d*?)0*)?")
_DECIMAL = re.compile(r"(-?\d+)[.,](\d+)")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:([, ])\d{3}(?:\.\d+)?|([. ])\d{3},\d+)")
_INVISIBLE = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff]")
_ODD_SPACE = re.compile(r"\r\n|[^\S ]")
_ID_WITH_NAME = [
    re.compile(r"(?P<name>.+?) ?[(\[](?P<id>[A-Z]{0,4}-?\d[\d.]*)[)\]]"),
    re.compile(r"[(\[](?P<id>[A-Z]{0,4}-?\d[\w.-]*)[)\]] ?(?P<name>.+)"),
    re.compile(r"(?P<id>[A-Z]{0,4}\d[\w.]*)(?: [-\u2013|] |: |\. | ?- ?(?=\D))(?P<name>.+)"),
]
# Ordinary names begin with numbers too ("1 Ave & E 15 St"), but not all with one of one width.
_NUMBER_AND_NAME = [re.compile(rf"(?P<id>\d{{{width}}}) (?P<name>.+)") for width in range(3, 7)]
_REMARK = re.compile(r" / .*| ?\(.*")
_STREETS = {"st", "street", "ave", "av", "avenue", "rd", "road", "dr", "drive", "blvd"}
_COMMON_WORDS = _STREETS | {
    *("the", "at", "and", "of", "n", "s", "e", "w", "north", "south", "east", "west", "park"),
    *("square", "sq", "place", "pl", "plaza", "station", "de", "la", "du", "rue", "calle", "rua"),
}


def clean_cell(text: str | None) -> str:
    """Return an id or a name without padding, or nothing for a word that stands for no station."""
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text or ""))
    text = _ODD_SPACE.sub(" ", text).strip()
    return "" if text.lower() in _no_station_words() else text


@cache
def _no_station_words() -> frozenset[str]:
    return frozenset(knowledge.table("not_public")["no_station"])


def clean_id(text: str | None) -> str:
    """Also undo the format of a number.

    >>> clean_id("5379,1"), clean_id("3,064"), clean_id("5.379,10"), clean_id("72.0")
    ('5379.1', '3064', '5379.10', '72')
    """
    text = clean_cell(text)
    if grouped := _THOUSANDS.fullmatch(text):
        text = text.replace(grouped[1] or grouped[2], "")
    if decimal := _DECIMAL.fullmatch(text):
        return decimal[1] if decimal[2] == "0" else f"{decimal[1]}.{decimal[2]}"
    return text


def id_key(station_id: str) -> str:
    """Return what is left of an id once a spreadsheet has taken it for a number.

    >>> id_key("5379.10"), id_key("72.0"), id_key("001117"), id_key("JC018")
    ('5379.1', '72', '1117', 'JC018')
    """
    if not (number := _NUMBER.fullmatch(station_id)):
        return station_id
    return f"{number[1]}.{number[2]}" if number[2] else number[1]


@lru_cache(maxsize=1 << 16)
def name_key(name: str) -> str:
    """Return a name without its case, spacing and small punctuation."""
    return " ".join(re.findall(r"\w+|[^\w\s.,'\u2019\u2013\u2014-]", name.casefold())) or name


def names_agree(one: str, other: str) -> bool:
    """Tell whether two names could be spellings of the same."""
    one, other = name_key(one), name_key(other)
    return one in other or other in one or SequenceMatcher(None, one, other).ratio() > 0.6


def plainly_differ(one: str, other: str) -> bool:
    """Tell whether two names share neither a telling word nor most of their letters.

    >>> plainly_differ("Dune Park", "Fir Park"), plainly_differ("Dune Pk", "Mill St at Dune Park")
    (True, False)
    """
    if not (one and other) or name_key(one) == name_key(other):
        return False
    ours, theirs = _telling_words(one), _telling_words(other)
    if set(ours) & set(theirs) or not (ours and theirs):
        return False
    letters = "".join(ours), "".join(theirs)
    is_part = min(letters, key=len) in max(letters, key=len)
    return not is_part and SequenceMatcher(None, *letters).ratio() < 0.75


def _telling_words(name: str) -> list[str]:
    return [word for word in _plain_words(name) if word not in _COMMON_WORDS]


def _plain_words(name: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return re.findall(r"[^\W_]+", "".join(x for x in letters if not unicodedata.combining(x)))


def short_keys(name: str) -> tuple[str, str]:
    """Return a name's bare letters without a last word for street, whole and less any remark.

    >>> short_keys("La Branch & Lamar St. (formerly GRB)")
    ('labranchlamarstformerlygrb', 'labranchlamar')
    """

    def bare(text: str) -> str:
        words = [word for word in _plain_words(text) if word != "and"]
        return "".join(words[:-1] if len(words) > 2 and words[-1] in _STREETS else words)

    return bare(name), bare(_REMARK.sub("", name))


def split_ids_from_names(cells: Sequence[str]) -> dict[str, tuple[str, str]]:
    """Split cells that hold an id and a name, if most of a column's do.

    >>> split_ids_from_names(["Union Station (31623)"])
    {'Union Station (31623)': ('31623', 'Union Station')}
    """
    for form in _ID_WITH_NAME + _NUMBER_AND_NAME:
        matches = {cell: match for cell in cells if (match := form.fullmatch(cell))}
        ids, names = ({match[part] for match in matches.values()} for part in ("id", "name"))
        if min(len(ids), len(names)) > 0.7 * len(cells):
            return {cell: (match["id"], match["name"].strip()) for cell, match in matches.items()}
    return {}
