"""Listing and reading a public S3 bucket over a connection that may fail."""

import ssl
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote
from xml.etree import ElementTree

import httpx
import tenacity

from bikemeet_ingest.errors import InputError

ATTEMPTS = 5
FIRST_PAUSE_SECONDS = 0.5
_WORTH_RETRYING = {408, 429, 500, 502, 503, 504}


@dataclass(frozen=True)
class Entry:
    key: str
    size: int
    etag: str

    @property
    def version(self) -> str:
        return _bare(self.etag)


def _bare(etag: str) -> str:
    """Strip what servers add to an ETag in one place and not in another."""
    return etag.strip().removeprefix("W/").strip('"').lower()


class _CutShortError(Exception):
    """The server ended its answer early."""


class _ChangedError(Exception):
    """The server sent another version than the one it listed."""


def _is_untrusted(error: BaseException | None) -> bool:
    if error is None or isinstance(error, ssl.SSLCertVerificationError):
        return error is not None
    return _is_untrusted(error.__cause__ or error.__context__)


def _is_passing(error: BaseException) -> bool:
    if _is_untrusted(error):
        return False
    if isinstance(error, httpx.HTTPStatusError):
        return error.response.status_code in _WORTH_RETRYING
    return isinstance(error, httpx.TransportError | _CutShortError)


class Bucket:
    def __init__(self, client: httpx.Client, url: str) -> None:
        self._client = client
        self._url = url
        self._retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception(_is_passing),
            stop=tenacity.stop_after_attempt(ATTEMPTS),
            wait=tenacity.wait_exponential(FIRST_PAUSE_SECONDS),
            reraise=True,
        )

    def entries(self) -> list[Entry]:
        """Return every object, following the listing from page to page."""
        entries: list[Entry] = []
        query = {"list-type": "2"}
        with _explained(self._url):
            while True:
                page = self._retrying(self._page, query)
                entries += [
                    Entry(
                        item.findtext("{*}Key", ""),
                        int(item.findtext("{*}Size", "0")),
                        item.findtext("{*}ETag", ""),
                    )
                    for item in page.iterfind("{*}Contents")
                ]
                if page.findtext("{*}IsTruncated") != "true":
                    return entries
                token = page.findtext("{*}NextContinuationToken")
                if not token or token == query.get("continuation-token"):
                    raise _CutShortError("the listing does not lead to its next page")
                query["continuation-token"] = token

    def save(self, entry: Entry, part: Path, progress: Callable[[int], None]) -> None:
        """Complete ``part``, which is missing or holds the first bytes of the object."""
        url = self.url_of(entry)
        with _explained(url):
            part.touch()
            while (held := part.stat().st_size) != entry.size:
                try:
                    self._retrying(self._append, url, entry, part, progress)
                except Exception as error:
                    # A line that drops again and again but gains ground will get there.
                    if not (_is_passing(error) and part.stat().st_size > held):
                        raise

    def url_of(self, entry: Entry) -> str:
        return f"{self._url}/{quote(entry.key)}"

    def part_sizes(self, entry: Entry, count: int) -> list[int] | None:
        """Ask how long each uploaded part is. A mirror may not know."""
        sizes: list[int] = []
        for number in range(1, count + 1):
            length = self._headers(entry, partNumber=number).get("Content-Length", "")
            if not length.isdecimal() or sum(sizes) + int(length) > entry.size:
                return None
            sizes.append(int(length))
        return sizes if sum(sizes) == entry.size else None

    def is_encrypted_with_kms(self, entry: Entry) -> bool:
        return "kms" in self._headers(entry).get("x-amz-server-side-encryption", "")

    def _headers(self, entry: Entry, **query: int) -> httpx.Headers:
        url = self.url_of(entry)
        with _explained(url):
            response = self._retrying(self._client.head, url, params=query)
        return response.headers if response.is_success else httpx.Headers()

    def _page(self, query: dict[str, str]) -> ElementTree.Element:
        response = self._client.get(self._url, params=query).raise_for_status()
        page = ElementTree.fromstring(response.content)
        if not page.tag.endswith("ListBucketResult"):
            raise ElementTree.ParseError
        return page

    def _append(self, url: str, entry: Entry, part: Path, progress: Callable[[int], None]) -> None:
        held = part.stat().st_size
        if held == entry.size:
            return
        headers = {"Accept-Encoding": "identity"}
        if entry.etag:
            headers["If-Match"] = entry.etag
        if 0 < held < entry.size:
            headers["Range"] = f"bytes={held}-"
        with self._client.stream("GET", url, headers=headers) as response:
            if response.status_code == httpx.codes.PRECONDITION_FAILED:
                raise _ChangedError
            resumed = response.raise_for_status().status_code == httpx.codes.PARTIAL_CONTENT
            # A mirror may ignore If-Match, but it still says which version it sends.
            if entry.etag and _bare(response.headers.get("ETag", entry.etag)) != entry.version:
                raise _ChangedError
            with part.open("ab" if resumed else "wb") as file:
                for chunk in response.iter_raw():
                    if file.tell() + len(chunk) > entry.size:
                        file.truncate(0)
                        raise _CutShortError(f"it is larger than the {entry.size:,} bytes listed")
                    file.write(chunk)
                    progress(file.tell())
                if file.tell() < entry.size:
                    raise _CutShortError(f"only {file.tell():,} of {entry.size:,} bytes arrived")


@contextmanager
def _explained(url: str) -> Iterator[None]:
    try:
        yield
    except _ChangedError as error:
        raise InputError(f"{url}: it changed during the download. Fetch it again.") from error
    except httpx.HTTPStatusError as error:
        status = error.response.status_code
        raise InputError(
            f"{url}: the server answered {status} {error.response.reason_phrase}.\n"
            "Try later, or download from the operator's website."
        ) from error
    except (httpx.HTTPError, _CutShortError) as error:
        if _is_untrusted(error):
            raise InputError(
                f"{url}: its certificate is not trusted: {error}.\n"
                "If your network inspects traffic, add its authority to the system's certificates "
                "or name that file in SSL_CERT_FILE."
            ) from error
        raise InputError(
            f"{url}: {str(error) or type(error).__name__}.\n"
            "Check the connection and run the same command again; it resumes where it stopped."
        ) from error
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(
            f"{url}: the answer is not a bucket listing. Check --endpoint and any proxy."
        ) from error
