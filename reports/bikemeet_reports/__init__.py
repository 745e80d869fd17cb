"""Tables of results to CSV, GeoJSON, a workbook, plots and a page with a map."""

from .csv_files import write_csv
from .errors import OutputError
from .numbers import readable_number
from .publishing import publish
from .report import Report
from .saved import SavedReport, read_report
from .writing import check_destination, write_comparison, write_report, write_validation

__all__ = [
    "OutputError",
    "Report",
    "SavedReport",
    "check_destination",
    "publish",
    "read_report",
    "readable_number",
    "write_comparison",
    "write_csv",
    "write_report",
    "write_validation",
]
