"""Tables of results to CSV, GeoJSON, a workbook, plots and a page with a map.

``writing`` has the files of a report, ``result_files`` and ``validation_files`` those of the other
commands, and ``notebook`` what a notebook shows. ``page`` makes the pages, ``figures`` the paper's
figures, and ``publishing`` puts files in place. Nothing here computes a result.
"""

from bikemeet_reports.csv_files import write_csv
from bikemeet_reports.errors import OutputError, SetAsideWarning
from bikemeet_reports.notebook import findings_html, result_html, station_map
from bikemeet_reports.numbers import readable_number
from bikemeet_reports.publishing import publish
from bikemeet_reports.report import Report
from bikemeet_reports.result_files import write_comparison, write_outlook
from bikemeet_reports.saved import SavedReport, read_report
from bikemeet_reports.validation_files import write_validation
from bikemeet_reports.writing import (
    check_destination,
    write_report,
)

__all__ = [
    "OutputError",
    "Report",
    "SavedReport",
    "SetAsideWarning",
    "check_destination",
    "findings_html",
    "publish",
    "read_report",
    "readable_number",
    "result_html",
    "station_map",
    "write_comparison",
    "write_csv",
    "write_outlook",
    "write_report",
    "write_validation",
]
