"""Tables of results to CSV, GeoJSON, a workbook, plots and a page with a map."""

from bikemeet_reports.csv_files import write_csv
from bikemeet_reports.errors import OutputError
from bikemeet_reports.notebook import result_html
from bikemeet_reports.numbers import readable_number
from bikemeet_reports.publishing import publish
from bikemeet_reports.report import Report
from bikemeet_reports.saved import SavedReport, read_report
from bikemeet_reports.writing import (
    check_destination,
    write_comparison,
    write_report,
    write_validation,
)

__all__ = [
    "OutputError",
    "Report",
    "SavedReport",
    "check_destination",
    "publish",
    "read_report",
    "readable_number",
    "result_html",
    "write_comparison",
    "write_csv",
    "write_report",
    "write_validation",
]
