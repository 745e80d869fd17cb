"""Which street background the map gets."""

import difflib
import re
from dataclasses import dataclass

from bikemeet_reports.errors import OutputError

_SHORT_NAMES = {"light": "Esri.WorldGrayCanvas", "satellite": "Esri.WorldImagery"}
_TILE_URL = re.compile(r"https?://(?=.*\{z\})(?=.*\{x\})(?=.*\{-?y\})([^\s{}<>]|\{([zxysr]|-y)\})+")
_DEEPEST_ZOOM = 18


@dataclass(frozen=True)
class Tiles:
    url: str
    credit: str
    """Plain text."""
    deepest_zoom: int = _DEEPEST_ZOOM
    subdomains: str = "abc"


def choose_tiles(choice: str) -> Tiles | None:
    """Understand ``none``, ``light``, ``satellite``, a name in xyzservices, or a URL.

    >>> choose_tiles("light").credit.startswith("Tiles (C) Esri")
    True
    >>> choose_tiles("http://localhost/{z}/{x}/{y}.png").credit
    'Tiles from localhost'
    >>> choose_tiles("none") is None
    True
    """
    if choice.lower() == "none":
        return None
    if "://" not in choice:
        return _provider(_SHORT_NAMES.get(choice.lower(), choice))
    if not _TILE_URL.fullmatch(choice):
        raise OutputError(
            f"--tiles {choice}: a tile address starts with http and holds {{z}}, {{x}} and {{y}},\n"
            "as in https://tiles.example.org/{z}/{x}/{y}.png."
        )
    return Tiles(choice, f"Tiles from {choice.split('/')[2].rpartition('@')[2]}")


def _provider(name: str) -> Tiles:
    import xyzservices

    try:
        provider = xyzservices.providers.query_name(name)
    except ValueError:
        known = ["none", *_SHORT_NAMES, *xyzservices.providers.flatten()]
        guesses = "".join(f" Did you mean {x}?" for x in difflib.get_close_matches(name, known, 1))
        raise OutputError(
            f"--tiles {name}: no such background.{guesses}\n"
            "Use light, satellite, none, a provider's name or an address with {z}, {x} and {y}."
        ) from None
    if provider.requires_token():
        raise OutputError(f"--tiles {name}: it needs a key. Pass its address, key included.")
    return Tiles(
        provider.build_url(fill_subdomain=False, scale_factor="{r}"),
        provider.attribution,
        provider.get("max_zoom", _DEEPEST_ZOOM),
        provider.get("subdomains", "abc"),
    )
