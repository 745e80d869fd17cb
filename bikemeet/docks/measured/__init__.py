"""What an archive of station status shows: when stations really were empty or full.

``sampling`` reads the levels on a grid of times, ``shares`` counts them by station, day and hour,
``outages`` makes the table of that, and ``account`` the summary and its warnings.
"""

from bikemeet.docks.measured.account import status_summary, status_warnings
from bikemeet.docks.measured.outages import Measured, measure
from bikemeet.docks.measured.sampling import Samples, samples

__all__ = ["Measured", "Samples", "measure", "samples", "status_summary", "status_warnings"]
