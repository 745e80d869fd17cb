"""Listing and reading a public S3 bucket over a connection that may fail."""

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
    """Names one version of the object. It is no checksum when the upload came in parts."""


class _CutShortError(Exception):
    """The server ended its answer early."""


def _is_passing(error: BaseException) -> bool:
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
        url = f"{self._url}/{quote(entry.key)}"
        with _explained(url):
            part.touch()
            while (held := part.stat().st_size) != entry.size:
                try:
                    self._retrying(self._append, url, entry, part, progress)
                except Exception as error:
                    # A line that drops again and again but gains ground will get there.
                    if not (_is_passing(error) and part.stat().st_size > held):
                        raise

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
            resumed = response.raise_for_status().status_code == httpx.codes.PARTIAL_CONTENT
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
    except httpx.HTTPStatusError as error:
        status = error.response.status_code
        if status == httpx.codes.PRECONDITION_FAILED:
            raise InputError(f"{url}: it changed during the download. Fetch it again.") from error
        raise InputError(
            f"{url}: the server answered {status} {error.response.reason_phrase}.\n"
            "Try later, or download from the operator's website."
        ) from error
    except (httpx.HTTPError, _CutShortError) as error:
        raise InputError(
            f"{url}: {str(error) or type(error).__name__}.\n"
            "Check the connection and run the same command again; it resumes where it stopped."
        ) from error
    except ElementTree.ParseError as error:
        raise InputError(
            f"{url}: the answer is not a bucket listing. Check --endpoint and any proxy."
        ) from error
