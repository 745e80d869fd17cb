"""An HTTP client that goes through the system's proxy and trusts the system's certificates."""

import os
import ssl
from urllib.request import getproxies, proxy_bypass

import certifi
import httpx
import truststore

from bikemeet_ingest.errors import InputError, OptionError


def open_client(endpoint: str, timeout: float) -> httpx.Client:
    # Left to itself, httpx fails on a SOCKS proxy even where another proxy, or none, applies.
    proxy, certificates = _proxy_for(_address(endpoint)), _certificates()
    try:
        return httpx.Client(
            timeout=timeout,
            follow_redirects=True,
            verify=certificates,
            proxy=proxy,
            trust_env=False,
        )
    except (ImportError, ValueError, httpx.InvalidURL) as error:
        # The address is not repeated, as it may hold a password.
        is_socks = (proxy or "").lower().startswith("socks")
        cause = (
            "is a SOCKS proxy, which this installation cannot use" if is_socks else "is unusable"
        )
        remedy = ", or for SOCKS 5 run `pip install httpx[socks]`" if is_socks else ""
        raise InputError(
            f"the proxy set in ALL_PROXY, HTTPS_PROXY or HTTP_PROXY {cause}.\n"
            f"Set HTTPS_PROXY to an HTTP proxy, such as http://proxy:8080{remedy}."
        ) from error


def _address(endpoint: str) -> httpx.URL:
    try:
        url = httpx.URL(endpoint)
        if url.scheme in ("http", "https") and url.host.encode("idna"):
            return url
    except (httpx.InvalidURL, UnicodeError):
        pass
    raise OptionError(f"--endpoint {endpoint} is no web address. Start it with https://.")


def _proxy_for(url: httpx.URL) -> str | None:
    proxies = getproxies()
    proxy = proxies.get(url.scheme) or proxies.get("all")
    if not proxy or proxy_bypass(url.netloc.decode()):
        return None
    return proxy if "://" in proxy else f"http://{proxy}"


def _certificates() -> ssl.SSLContext:
    """Trust what the system does, an office's own authority included, and what httpx would."""
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    file, folder = os.environ.get("SSL_CERT_FILE"), os.environ.get("SSL_CERT_DIR")
    try:
        # A small container may have no certificates of its own.
        context.load_verify_locations(file or (None if folder else certifi.where()), folder or None)
    except OSError as error:
        raise InputError(
            f"{file}: no certificates can be read from it. Correct or unset SSL_CERT_FILE."
        ) from error
    return context
