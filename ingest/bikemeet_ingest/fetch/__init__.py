"""Downloading operators' trip files from their public buckets.

``catalogue`` knows the systems and the months in a key, ``connection`` the proxy and certificates,
and ``bucket`` how to list and read. ``verifying`` judges the bytes, and ``download`` leads.
"""

from bikemeet_ingest.fetch.catalogue import SYSTEMS
from bikemeet_ingest.fetch.download import Download, Fetched, fetch

__all__ = ["SYSTEMS", "Download", "Fetched", "fetch"]
