"""Archives of station status: how many bikes and free docks each station had, and when.

``archive`` picks the files out of the inputs, and ``snapshots`` (JSON) and ``tables`` parse them
into ``parts``. ``assembly`` ties their ids (``tying``) and times (``clock``) to the trips', which
gives the ``Status`` of ``levels``. ``latest`` reads a single snapshot.
"""

from bikemeet_ingest.status.archive import StatusArchive, is_status
from bikemeet_ingest.status.latest import Snapshot, read_snapshot
from bikemeet_ingest.status.levels import Status

__all__ = ["Snapshot", "Status", "StatusArchive", "is_status", "read_snapshot"]
