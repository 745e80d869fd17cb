"""Downloading operators' trip files from their public buckets."""

from bikemeet_ingest.fetch.catalogue import SYSTEMS
from bikemeet_ingest.fetch.download import Download, Fetched, fetch

__all__ = ["SYSTEMS", "Download", "Fetched", "fetch"]
