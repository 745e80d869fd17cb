"""The main job: from trip files to the tables of a report.

``run`` reads the trips, and ``models`` has the docks run ``alongside`` the engine. ``tables`` joins
their results to the stations, and ``summary`` and ``what_ifs`` say what was read and tried.
``result`` is what comes back, and ``handover`` gives it to other libraries.
"""

from bikemeet.analysis.result import Analysis
from bikemeet.analysis.run import analyze

__all__ = ["Analysis", "analyze"]
