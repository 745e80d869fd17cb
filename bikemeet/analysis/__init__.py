"""The main job: from trip files to the tables of a report.

``run`` calls the models in order, ``tables`` joins their results to the stations, and ``summary``
says what was read and how.
"""

from bikemeet.analysis.run import Analysis, analyze

__all__ = ["Analysis", "analyze"]
