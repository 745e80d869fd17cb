"""Which street background the map gets."""

import difflib
import re
from dataclasses import dataclass
from typing import Any

from bikemeet_reports.errors import OutputError

_SHORT_NAMES = {"light": "Esri.WorldGrayCanvas", "satellite": "Esri.WorldImagery"}
_TILE_URL = re.compile(r"https?://(?=.*\{z\})(?=.*\{x\})(?=.*\{-?y\})([^\s{}<>]|\{([zxysr]|-y)\})+")
_DEEPEST_ZOOM = 18
# A page opened from disk sends no referrer, and xyzservices does not mark who insists on one.
_WANTS_REFERRER = {
    "tiles.stadiamaps.com": "it needs a key, or a referrer that a page opened from disk cannot "
    "send. Pass its address with ?api_key=KEY",
    "tile.openstreetmap.org": "it needs a referrer, which a page opened from disk cannot send. "
    "If you will serve the page from a website, pass its address",
}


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
    if objection := _objection(provider):
        raise OutputError(f"--tiles {name}: {objection}.\nlight, satellite and none need nothing.")
    return Tiles(
        provider.build_url(fill_subdomain=False, scale_factor="{r}"),
        provider.attribution,
        provider.get("max_zoom", _DEEPEST_ZOOM),
        provider.get("subdomains", "abc"),
    )


def _objection(provider: Any) -> str | None:
    """Say why a provider would leave the map blank or wrong."""
    if provider.get("status") == "broken":
        return "xyzservices marks it as broken"
    # France's Geoportail names its grids instead, and PM is web Mercator.
    grid = provider.get("crs") or provider.get("TileMatrixSet") or "EPSG:3857"
    if grid != "EPSG:3857" and not grid.startswith("PM"):
        return f"its tiles are in {grid}, and the map is in web Mercator"
    if provider.get("tms"):
        return "it counts rows from the south. Pass its address, with {-y} for {y}"
    if provider.requires_token():
        return "it needs a key. Pass its address, key included"
    return _WANTS_REFERRER.get(provider.url.split("/")[2])
